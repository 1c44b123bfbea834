// Works out the patch that brings a page up to date, whether the page listens to a stream or polls.
import { drawPart } from './region.tsx';
import { memoize, type Part, type Regions, shortHash } from './regions.ts';

/** A part that all pages share, as the map's are, is drawn and written as JSON for the first of them. */
const drawn = memoize((each: Part) => `${JSON.stringify(each.id)}:${JSON.stringify(String(drawPart(each)))}`);

function isInOrder(wanted: Part[], keys: Map<string, string>): boolean {
  const ids = keys.keys();
  return keys.size === wanted.length && wanted.every(({ id }) => id === ids.next().value);
}

/** Remembers what one page has been sent, and gives what it lacks as JSON. */
export class Patcher {
  /** For each region, the key of each part that was sent, in the parts' order. */
  readonly #keys = new Map<string, Map<string, string>>();
  #thinking: Record<number, string> = {};

  /** A region's order is left out unless it has changed: the page keeps the last that it was sent. */
  patch(regions: Regions): string | undefined {
    const order: Record<string, string[]> = {};
    const parts: string[] = [];
    for (const [region, wanted] of Object.entries(regions)) {
      let keys = this.#keys.get(region);
      if (!keys || !isInOrder(wanted, keys)) {
        const had = keys;
        keys = new Map(wanted.map(({ id }) => [id, had?.get(id) ?? '']));
        this.#keys.set(region, keys);
        order[region] = [...keys.keys()];
      }
      for (const each of wanted) {
        if (keys.get(each.id) === each.key) continue;
        keys.set(each.id, each.key);
        parts.push(drawn(each));
      }
    }
    return Object.keys(order).length + parts.length > 0
      ? `{"order":${JSON.stringify(order)},"parts":{${parts.join()}}}`
      : undefined;
  }

  thinking(now: Record<number, string>): string | undefined {
    const fresh = Object.entries(now).filter(([id, text]) => text && this.#thinking[Number(id)] !== text);
    this.#thinking = now;
    return fresh.length > 0 ? JSON.stringify(Object.fromEntries(fresh)) : undefined;
  }
}

/** The patch for a page that polls. Nothing is kept here: `has` is the region hashes from its last answer. */
export function polledPatch(regions: Regions, has: string): { patch: unknown; has: string } {
  const keyed = Object.entries(regions).map(([region, parts]) => ({
    region,
    parts,
    key: shortHash([region, parts.map(({ id, key }) => [id, key])]),
  }));
  const lacking = keyed.filter(({ key }) => !has.includes(key));
  const json = new Patcher().patch(Object.fromEntries(lacking.map(({ region, parts }) => [region, parts])));
  return {
    patch: json && JSON.parse(json),
    has: keyed.map(({ key }) => key).join('.'),
  };
}
