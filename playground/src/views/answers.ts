// The answers as they come, and what is known of the rest.

import { button, code, count, element } from "../dom";
import { freshOutput, runJob, showProgress } from "../job";
import type { Answer, Bytes, GoalRecord } from "../protocol";
import { change, state, workspace } from "../state";
import { openViewer } from "./viewer";

const VERDICTS: Record<Answer["verdict"], [className: string, words: string]> = {
  checked: ["good", "✓ checked"],
  conditional: ["warning", "conditional"],
  "not checked": ["", "not checked"],
  rejected: ["bad", "✗ rejected"],
};

const LIMITS: Record<string, string> = {
  "answer-limit":
    "That is as many as were asked for, so there may be more. The option --answers N asks for another number.",
  "step-limit": "It stopped at the step limit, so there may be more.",
  timeout: "It stopped at the time limit, so there may be more. The search may be endless.",
  "memory-limit": "It ran out of memory, so there may be more. The search may be endless. Your text is kept.",
};

const NEEDS_SYMPY =
  "This goal needs SymPy, which does not run in a browser: only linear equations are solved here. " +
  "Answers may be missing or conditional. The command line solves the rest.";

/** `number` counts the answers of the Answers view. A link remembers which of those is open. */
export function answerItem(answer: Answer, certificate: Bytes, number = 0): HTMLElement {
  const [className, words] = VERDICTS[answer.verdict];
  const open = () => {
    change({ openAnswer: number });
    openViewer(certificate, "solution");
  };
  const hasCertificate = certificate.length > 0;
  if (hasCertificate && number > 0 && number === state.openAnswer) open();
  return element(
    "li",
    "answer",
    code(answer.text),
    element(
      "span",
      "about",
      element("span", `badge ${className}`, words),
      answer.steps !== undefined && element("span", "faint", count(answer.steps, "step")),
      hasCertificate && button("small", open, "Steps and proof"),
    ),
    answer.reason && element("p", "reason", answer.reason),
  );
}

/** What is known of the answers that have not been given, and what stands behind that. */
function rest(record: GoalRecord): string {
  if (record.refutation) {
    return `Proved: there is no solution, by ${record.refutation === "model" ? "a finite model" : record.refutation}.`;
  }
  if (record.proved_complete) return "Proved: every constructor solution is an instance of one of these answers.";
  if (record.status !== "exhausted") return LIMITS[record.status] ?? record.status;
  if (record.unproved)
    return `The search is exhausted, but it is not proved that no answer is missing: ${record.unproved}.`;
  if (record.rejected > 0) return `The search is exhausted, with ${count(record.rejected, "answer")} rejected.`;
  if (!record.complete) return `The search is exhausted, but answers may be missing: ${record.incomplete}.`;
  const assumed = record.confluence === "assumed" ? ", if the rules are confluent" : "";
  return `The search is exhausted. The calculus claims that this covers all ${record.covers} solutions${assumed}.`;
}

function proveButton(answers: number): HTMLElement {
  const prove = () => {
    change({ proves: true, hasRun: true });
    solve();
  };
  return button(
    "small",
    prove,
    answers > 0 ? "Prove that there is no other answer" : "Prove that there is no solution",
  );
}

function ending(record: GoalRecord, needsSympy: boolean, certificate: Bytes): HTMLElement {
  const summary = `${count(record.answers, "answer")} in ${count(record.steps, "step")} of ${record.calculus}, in the logic ${record.logic}.`;
  const claim = record.refutation ? "no-solution" : "all-solutions";
  // That there are no other answers has a proof only with call-time choice.
  const canBeProved = record.answers === 0 || record.logic === "gorc";
  return element(
    "div",
    `box ending ${record.proved_complete ? "good" : ""}`,
    element("p", "", element("strong", "", summary)),
    element("p", "", needsSympy ? NEEDS_SYMPY : rest(record)),
    record.proved_complete && button("small", () => openViewer(certificate, claim), "Show that proof"),
    !state.proves && !needsSympy && canBeProved && proveButton(record.answers),
  );
}

export async function solve(): Promise<void> {
  const output = freshOutput("answers-output");
  const list = element("ol", "answers");
  list.ariaLive = "polite";
  const isComplete = await runJob(
    { kind: "solve", workspace: workspace(), prove: state.proves },
    output,
    (message, bytes) => {
      if (message.kind === "started") {
        if (message.reason) output.append(element("p", "faint", `auto takes ${message.calculus}: ${message.reason}.`));
        output.append(...message.warnings.map((warning) => element("p", "box warning", warning)), list);
      } else if (message.kind === "progress") {
        showProgress(`Searching: ${count(message.count, "step")}`);
      } else if (message.kind === "answer") {
        list.append(answerItem(message, bytes, list.children.length + 1));
      } else if (message.kind === "finished") {
        const unshown = message.record.answers + message.record.rejected - list.children.length;
        if (unshown > 0) output.append(element("p", "faint", `And ${count(unshown, "further answer")}.`));
        output.append(ending(message.record, message.needsSympy, bytes));
      }
    },
  );
  // An endless search may still have a refutation.
  if (!isComplete && !state.proves && list.children.length === 0) output.append(proveButton(0));
}
