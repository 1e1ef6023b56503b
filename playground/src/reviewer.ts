// Has a text looked over when typing pauses, in a worker of its own.

import { Engine, type Listener } from "./engine";
import type { Request } from "./protocol";

/** The pause, in milliseconds. */
const PAUSE = 200;

export class Reviewer {
  private readonly engine = new Engine();
  private timer = 0;

  constructor(
    private readonly request: () => Request,
    private readonly listener: Listener,
  ) {}

  soon(): void {
    // What it would say of the old text would be in the wrong places.
    this.engine.stop();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.now(), PAUSE);
  }

  /** It gives false if the text has changed meanwhile. */
  now(): Promise<boolean> {
    clearTimeout(this.timer);
    return this.engine.run(this.request(), this.listener);
  }
}
