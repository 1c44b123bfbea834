/** Tracks how long each key must be left alone, so that other work can go ahead meanwhile. */
export class Cooldowns<Key> {
  readonly #until = new Map<Key, number>();

  set(key: Key, ms: number): void {
    this.#until.set(key, performance.now() + ms);
  }

  /** Zero if the key has no cooldown. */
  leftMs(key: Key): number {
    const left = (this.#until.get(key) ?? 0) - performance.now();
    if (left <= 0) this.#until.delete(key);
    return Math.max(0, Math.ceil(left));
  }

  clear(): void {
    this.#until.clear();
  }
}
