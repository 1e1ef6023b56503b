// The page's handle on a worker. A request is stopped by ending the worker, which needs no help from the search.

import type { Bytes, FromWorker, Message, Request, ToWorker } from "./protocol";

export type Listener = (message: Message, bytes: Bytes) => void;

const NO_BYTES: Bytes = new Uint8Array();

/** Fetched and compiled once, for all workers. Not by streaming, since some hosts do not know the file's type. */
const compiled: Promise<WebAssembly.Module> = fetch("narrowcert.wasm")
  .then((response) => response.arrayBuffer())
  .then((bytes) => WebAssembly.compile(bytes));

export class Engine {
  private worker: Worker | null = null;
  /** Ends the request that is under way. */
  private settle: ((isComplete: boolean) => void) | null = null;

  /** Stops the request before it, if there is one. It gives false if this one is stopped in turn. */
  run(request: Request, listener: Listener, bytes: Bytes = NO_BYTES): Promise<boolean> {
    this.stop();
    this.worker ??= new Worker("engine-worker.js", { type: "module" });
    const worker = this.worker;
    const fail = (why: unknown) => {
      if (this.worker !== worker) return;
      listener({ kind: "error", text: `narrowcert could not be loaded: ${why}` }, NO_BYTES);
      this.finish(true, true);
    };
    worker.onerror = (event) => fail(event.message ?? "its script is missing");
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if ("message" in data) listener(data.message, data.bytes);
      else this.finish(true, data.isSpent);
    };
    compiled.then((module) => worker.postMessage({ module, request, bytes } satisfies ToWorker), fail);
    return new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  stop(): void {
    if (this.settle) this.finish(false, true);
  }

  private finish(isComplete: boolean, endsWorker: boolean): void {
    if (endsWorker && this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = null;
    }
    this.settle?.(isComplete);
    this.settle = null;
  }
}
