// Builds the page. Text only ever becomes a text node, so no symbol of the user's is read as markup.

import type { Bytes } from "./protocol";

export type Child = Node | string | null | undefined | false;

/** The most characters that are shown of one term. */
const LONGEST = 5000;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children.filter((child): child is Node | string => Boolean(child)));
  return made;
}

export function button(className: string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

/** An element of `index.html`. */
export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return found;
}

export function onClick(id: string, action: () => void): void {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

export function code(text: string): HTMLElement {
  return element("code", "", text.length > LONGEST ? `${text.slice(0, LONGEST)} …` : text);
}

export function errorBox(text: string): HTMLElement {
  const box = element(text.includes("\n") ? "pre" : "p", "box bad", text);
  box.role = "alert";
  return box;
}

export function table(headings: string[], body: HTMLTableSectionElement): HTMLElement {
  const head = element("thead", "", element("tr", "", ...headings.map((text) => element("th", "", text))));
  const scroller = element("div", "scroller", element("table", "", head, body));
  scroller.tabIndex = 0;
  return scroller;
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}

export function download(name: string, content: Bytes | string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function downloadButton(label: string, name: string, content: Bytes | string): HTMLButtonElement {
  const made = button("small", () => download(name, content), `↓ ${label}`);
  made.ariaLabel = `Download ${label}`;
  return made;
}

/** Says something above the whole page, until it is dismissed. */
export function notify(text: string, offer?: HTMLButtonElement): void {
  const notice = byId("notice", HTMLElement);
  const dismiss = button("small", () => notice.replaceChildren(), "Dismiss");
  notice.replaceChildren(
    element("p", "box notice", element("span", "", text), element("span", "tools", offer, dismiss)),
  );
  offer?.addEventListener("click", () => notice.replaceChildren());
}
