import { FairLine, type Waiter } from './fair-line.ts';

/** Caps the work in flight. Freed places go to the waiting games in turn. */
export class FairQueue {
  readonly #line = new FairLine();

  constructor(private free: number) {}

  /** Resolves with a function that gives the place up. Calling that again does nothing. */
  async enter(waiter: Waiter): Promise<() => void> {
    waiter.signal.throwIfAborted();
    return this.free > 0 ? this.#take() : this.#line.join(waiter, () => this.#take());
  }

  #take(): () => void {
    this.free--;
    let isHeld = true;
    return () => {
      if (!isHeld) return;
      isHeld = false;
      this.free++;
      this.#line.serveNext();
    };
  }
}
