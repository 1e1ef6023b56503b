// A derivation by hand: the steps so far, the goal, and the steps on offer.

import { button, byId, type Child, code, element, onClick } from "../dom";
import { freshOutput, runJob } from "../job";
import type { Derivation, Goal, Move, Step } from "../protocol";
import { change, state, workspace } from "../state";
import { answerItem } from "./answers";

const undo = byId("hand-undo", HTMLButtonElement);
const forced = byId("hand-forced", HTMLButtonElement);
const restart = byId("hand-restart", HTMLButtonElement);

function make(moves: Move[], takesForced = false): void {
  change({ moves, hasRun: true });
  derive(takesForced, true);
}

/** The equations of a goal, each as `show` makes it. */
function goalLine(goal: Goal, show: (text: string, position: number) => Child): HTMLElement {
  if (goal.hasFailed) return element("span", "goal", "failure");
  if (goal.equations.length === 0) return element("span", "goal", "□");
  const parts = goal.equations.flatMap((text, position) => [position > 0 && ", ", show(text, position)]);
  return element("span", "goal", ...parts, goal.isCut && ", …");
}

function takenStep({ goal, step }: Step): HTMLElement {
  const marked = (text: string, position: number) => (position === goal.selected ? element("mark", "", text) : text);
  return element("li", "", goalLine(goal, marked), element("span", "step", `⇒ ${step}`));
}

function currentGoal({ goal, moves, isSolved }: Derivation): HTMLElement {
  const selectable = (text: string, position: number) => {
    // A selection replaces the one before it.
    const last = moves.at(-1);
    const earlier = last && "select" in last ? moves.slice(0, -1) : moves;
    const equation = button("equation", () => make([...earlier, { select: position }]), text);
    equation.ariaPressed = String(position === goal.selected);
    equation.disabled = isSolved;
    return equation;
  };
  return element("li", "current", goalLine(goal, selectable));
}

function choice({ step, statement, goal }: Step, position: number): HTMLElement {
  return button(
    "choice",
    () => make([...state.moves, { take: position }]),
    element("span", "step", step),
    element("span", "", "⇒ ", goalLine(goal, code)),
    element("span", "faint statement", statement),
  );
}

function advice({ isSolved, choices, goal, calculus }: Derivation): string {
  if (isSolved) return `The goal is solved in ${calculus}.`;
  if (goal.hasFailed) return "This branch has failed. Undo, and take another step.";
  if (choices.length === 0) return "No rule applies to this equation. Undo, or select another one.";
  return choices.length === 1 ? `In ${calculus} there is one step:` : `Choose a step of ${calculus}:`;
}

/** With `takesFocus`, the keyboard goes on from the first step on offer. */
export async function derive(takesForced = false, takesFocus = false): Promise<void> {
  const output = element("div", "output");
  const request = { kind: "hand", workspace: workspace(), moves: state.moves, forced: takesForced } as const;
  const isComplete = await runJob(request, output, (message, bytes) => {
    if (message.kind === "answer") output.append(element("ol", "answers", answerItem(message, bytes)));
    if (message.kind !== "derivation") return;
    change({ moves: message.moves });
    undo.disabled = message.moves.length === 0;
    restart.disabled = undo.disabled;
    forced.disabled = message.choices.length !== 1;
    output.append(
      element("ol", "derivation", ...message.history.map(takenStep), currentGoal(message)),
      element("p", "", advice(message)),
      element("div", "choices", ...message.choices.map(choice)),
    );
  });
  // The old steps stay until the new ones are there, so that the page does not jump.
  if (!isComplete) return;
  freshOutput("hand-output").replaceWith(output);
  if (takesFocus) (output.querySelector<HTMLElement>(".choice, .answer button") ?? undo).focus();
}

onClick("hand-undo", () => make(state.moves.slice(0, -1)));
onClick("hand-forced", () => make(state.moves, true));
onClick("hand-restart", () => make([]));
