// The one long piece of work that the page has under way, and the button that stops it.

import { byId, element, errorBox } from "./dom";
import { Engine, type Listener } from "./engine";
import type { Bytes, Request } from "./protocol";

/** Work that ends sooner than this, in milliseconds, does not flash the bar. */
const QUIET = 120;

const engine = new Engine();
const bar = byId("working", HTMLElement);
const progress = byId("progress", HTMLElement);

let current: { stop: () => void } | null = null;

export function stopJob(): void {
  current?.stop();
}

export function showProgress(text: string): void {
  progress.textContent = text;
}

/** Stops the work before, and shows the bar with Stop while this goes on. */
export async function asJob<T>(start: () => Promise<T>, stop: () => void): Promise<T> {
  stopJob();
  const job = { stop };
  current = job;
  showProgress("Working…");
  const timer = setTimeout(() => {
    bar.hidden = false;
  }, QUIET);
  const result = await start();
  clearTimeout(timer);
  if (current === job) {
    current = null;
    bar.hidden = true;
  }
  return result;
}

/** Runs a request, whose errors go to `output`. It gives false if the request was stopped. */
export async function runJob(
  request: Request,
  output: HTMLElement,
  listener: Listener,
  bytes?: Bytes,
): Promise<boolean> {
  const listen: Listener = (message, attached) => {
    if (message.kind === "error") output.append(errorBox(message.text));
    else listener(message, attached);
  };
  output.ariaBusy = "true";
  const isComplete = await asJob(
    () => engine.run(request, listen, bytes),
    () => engine.stop(),
  );
  output.ariaBusy = "false";
  if (!isComplete) output.append(element("p", "box stopped", "Stopped. Nothing is known of the rest."));
  return isComplete;
}

/** Empties a view for a new result. Work that still writes to the old one goes unseen. */
export function freshOutput(id: string): HTMLElement {
  const output = element("div", "output");
  byId(id, HTMLElement).replaceChildren(output);
  return output;
}
