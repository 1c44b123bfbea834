// The parts of a page that stay current. One description serves the first drawing and every live update.
import { hash } from 'node:crypto';
import { html } from 'hono/html';

export type Html = ReturnType<typeof html>;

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
  return { id, key: keyOf(String(content)), draw: () => content };
}

export function drawPart({ id, key, draw }: Part): Html {
  return html`<div id="${id}" data-key="${key}">${draw()}</div>`;
}

export function drawRegion(regions: Regions, id: string, className = 'stack'): Html {
  return html`<div id="${id}" class="${className}">${regions[id]?.map(drawPart)}</div>`;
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
