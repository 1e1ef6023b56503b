// The program, the goal, the calculus and the options.

import examples from "../generated/examples.json";
import { button, byId, download, element, notify, onClick } from "./dom";
import { Editor } from "./editor";
import { type OfferedGoal, OWN_RULES } from "./protocol";
import { Reviewer } from "./reviewer";
import { changeProblem, onChange, state, workspace } from "./state";
import { runGoal } from "./tabs";

const editor = new Editor(
  byId("program-editor", HTMLElement),
  "The program",
  (program) => changeProblem({ program }),
  true,
);
const goal = byId("goal", HTMLInputElement);
const calculus = byId("calculus", HTMLSelectElement);
const flags = byId("flags", HTMLInputElement);
const picker = byId("example", HTMLSelectElement);
const goalList = byId("goals", HTMLElement);

/** The goals that the program's text states. */
let offered: OfferedGoal[] = [];

function goalButton(choice: OfferedGoal): HTMLElement {
  const take = () => {
    changeProblem(choice);
    runGoal(choice.proves);
  };
  const made = button("chip", take, choice.goal);
  made.title = choice.goal;
  return made;
}

const reviewer = new Reviewer(
  () => ({ kind: "review", workspace: workspace() }),
  (message) => {
    if (message.kind === "error") notify(message.text);
    if (message.kind !== "review") return;
    editor.show(message.remarks);
    if (JSON.stringify(offered) !== JSON.stringify(message.goals)) {
      offered = message.goals;
      goalList.replaceChildren(...offered.map(goalButton));
    }
    goal.placeholder = offered[0]?.goal ?? "add(X, Y) == s(0)";
    const builtIn = byId("built-in", HTMLOptGroupElement);
    if (!builtIn.hasChildNodes()) {
      builtIn.append(...message.calculi.map(({ name, title }) => new Option(`${name}: ${title}`, name)));
      calculus.value = state.calculus;
    }
  },
);

/** Puts a program in the editor, and takes its first goal. It gives false if the user has gone on meanwhile. */
export async function openProgram(name: string, program: string): Promise<boolean> {
  changeProblem({ name, program, goal: "", calculus: "auto", flags: "" });
  const isCurrent = await reviewer.now();
  if (isCurrent && offered[0]) changeProblem(offered[0]);
  return isCurrent;
}

export function exampleAt(path: string): { name: string; text: string } {
  const example = examples.programs.find((it) => it.path === path);
  if (!example) throw new Error(`there is no example ${path}`);
  return example;
}

for (const group of new Set(examples.programs.map((example) => example.group))) {
  const options = element("optgroup", "");
  options.label = group;
  for (const { path, name, text } of examples.programs.filter((example) => example.group === group)) {
    const needs = /^constraints\./m.test(text) ? " (may need SymPy)" : "";
    options.append(new Option(name.replace(".nar", "") + needs, path));
  }
  picker.append(options);
}
picker.addEventListener("change", async () => {
  const { name, text } = exampleAt(picker.value);
  if ((await openProgram(name, text)) && offered[0]) runGoal(offered[0].proves);
});

byId("own-rules", HTMLOptionElement).value = OWN_RULES;
goal.addEventListener("input", () => changeProblem({ goal: goal.value }));
flags.addEventListener("input", () => changeProblem({ flags: flags.value }));
calculus.addEventListener("change", () => changeProblem({ calculus: calculus.value }));
onClick("save", () => download(state.name, state.program));
byId("problem", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  runGoal();
});

onChange((changed) => {
  if (goal.value !== state.goal) goal.value = state.goal;
  if (flags.value !== state.flags) flags.value = state.flags;
  calculus.value = state.calculus;
  if (changed.program !== undefined) {
    editor.set(state.program);
    picker.value = examples.programs.find((example) => example.text === state.program)?.path ?? "";
  }
  if (changed.program !== undefined || changed.goal !== undefined) reviewer.soon();
});
