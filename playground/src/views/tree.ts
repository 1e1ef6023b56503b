// The search tree, drawn by Graphviz.

import { button, byId, count, downloadButton, element, errorBox } from "../dom";
import { asJob, freshOutput, runJob } from "../job";
import { change, onChange, state, TREE_STEPS, workspace } from "../state";

type Drawn = { svg: string } | { error: string };

/** By how much one click enlarges the picture, and the least scale at which it starts. */
const ZOOM = 1.4;
const LEGIBLE = 0.6;

let graphviz: Worker | null = null;

function layOut(dot: string): Promise<Drawn> {
  let settle: (drawn: Drawn) => void;
  const giveUp = (error: string) => {
    graphviz?.terminate();
    graphviz = null;
    settle({ error });
  };
  const start = () =>
    new Promise<Drawn>((resolve) => {
      settle = resolve;
      graphviz ??= new Worker("graphviz-worker.js", { type: "module" });
      graphviz.onmessage = ({ data }: MessageEvent<Drawn>) => resolve(data);
      graphviz.onerror = () => giveUp("Graphviz could not be loaded.");
      graphviz.postMessage(dot);
    });
  return asJob(start, () => giveUp("Stopped before the tree was drawn."));
}

/** The picture with its buttons. As an image, nothing in it can run. */
async function picture(svg: string, output: HTMLElement, tools: HTMLElement): Promise<void> {
  const image = element("img", "");
  image.alt = "The search tree. Its download as HTML has the same as text.";
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode();
  URL.revokeObjectURL(image.src);
  const frame = element("div", "picture", image);
  frame.tabIndex = 0;
  output.append(frame);

  const resize = (width: number) => {
    const middle = (frame.scrollLeft + frame.clientWidth / 2) / frame.scrollWidth;
    image.style.width = `${width}px`;
    frame.scrollLeft = middle * frame.scrollWidth - frame.clientWidth / 2;
  };
  const fitting = () => Math.min(frame.clientWidth, image.naturalWidth);
  resize(Math.max(fitting(), image.naturalWidth * LEGIBLE));
  frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2;
  tools.prepend(
    button("small", () => resize(image.width * ZOOM), "Larger"),
    button("small", () => resize(image.width / ZOOM), "Smaller"),
    button("small", () => resize(fitting()), "Fit"),
    downloadButton("SVG", "tree.svg", svg),
  );
}

export async function drawTree(): Promise<void> {
  const output = freshOutput("tree-output");
  const tools = element("div", "tools");
  let dot = "";
  const request = { kind: "tree", workspace: workspace(), steps: state.treeSteps } as const;
  const isComplete = await runJob(request, output, (message, bytes) => {
    if (message.kind === "file") tools.append(downloadButton(message.label, message.name, bytes));
    if (message.kind !== "tree") return;
    dot = message.dot;
    const extent = message.status === "exhausted" ? "The whole search" : "The start of the search";
    const size = `${count(message.goals, "goal")}, ${count(message.answers, "answer")}`;
    output.append(element("p", "", `${extent} of ${message.calculus}: ${size}.`), tools);
  });
  if (!isComplete || !dot) return;
  const drawn = await layOut(dot);
  if ("svg" in drawn) await picture(drawn.svg, output, tools);
  else output.append(errorBox(drawn.error));
}

const steps = byId("tree-steps", HTMLSelectElement);
steps.append(...TREE_STEPS.map((number) => new Option(count(number, "step"), String(number))));
steps.addEventListener("change", () => {
  change({ treeSteps: Number(steps.value), hasRun: true });
  drawTree();
});
onChange(() => {
  steps.value = String(state.treeSteps);
});
