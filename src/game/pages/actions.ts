// What the manager can do with a rulebook's pages. Both tables draw their buttons from these lists.
import { countPages, namePages, offerOfAll, type PageView, type RulebookView, toRead } from './progress.ts';

/** The verbs for all of the `pages`, and for one `page`. Buttons' ids and forms' addresses are made of these words. */
export const PAGE_VERBS = {
  pages: ['read', 'read-all', 'cancel', 'use', 'replace', 'discard'],
  page: ['read', 'reread', 'earlier', 'later', 'remove'],
} as const;

export type PageVerb = (typeof PAGE_VERBS)[keyof typeof PAGE_VERBS][number];

export interface PageAction {
  verb: PageVerb;
  label: string;
  /** What the manager must agree to first. */
  warning?: string;
  isMain?: boolean;
}

const KEPT = 'The present text stays among the versions of the rules.';
export const REREAD_WARNING = `A new reading replaces this page's text, and any corrections to it. ${KEPT}`;
const REMOVE_WARNING = 'The photo is deleted, and its text is taken out of the rules.';
const REPLACE_WARNING = `Only the pages' text and any house rules are left in the rules. ${KEPT}`;

function describeUse({ use, pages }: RulebookView): string {
  return use === 'edited'
    ? `The text of ${namePages(pages.filter(({ isLeftOut }) => isLeftOut))} goes into the rules, in place of any edits to it there. ${KEPT}`
    : 'The pages that have been read go into the rules, without the others.';
}

export function rulebookActions(view: RulebookView): PageAction[] {
  if (view.isReading) return [{ verb: 'cancel', label: 'Cancel' }];
  const [unread, all] = [toRead(view), offerOfAll(view)];
  const hasUnusedText = (view.use === 'edited' || view.use === 'waiting') && view.pages.some(({ text }) => text);
  const actions: (PageAction | false)[] = [
    unread.length > 0 && view.readers.length > 0 && { verb: 'read', label: `Read ${countPages(unread)}`, isMain: true },
    all !== undefined && { verb: 'read-all', label: all.label },
    hasUnusedText && { verb: 'use', label: 'Use this text', warning: describeUse(view) },
    view.sharesRules && { verb: 'replace', label: 'Replace the rules', warning: REPLACE_WARNING },
    { verb: 'discard', label: 'Discard the pages', warning: 'The rules stay as they are now.' },
  ];
  return actions.filter((action) => action !== false);
}

export function pageActions({ pages }: RulebookView, { id, state, isCorrected }: PageView): PageAction[] {
  const photos = pages.filter(({ kind }) => kind === 'photo');
  const at = photos.findIndex((photo) => photo.id === id);
  const label = state === 'unread' ? 'Read this one' : 'Read it again';
  const actions: (PageAction | false)[] = [
    state !== 'reading' && (isCorrected ? { verb: 'reread', label, warning: REREAD_WARNING } : { verb: 'read', label }),
    at > 0 && { verb: 'earlier', label: 'Move up' },
    at >= 0 && at < photos.length - 1 && { verb: 'later', label: 'Move down' },
    at >= 0 && { verb: 'remove', label: 'Remove', warning: REMOVE_WARNING },
  ];
  return actions.filter((action) => action !== false);
}
