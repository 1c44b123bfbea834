// How the pages' text goes into the rules. Each function gives a new layout, and leaves the rest of the rules alone.
import { assemble, BREAK, type FoundLayout, type FoundSlot, fill, isEdited, slotsIn } from './layout.ts';
import type { Page } from './page.ts';

/** Puts a text in each slot that `choose` gives one for. */
function refill(layout: FoundLayout, choose: (slot: FoundSlot) => string | undefined): FoundLayout {
  return layout.flatMap((part, at) => {
    const text = typeof part === 'string' ? undefined : choose(part);
    return typeof part === 'string' || text === undefined ? part : fill(part, text, layout[at - 1]);
  });
}

export function putPage(layout: FoundLayout, pageId: number, text: string): FoundLayout {
  return refill(layout, (slot) => (slot.pageId === pageId ? text : undefined));
}

/**
 * Why a page's text is not in the rules. It is `due` if nothing keeps it out, and `waiting` if it was added together
 * with pages that are still unread. It is `edited` if the manager has changed or deleted what it would replace.
 */
export type Absence = 'due' | 'waiting' | 'edited';

export function absenceOf(slot: FoundSlot, layout: FoundLayout, pages: Page[]): Absence | undefined {
  const textOf = ({ pageId }: FoundSlot): string | null => pages.find(({ id }) => id === pageId)?.text ?? null;
  const text = textOf(slot);
  if (text === null) return undefined;
  if (text === slot.put) return text && !slot.now ? 'edited' : undefined;
  if (isEdited(slot)) return 'edited';
  const waits = slot.isAdded && !slot.put && slotsIn(layout).some((other) => other.isAdded && textOf(other) === null);
  return waits ? 'waiting' : 'due';
}

/** Puts in the text of each page that is absent for one of these reasons. */
export function putPages(layout: FoundLayout, pages: Page[], reasons: Absence[]): FoundLayout {
  return refill(layout, (slot) => {
    const absence = absenceOf(slot, layout, pages);
    return absence && reasons.includes(absence) ? (pages.find(({ id }) => id === slot.pageId)?.text ?? '') : undefined;
  });
}

/** New pages go after those that were added before, or else at the end. */
export function addPages(layout: FoundLayout, added: FoundLayout): FoundLayout {
  const at = layout.findLastIndex((part) => typeof part !== 'string' && part.isAdded) + 1 || layout.length;
  return layout.toSpliced(at, 0, BREAK, ...added, BREAK);
}

/** Each page takes its edits with it. */
export function swapPages(layout: FoundLayout, one: number, other: number): FoundLayout {
  const slotOf = (id: number): FoundLayout => slotsIn(layout).filter(({ pageId }) => pageId === id);
  return layout.flatMap((part) => {
    if (typeof part === 'string' || (part.pageId !== one && part.pageId !== other)) return part;
    return [BREAK, ...slotOf(part.pageId === one ? other : one), BREAK];
  });
}

/** A page that was added goes with its text. One that came with a file's text leaves what was read offline. */
export function removePage(layout: FoundLayout, { id, offline }: Page): FoundLayout {
  return refill(layout, ({ pageId, isAdded }) => (pageId !== id ? undefined : isAdded ? '' : offline)).map((part) =>
    typeof part !== 'string' && part.pageId === id ? part.now : part,
  );
}

export function onlyAddedPages(layout: FoundLayout): FoundLayout {
  return slotsIn(layout).flatMap((slot) => (slot.isAdded ? [slot, BREAK] : []));
}

/** Whether added pages stand in the rules beside other text, which the manager may want them to replace. */
export function sharesRules(layout: FoundLayout): boolean {
  const alone = assemble(onlyAddedPages(layout));
  return alone !== '' && alone.replace(/\s+/g, '') !== assemble(layout).replace(/\s+/g, '');
}
