// Checks a certificate from the user's disk.

import { fromBase64, toBase64 } from "../base64";
import { button, byId, type Child, code, count, element, notify } from "../dom";
import { freshOutput, runJob } from "../job";
import type { Bytes, CheckRecord } from "../protocol";
import { change, onChange, state, workspace } from "../state";
import { openViewer } from "./viewer";

/** The largest certificate that is read, and the largest that a link and a reload keep, in bytes. */
const LARGEST = 200 << 20;
const LARGEST_KEPT = 500_000;

const againstProgram = byId("certificate-program", HTMLInputElement);
/** The certificate that was dropped in, if the state does not hold it. */
let large: Bytes | null = null;

function answerText(answer: Record<string, string>): string {
  const bindings = Object.entries(answer).map(([name, value]) => `${name} = ${value}`);
  return bindings.join(", ") || "yes";
}

function facts(record: CheckRecord): [string, Child][] {
  const each = (key: string, texts: string[] = []) => texts.map((text): [string, Child] => [key, code(text)]);
  const listed = [
    ...each("Goal", record.goal),
    ...each("Answer", (record.answers ?? (record.answer ? [record.answer] : [])).map(answerText)),
    ...each("Provided", [...(record.hypotheses ?? []), ...(record.provisos ?? [])]),
  ];
  if (record.claim === "all-solutions") {
    listed.push([
      "Claim",
      record.answers?.length
        ? "every constructor solution is an instance of an answer"
        : "there is no constructor solution",
    ]);
  }
  if (record.claim === "no-solution") listed.push(["Claim", `there is no solution (${record.method})`]);
  if (record.proof_steps !== undefined) listed.push(["Proof", count(record.proof_steps, "step")]);
  if (record.calculus) listed.push(["Derivation", `replayed in ${record.calculus}`]);
  listed.push([
    "Rules",
    state.againstProgram ? "those of the program in the editor" : "its own, compared with no program",
  ]);
  return listed;
}

function verdict(name: string, record: CheckRecord, certificate: Bytes): HTMLElement {
  const show = button("small", () => openViewer(certificate, record.claim), "Steps and proof");
  if (!record.accepted) {
    const origin = record.rule ? ` It comes from the rule ${record.rule}.` : "";
    const heading = element("strong", "", `✗ ${name} is rejected: `);
    return element("div", "box bad", element("p", "", heading, `${record.reason}.${origin}`), show);
  }
  const open = record.conditional ? ", with theory obligations open" : "";
  const entries = facts(record).flatMap(([key, value]) => [element("dt", "", key), element("dd", "", value)]);
  return element(
    "div",
    `box ${record.conditional ? "warning" : "good"}`,
    element("p", "", element("strong", "", `✓ ${name} is accepted in the logic ${record.logic}${open}.`)),
    element("dl", "", ...entries),
    show,
  );
}

/** Checks the certificate of the state. */
export async function check(): Promise<void> {
  const certificate = state.certificate ? fromBase64(state.certificate) : large;
  const output = freshOutput("certificate-output");
  if (!certificate) return;
  const name = state.certificateName;
  await runJob(
    { kind: "check", name, program: state.againstProgram ? workspace() : null },
    output,
    (message) => {
      if (message.kind === "checked") output.append(verdict(name, message.record, certificate));
    },
    certificate,
  );
}

export async function openCertificate(file: File): Promise<void> {
  if (file.size > LARGEST) return notify(`${file.name} is too large for a browser. The command line checks it.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isKept = bytes.length > 0 && bytes.length <= LARGEST_KEPT;
  large = isKept ? null : bytes;
  change({ view: "certificate", hasRun: true, certificateName: file.name, certificate: isKept ? toBase64(bytes) : "" });
  await check();
}

const chooser = byId("certificate-file", HTMLInputElement);
chooser.addEventListener("change", () => {
  const file = chooser.files?.[0];
  if (file) openCertificate(file);
  chooser.value = "";
});
againstProgram.addEventListener("change", () => {
  change({ againstProgram: againstProgram.checked, hasRun: true });
  check();
});
onChange((changed) => {
  againstProgram.checked = state.againstProgram;
  // The verdict was about another program.
  if (changed.program !== undefined && state.againstProgram) freshOutput("certificate-output");
});
