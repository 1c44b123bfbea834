/** Things that must be left alone for a while, so that other work can go round them. */
export class Holds<Key> {
  readonly #until = new Map<Key, number>();

  set(key: Key, ms: number): void {
    this.#until.set(key, Date.now() + ms);
  }

  /** Zero if it is not held. */
  leftMs(key: Key): number {
    const left = (this.#until.get(key) ?? 0) - Date.now();
    if (left <= 0) this.#until.delete(key);
    return Math.max(0, left);
  }

  clear(): void {
    this.#until.clear();
  }
}
