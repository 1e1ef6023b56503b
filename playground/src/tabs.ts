// The views, and which one is shown and run.

import { byId } from "./dom";
import { freshOutput, stopJob } from "./job";
import { change, onChange, state, VIEWS, type View } from "./state";
import { solve } from "./views/answers";
import { check } from "./views/certificate";
import { compare } from "./views/compare";
import { derive } from "./views/hand";
import { fuzz } from "./views/rules";
import { drawTree } from "./views/tree";

/** The views of the goal, each with the words of the main button and what that does. */
const ACTIONS: Partial<Record<View, [words: string, run: () => Promise<void>]>> = {
  answers: ["Solve", solve],
  hand: ["Derive", derive],
  tree: ["Draw", drawTree],
  compare: ["Compare", compare],
};

const tabOf = (view: View) => byId(`${view}-tab`, HTMLButtonElement);
const results = byId("results", HTMLElement);

/** Runs the view that is shown, or solves if that is no view of the goal. */
export function runGoal(proves = false): void {
  change({ view: ACTIONS[state.view] ? state.view : "answers", hasRun: true, proves, openAnswer: 0 });
  ACTIONS[state.view]?.[1]();
  // On a narrow screen the results are below the program.
  if (results.getBoundingClientRect().top > innerHeight / 2) results.scrollIntoView();
}

/** Works out again what the state's view showed. */
export function resume(): void {
  if (!state.hasRun) return;
  if (state.view === "rules") fuzz();
  else if (state.view === "certificate") check();
  else ACTIONS[state.view]?.[1]();
}

function choose(view: View): void {
  if (view === state.view) return;
  change({ view, hasRun: view !== "rules" });
  resume();
}

for (const [position, view] of VIEWS.entries()) {
  tabOf(view).addEventListener("click", () => choose(view));
  tabOf(view).addEventListener("keydown", ({ key }) => {
    const distance = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = distance && VIEWS.at((position + distance) % VIEWS.length);
    if (!next) return;
    choose(next);
    tabOf(next).focus();
  });
}

onChange((changed) => {
  for (const view of VIEWS) {
    tabOf(view).ariaSelected = String(view === state.view);
    tabOf(view).tabIndex = view === state.view ? 0 : -1;
    byId(`${view}-view`, HTMLElement).hidden = view !== state.view;
  }
  byId("run-words", HTMLElement).textContent = ACTIONS[state.view]?.[0] ?? "Solve";
  // A result that belongs to an earlier problem fades, and the steps of its derivation cannot be taken.
  results.classList.toggle("stale", !state.hasRun && state.view in ACTIONS);
  if (changed.hasRun === false && changed.moves) {
    stopJob();
    freshOutput("hand-output").append("The problem has changed. Derive starts again from its goal.");
  }
});
