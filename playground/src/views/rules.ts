// The rule file: its editor, its rules as a paper prints them, and the fuzzer.

import examples from "../../generated/examples.json";
import { button, byId, count, download, downloadButton, element, onClick, table } from "../dom";
import { Editor } from "../editor";
import { freshOutput, runJob, showProgress } from "../job";
import { type CalculusRecord, type Fuzzed, OWN_RULES } from "../protocol";
import { Reviewer } from "../reviewer";
import { change, changeProblem, onChange, state, workspace } from "../state";

const editor = new Editor(byId("rules-editor", HTMLElement), "The rule file", changeRules);
const listing = byId("rules-listing", HTMLElement);
const picker = byId("rules-example", HTMLSelectElement);
const cases = byId("fuzz-cases", HTMLInputElement);
const seed = byId("fuzz-seed", HTMLInputElement);

export function changeRules(rules: string): void {
  freshOutput("fuzz-output");
  if (state.calculus === OWN_RULES) changeProblem({ rules });
  else change({ rules, hasRun: false });
}

function listed({ name, title, rules, notes }: CalculusRecord): HTMLElement[] {
  const entries = rules.flatMap(({ label, statement }) => [element("dt", "step", label), element("dd", "", statement)]);
  return [
    element("h3", "", `${name}: ${title}`),
    element("dl", "", ...entries),
    ...(notes ?? []).map((note) => element("p", "", note)),
  ];
}

const reviewer = new Reviewer(
  () => ({ kind: "review-rules", workspace: workspace() }),
  (message, bytes) => {
    if (message.kind === "file") listing.append(downloadButton(message.label, message.name, bytes));
    if (message.kind !== "rules") return;
    editor.show(message.remarks);
    listing.replaceChildren(...(message.calculus ? listed(message.calculus) : []));
  },
);

function solveWithRules(changed: { name?: string; program?: string; goal?: string }): void {
  changeProblem({ ...changed, calculus: OWN_RULES, flags: "", view: "answers" });
  byId("problem", HTMLFormElement).requestSubmit();
}

function report({ cases, claims, counterexamples }: Fuzzed): HTMLElement[] {
  const found = counterexamples.map(({ claim, explanation, problem, file }) =>
    element(
      "div",
      "box bad counterexample",
      element("p", "", element("strong", "", `A counterexample to “${claim}”: `), explanation),
      element("pre", "", problem),
      element(
        "div",
        "tools",
        button(
          "small",
          () => solveWithRules({ name: "program.nar", program: problem, goal: "" }),
          "Open as the program",
        ),
        downloadButton("as a test", "counterexample.nar", file),
      ),
    ),
  );
  const rows = claims.map(({ claim, statement, verdict, confirmed, inconclusive }) =>
    element(
      "tr",
      "",
      element("th", "", claim, element("div", "faint", statement.replaceAll("`", ""))),
      element("td", "", element("span", `badge ${{ confirmed: "good", refuted: "bad" }[verdict] ?? ""}`, verdict)),
      element(
        "td",
        "number",
        confirmed.toLocaleString("en"),
        inconclusive > 0 && element("div", "faint", `${inconclusive} inconclusive`),
      ),
    ),
  );
  const outcome = found.length > 0 ? "Refuted within" : "No counterexample in";
  return [
    element(
      "p",
      "",
      element("strong", "", `${outcome} ${count(cases, "random program")}.`),
      found.length === 0 && " That is a test, and no proof.",
    ),
    ...found,
    table(["Claim", "Result", "Checks passed"], element("tbody", "", ...rows)),
  ];
}

export async function fuzz(): Promise<void> {
  const output = freshOutput("fuzz-output");
  const request = { kind: "fuzz", workspace: workspace(), cases: Math.max(state.cases, 1), seed: state.seed } as const;
  await runJob(request, output, (message, bytes) => {
    if (message.kind === "progress") showProgress(`Fuzzing: ${message.count} of ${count(request.cases, "case")}`);
    if (message.kind === "fuzzed") output.append(...report(message));
    if (message.kind === "file") output.append(downloadButton(message.label, message.name, bytes));
  });
}

picker.append(...Object.keys(examples.calculi).map((name) => new Option(name)));
picker.addEventListener("change", () => {
  const library: Record<string, string> = examples.calculi;
  changeRules(library[picker.value] ?? state.rules);
});
onClick("rules-solve", () => solveWithRules({}));
onClick("rules-save", () =>
  download(`${state.rules.match(/^\s*calculus\s+([a-z0-9-]+)/m)?.[1] ?? "rules"}.calc`, state.rules),
);
byId("fuzz-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  change({ cases: cases.valueAsNumber, seed: seed.valueAsNumber, hasRun: true });
  fuzz();
});
onChange((changed) => {
  if (changed.cases !== undefined) cases.valueAsNumber = state.cases;
  if (changed.seed !== undefined) seed.valueAsNumber = state.seed;
  if (changed.rules !== undefined) {
    editor.set(state.rules);
    picker.value = Object.entries(examples.calculi).find(([, text]) => text === state.rules)?.[0] ?? "";
  }
  if (state.view === "rules" && (changed.rules !== undefined || changed.view)) reviewer.soon();
});
