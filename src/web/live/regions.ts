// The parts of a page that stay current. One description serves the first drawing and every live update.
import { hash } from 'node:crypto';
import { type Html, render } from '../render.ts';

export interface Part {
  id: string;
  /** Changes whenever the part would look different. */
  key: string;
  draw(): Html;
}

/** Lists of parts, by the id of the element that holds them. */
export type Regions = Record<string, Part[]>;

export function keyOf(value: unknown): string {
  return hash('sha1', JSON.stringify(value), 'base64url').slice(0, 12);
}

/** For a part that is cheap to draw: it is its own key. */
export function part(id: string, content: Html): Part {
  const rendered = render(content);
  return { id, key: keyOf(String(rendered)), draw: () => rendered };
}

/** For work that all of a game's open pages need. They are drawn from one reading of the store, which is the key. */
export function oncePer<Key extends object, Rest extends unknown[], Result>(
  work: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, Result>();
  return (key, ...rest) => {
    if (!results.has(key)) results.set(key, work(key, ...rest));
    return results.get(key) as Result;
  };
}
