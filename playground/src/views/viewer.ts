// Shows a certificate's derivation beside its proof, in a dialog, and downloads its exports.

import { button, byId, download, element, errorBox, onClick } from "../dom";
import { Engine, type Listener } from "../engine";
import type { Bytes, CheckRecord, Format } from "../protocol";
import { change } from "../state";

type Claim = CheckRecord["claim"];

/** An export, with the file's name and the claims that have it. */
type Export = { format: Format; label: string; name: string; only?: Claim[] };

const EXPORTS: Export[] = [
  { format: "json", label: "Certificate", name: "certificate.json" },
  { format: "binary", label: "Binary", name: "certificate.ncb" },
  { format: "latex", label: "LaTeX", name: "proof.tex" },
  { format: "beamer", label: "Beamer", name: "slides.tex", only: ["solution"] },
  { format: "html", label: "HTML", name: "proof.html" },
  { format: "dot", label: "DOT", name: "proof.dot" },
  { format: "text", label: "Text", name: "proof.txt" },
  { format: "lean", label: "Lean", name: "Proof.lean", only: ["solution", "no-solution"] },
  { format: "brc", label: "BRC", name: "brc.txt", only: ["solution"] },
  { format: "cpf", label: "CPF", name: "proof.xml", only: ["solution"] },
];

const GRAPH_EXPORTS: Export[] = [
  { format: "graphs-latex", label: "LaTeX", name: "graphs.tex" },
  { format: "graphs-beamer", label: "Beamer", name: "graph-slides.tex" },
  { format: "graphs", label: "HTML", name: "graphs.html" },
  { format: "graphs-dot", label: "DOT", name: "graphs.dot" },
];

/** Keys go to the framed page while it has the focus, so it passes Escape on. */
const PASSES_ESCAPE = `<script>addEventListener("keydown", (event) => event.key === "Escape" && parent.postMessage("close", "*"))</script>`;

/** Its own workers, so that a search goes on behind the dialog, and a download does not stop the view. */
const viewing = new Engine();
const downloading = new Engine();

const dialog = byId("viewer", HTMLDialogElement);
const body = byId("viewer-body", HTMLElement);
const exportList = byId("viewer-exports", HTMLElement);
const switchPlace = byId("viewer-switch", HTMLElement);
const trouble = byId("viewer-trouble", HTMLElement);

function exportAs(
  engine: Engine,
  certificate: Bytes,
  format: Format,
  use: (bytes: Bytes, hasGraphs: boolean) => void,
): Promise<boolean> {
  trouble.replaceChildren();
  const listen: Listener = (message, bytes) => {
    if (message.kind === "error") trouble.append(errorBox(message.text));
    if (message.kind === "exported") use(bytes, message.hasGraphs);
  };
  return engine.run({ kind: "export", format }, listen, certificate);
}

function exportButton(certificate: Bytes, { format, label, name }: Export): HTMLElement {
  return button("small", () => exportAs(downloading, certificate, format, (bytes) => download(name, bytes)), label);
}

/** The exported page, in a frame that can reach nothing of this one. */
function framed(html: Bytes): HTMLIFrameElement {
  const frame = element("iframe", "");
  frame.title = "The derivation and the proof";
  frame.sandbox.add("allow-scripts");
  frame.srcdoc = new TextDecoder().decode(html) + PASSES_ESCAPE;
  frame.addEventListener("load", () => frame.focus());
  return frame;
}

async function show(certificate: Bytes, claim: Claim, format: Format): Promise<void> {
  const offered = format === "graphs" ? GRAPH_EXPORTS : EXPORTS.filter(({ only }) => !only || only.includes(claim));
  const buttons = offered.map((offer) => exportButton(certificate, offer));
  exportList.replaceChildren(element("span", "faint", "Download"), ...buttons);
  const waiting = element("p", "faint waiting", "Writing the steps out…");
  body.replaceChildren(waiting);
  const [other, words] =
    format === "graphs" ? (["html", "Steps and proof"] as const) : (["graphs", "Expression graphs"] as const);
  const switcher = button("small switcher", () => show(certificate, claim, other), words);
  switchPlace.replaceChildren(format === "graphs" ? switcher : "");
  await exportAs(viewing, certificate, format, (bytes, hasGraphs) => {
    body.replaceChildren(format === "text" ? element("pre", "", new TextDecoder().decode(bytes)) : framed(bytes));
    if (hasGraphs) switchPlace.replaceChildren(switcher);
  });
  waiting.remove();
}

export function openViewer(certificate: Bytes, claim: Claim): void {
  dialog.showModal();
  // A tree of runs has no steps to walk through.
  show(certificate, claim, claim === "all-solutions" ? "text" : "html");
}

onClick("viewer-close", () => dialog.close());
addEventListener("message", (event) => {
  if (event.data === "close" && event.source === body.querySelector("iframe")?.contentWindow) dialog.close();
});
dialog.addEventListener("close", () => {
  viewing.stop();
  body.replaceChildren();
  change({ openAnswer: 0 });
});
