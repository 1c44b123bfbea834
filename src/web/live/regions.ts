// A region is an element that stays current, part by part. The first render and every live update share its parts.
import { hash } from 'node:crypto';
import { html } from 'hono/html';
import { type Html, render } from '../render.ts';

export interface Part {
  id: string;
  /** Changes whenever the part would look different. */
  key: string;
  draw(): Html;
}

/** Lists of parts, by the id of the element that holds them. */
export type Regions = Record<string, Part[]>;

export function shortHash(value: unknown): string {
  return hash('sha1', JSON.stringify(value), 'base64url').slice(0, 12);
}

/** Makes a part whose key is the hash of its markup. It renders every time, so it suits cheap content. */
export function part(id: string, content: Html): Part {
  const rendered = render(content);
  return { id, key: shortHash(String(rendered)), draw: () => rendered };
}

/** Makes a part of each content, by its id, and leaves out those that have none. */
export function partsOf(contents: Record<string, Html | '' | false | undefined>): Part[] {
  return Object.entries(contents).flatMap(([id, content]) => (content ? part(id, content) : []));
}

/** Every answer wraps parts for every open page, and for markup that is rendered already a template costs far less than JSX. */
export function drawPart({ id, key, draw }: Part): Html {
  return html`<div id="${id}" data-key="${key}">${draw()}</div>`;
}

/** The page's script finds a region and its parts by id, and compares the parts' keys. */
export function Region(props: { regions: Regions; id: string; class?: string }): Html {
  const { regions, id, class: className = 'stack' } = props;
  return html`<div id="${id}" class="${className}">${regions[id]?.map(drawPart)}</div>`;
}

/** Caches by the identity of the first argument alone. Pages drawn from one snapshot thus share the result. */
export function memoize<Key extends object, Rest extends unknown[], Result>(
  work: (key: Key, ...rest: Rest) => Result,
): (key: Key, ...rest: Rest) => Result {
  const results = new WeakMap<Key, Result>();
  return (key, ...rest) => {
    if (!results.has(key)) results.set(key, work(key, ...rest));
    return results.get(key) as Result;
  };
}
