// Starts the page, and has the controls that belong to all of it.

import "./files";
import "./theme";
import "./welcome";
import { button, byId, notify, onClick } from "./dom";
import { stopJob } from "./job";
import { change, hasOwnText, INITIAL, onChange, type State, state } from "./state";
import { lastVisit, linked, reloaded, save, updateAddress } from "./storage";
import { resume, runGoal } from "./tabs";

const welcome = byId("welcome", HTMLElement);

function open(opened: State): void {
  stopJob();
  change(opened);
  resume();
}

/** Opens the state of the address, if that has one, and offers the text that it replaces. */
async function openLink(before: State | null): Promise<boolean> {
  const found = await linked();
  if (!found) return false;
  open(found);
  if (before && hasOwnText(before) && (before.program !== found.program || before.rules !== found.rules)) {
    notify(
      "This link has its own text, in place of yours.",
      button("small", () => open(before), "Bring mine back"),
    );
  }
  return true;
}

onClick("stop", stopJob);
onClick("share", async () => {
  await updateAddress();
  try {
    await navigator.clipboard.writeText(location.href);
    notify("The link is copied. It holds the program, the goal, the rule file and this view.");
  } catch {
    notify("Copy the page's address. It holds the program, the goal, the rule file and this view.");
  }
});
onClick("help", () => {
  stopJob();
  change({ view: "answers", hasRun: false });
  byId("answers-output", HTMLElement).replaceChildren(welcome);
  welcome.scrollIntoView({ block: "nearest" });
});
addEventListener("keydown", (event) => {
  if (document.querySelector("dialog[open]")) return;
  if (event.key === "Escape") stopJob();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    runGoal();
  }
});
addEventListener("hashchange", () => openLink({ ...state }));

const ofThisTab = reloaded();
const before = lastVisit();
if (ofThisTab) open(ofThisTab);
else if (!(await openLink(before))) open(before ?? INITIAL);
// Only from here on, so that to look at a link does not replace the text of the last visit.
onChange(save);
