// Light or dark. The choice belongs to this browser, and so is in no link.

import { onClick } from "./dom";
import { withStorage } from "./storage";

const KEY = "narrowcert-playground-theme";
const { style } = document.documentElement;

style.colorScheme = withStorage(() => localStorage.getItem(KEY)) ?? "";
onClick("theme", () => {
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
  withStorage(() => localStorage.setItem(KEY, style.colorScheme));
});
