/** Waits for one thing at a time: a new wait replaces the one before. */
export class Timer {
  private id: number | undefined;

  start(ms: number, next: () => void): void {
    this.stop();
    this.id = window.setTimeout(next, ms);
  }

  stop(): void {
    clearTimeout(this.id);
  }
}
