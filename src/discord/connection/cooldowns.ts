/** Things that must be left alone for a while, so that other work can go round them. */
export class Cooldowns<Key> {
  readonly #until = new Map<Key, number>();

  set(key: Key, ms: number): void {
    this.#until.set(key, performance.now() + ms);
  }

  /** Zero if it is not held. */
  leftMs(key: Key): number {
    const left = (this.#until.get(key) ?? 0) - performance.now();
    if (left <= 0) this.#until.delete(key);
    return Math.max(0, Math.ceil(left));
  }

  clear(): void {
    this.#until.clear();
  }
}
