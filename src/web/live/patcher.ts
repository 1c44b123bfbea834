// Works out the patch that brings a page up to date, whether the page listens to a stream or polls.
import { drawPart, memoize, type Part, type Regions, shortHash } from './regions.ts';

/** A part that all pages share, as the map's are, is drawn and written as JSON for the first of them. */
const drawn = memoize((each: Part) => `${JSON.stringify(each.id)}:${JSON.stringify(String(drawPart(each)))}`);

/** What is kept of a region once it is sent. The parts themselves are not, since each holds on to a whole snapshot. */
const outlineOf = memoize((parts: Part[]) => ({ ids: parts.map(({ id }) => id), keys: parts.map(({ key }) => key) }));
type Outline = ReturnType<typeof outlineOf>;

/** A region's order is left out unless it has changed: the page keeps the last that it was sent. */
function changesTo(wanted: Part[], sent: Outline | undefined): { order?: string[]; changed: Part[] } {
  if (sent?.ids.length === wanted.length && wanted.every(({ id }, index) => id === sent.ids[index]))
    return { changed: wanted.filter(({ key }, index) => key !== sent.keys[index]) };
  return {
    order: outlineOf(wanted).ids,
    changed: wanted.filter(({ id, key }) => key !== sent?.keys[sent.ids.indexOf(id)]),
  };
}

/** Remembers what one page has been sent, and gives what it lacks as JSON. */
export class Patcher {
  readonly #sent = new Map<string, Outline>();
  #thinking: Record<number, string> = {};

  patch(regions: Regions): string | undefined {
    const order: Record<string, string[]> = {};
    const parts: string[] = [];
    for (const [region, wanted] of Object.entries(regions)) {
      const changes = changesTo(wanted, this.#sent.get(region));
      if (!changes.order && changes.changed.length === 0) continue;
      if (changes.order) order[region] = changes.order;
      parts.push(...changes.changed.map(drawn));
      this.#sent.set(region, outlineOf(wanted));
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
