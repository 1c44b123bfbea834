import { UserError } from '../game/errors.ts';

/** Clients cut a result at about 25,000 tokens, and each page is sent twice: as text, and as structured content. */
const PAGE_BYTES = 24_000;

/** One page of several lists, which are read as if they were one long list. */
export function pageOf<Lists extends Record<string, unknown[]>>(
  lists: Lists,
  page: number,
): Lists & { page: number; pages: number } {
  let [pages, used] = [1, 0];
  const isOnPage = (item: unknown): boolean => {
    const size = Buffer.byteLength(JSON.stringify(item));
    if (used > 0 && used + size > PAGE_BYTES) [pages, used] = [pages + 1, 0];
    used += size;
    return pages === page;
  };
  const shown = Object.fromEntries(Object.entries(lists).map(([name, items]) => [name, items.filter(isOnPage)]));
  if (page > pages) throw new UserError(`There is no page ${page}. The last is page ${pages}.`, 'missing');
  return { ...(shown as Lists), page, pages };
}

/** Cuts text into parts of about 2,000 characters, at line ends where it can. Joined, they give the text again. */
export function inParts(text: string): string[] {
  return text.match(/[\s\S]{0,2000}\n|[\s\S]{1,2000}/gu) ?? [];
}
