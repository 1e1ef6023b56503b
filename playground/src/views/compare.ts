// One goal under several calculi.

import { byId, code, downloadButton, element, table } from "../dom";
import { freshOutput, runJob, showProgress } from "../job";
import type { Row } from "../protocol";
import { change, onChange, state, workspace } from "../state";

function tableRow({ row, logic, answers, refusal }: Row): HTMLElement {
  const lines = answers.map((text, position) =>
    element("div", "", code(text), element("span", "faint length", ` (${row.lengths[position]})`)),
  );
  if (row.answers > answers.length) lines.push(element("div", "faint", `and ${row.answers - answers.length} more`));
  if (row.rejected > 0) lines.push(element("div", "badge bad", `${row.rejected} rejected`));
  if (lines.length === 0) lines.push(element("div", "faint", refusal ?? "none found"));
  return element(
    "tr",
    "",
    element("th", "", row.calculus, element("div", "faint", logic)),
    element("td", "", ...lines),
    element("td", "number", row.steps.toLocaleString("en"), element("div", "faint", row.status.replace("-", " "))),
  );
}

export async function compare(): Promise<void> {
  const output = freshOutput("compare-output");
  const body = element("tbody", "");
  const tools = element("div", "tools");
  await runJob({ kind: "compare", workspace: workspace(), variants: state.variants }, output, (message, bytes) => {
    if (message.kind === "file") tools.append(downloadButton(message.label, message.name, bytes));
    if (message.kind !== "row") return;
    if (!body.hasChildNodes()) {
      output.append(table(["Calculus and logic", "Answers (length of derivation)", "Steps searched"], body), tools);
    }
    body.append(tableRow(message));
    showProgress(`Comparing: ${body.children.length} done`);
  });
}

const variants = byId("compare-variants", HTMLInputElement);
variants.addEventListener("input", () => change({ variants: variants.value }));
byId("compare-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  change({ hasRun: true });
  compare();
});
onChange(() => {
  if (variants.value !== state.variants) variants.value = state.variants;
});
