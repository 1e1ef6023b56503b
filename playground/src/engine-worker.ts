// Runs the library, away from the page's thread.

import initialise, { run } from "../generated/narrowcert.js";
import type { Bytes, FromWorker, ToWorker } from "./protocol";

/** The module never gives memory back, so a worker that has taken more than this is replaced. */
const KEPT_MEMORY = 128 << 20;

function post(reply: FromWorker): void {
  postMessage(reply);
}

let hasFailed = false;

Object.assign(globalThis, {
  sendToPage(text: string, bytes: Bytes): void {
    const message = JSON.parse(text);
    hasFailed ||= message.kind === "error";
    post({ message, bytes });
  },
});

addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  hasFailed = false;
  try {
    const { memory } = await initialise({ module_or_path: data.module });
    run(JSON.stringify(data.request), data.bytes);
    post({ isSpent: memory.buffer.byteLength > KEPT_MEMORY });
  } catch (error) {
    // A panic has said so already. Otherwise the module has run out of memory or of stack.
    if (!hasFailed) {
      const lack = error instanceof RangeError ? "stack left, as happens with a very deep term" : "memory left";
      const text = `The browser has no ${lack}. Your text is kept. The command line can go further.`;
      post({ message: { kind: "error", text }, bytes: new Uint8Array() });
    }
    post({ isSpent: true });
  }
});
