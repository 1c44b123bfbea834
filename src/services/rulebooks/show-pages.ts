// What the manager is shown of each page, and of whether the pages' text is in the rules.
import { hash } from 'node:crypto';
import { isEdited, slotsIn } from '../../game/pages/layout.ts';
import { absenceOf, putPages } from '../../game/pages/placing.ts';
import type { PageView, RulebookView } from '../../game/pages/progress.ts';
import { fits, type PagesInRules } from './use-pages.ts';

/** A stamp is a whole number, so that it fits in the id of a Discord form. */
function stampOf(text: string): number {
  return Number.parseInt(hash('sha1', text).slice(0, 12), 16);
}

/** `pending` are the ids of the pages that are being read. */
export function showPages({ pages, layout }: PagesInRules, pending: number[]): Omit<PageView, 'usd'>[] {
  const nounOf = (kind: string): string => (kind === 'picture' ? 'Picture' : 'Page');
  const sources = pages.map(({ kind, number }) => `${nounOf(kind)} ${number}`);
  // Pages from several files may share a number, and photos have none.
  const byPlace = new Set(sources).size < sources.length || pages.some(({ number }) => number === 0);
  return pages.map((page, at) => {
    const slots = slotsIn(layout).filter(({ pageId }) => pageId === page.id);
    const absences = slots.flatMap((slot) => absenceOf(slot, layout, pages) ?? []);
    const edit = absences.length === 0 ? slots.find((slot) => slot.now && isEdited(slot))?.now : undefined;
    const [text, offline] = page.text === null ? [null, edit ?? page.offline] : [edit ?? page.text, page.offline];
    const resting = text !== null ? 'read' : page.failure ? 'failed' : 'unread';
    return {
      ...page,
      text,
      offline,
      isCorrected: page.isCorrected || edit !== undefined,
      isLeftOut: absences.includes('edited'),
      stamp: stampOf(text ?? offline),
      label: (!byPlace && sources[at]) || `${nounOf(page.kind)} ${at + 1}`,
      state: pending.includes(page.id) ? 'reading' : resting,
    };
  });
}

export function useOf(set: PagesInRules): RulebookView['use'] {
  const { layout, pages } = set;
  const slots = slotsIn(layout);
  const absences = slots.flatMap((slot) => absenceOf(slot, layout, pages) ?? []);
  if (!fits(set, putPages(layout, pages, ['due', 'waiting']))) return 'too-long';
  if (absences.includes('edited')) return 'edited';
  // Text that is due waits too, if a crash came between its being stored and its being used.
  return absences.length > 0 || slots.every(({ isAdded, now }) => isAdded && !now) ? 'waiting' : 'used';
}
