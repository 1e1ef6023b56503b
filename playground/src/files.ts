// Files that the user opens or drops on the page. They go nowhere else.

import { byId, notify, onClick } from "./dom";
import { Engine } from "./engine";
import { openProgram } from "./problem";
import { change } from "./state";
import { openCertificate } from "./views/certificate";
import { changeRules } from "./views/rules";

/** The largest text that is put in an editor, in bytes. */
const LARGEST = 1 << 20;

const NEEDS_CURRY =
  "A Curry program needs Curry's front end, which does not run in a browser. " +
  "The command line runs it: narrowcert solve FILE.curry GOAL.";

const decoder = new Engine();

async function open(file: File): Promise<void> {
  const extension = file.name.split(".").at(-1)?.toLowerCase() ?? "";
  if (["json", "ncb"].includes(extension)) return openCertificate(file);
  if (["curry", "lcurry", "fcy"].includes(extension)) return notify(NEEDS_CURRY);
  if (file.size > LARGEST) return notify(`${file.name} is too large for the playground. The command line reads it.`);
  await decoder.run(
    { kind: "decode", name: file.name },
    (message) => {
      if (message.kind === "error") notify(message.text);
      if (message.kind !== "text") return;
      const text = message.text.replace(/\r\n?/g, "\n");
      if (extension === "calc") {
        change({ view: "rules" });
        changeRules(text);
      } else {
        openProgram(file.name, text);
      }
    },
    new Uint8Array(await file.arrayBuffer()),
  );
}

const chooser = byId("file", HTMLInputElement);
onClick("open", () => chooser.click());
chooser.addEventListener("change", () => {
  const file = chooser.files?.[0];
  if (file) open(file);
  chooser.value = "";
});

addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
// Before an editor sees it, since that would insert the file's text.
addEventListener(
  "drop",
  (event) => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    event.stopPropagation();
    open(file);
  },
  { capture: true },
);
