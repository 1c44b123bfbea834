// A rulebook's pages, as their manager sees them.
import type { APIButtonComponent } from 'discord.js';
import { UNREADABLE } from '../../game/pages/page.ts';
import {
  countPages,
  describeOffer,
  describePrice,
  describeReading,
  describeState,
  mayUse,
  offerOfAll,
  type PageView,
  type RulebookView,
  toRead,
} from '../../game/pages/progress.ts';
import { button, buttons, choice, GREY, MOST_CHOICES, menu, type Row, type View } from './components.ts';
import { bold, DESCRIPTION_WEIGHT, escapeText, fit } from './markdown.ts';

export const PAGE_CONTROLS = {
  list: 'pages',
  read: 'pages-read',
  readAll: 'pages-read-all',
  cancel: 'pages-cancel',
  add: 'pages-add',
  askUse: 'pages-ask-use',
  use: 'pages-use',
  askReplace: 'pages-ask-replace',
  replace: 'pages-replace',
  askDiscard: 'pages-ask-discard',
  discard: 'pages-discard',
  pick: 'page-pick',
  open: 'page',
  correct: 'page-correct',
  reread: 'page-reread',
  earlier: 'page-earlier',
  later: 'page-later',
  askRemove: 'page-ask-remove',
  remove: 'page-remove',
} as const;

function pageMenus(gameId: number, pages: PageView[]): Row[] {
  return Array.from({ length: Math.ceil(pages.length / MOST_CHOICES) }, (_, at) => {
    const some = pages.slice(at * MOST_CHOICES, (at + 1) * MOST_CHOICES);
    const options = some.map((page) => choice(page.label, page.id, describeState(page)));
    const from = at > 0 ? `, from ${some[0]?.label.toLowerCase()}` : '';
    return menu(`Check a page${from}`, [PAGE_CONTROLS.pick, gameId, at], options);
  }).flat();
}

/** `next` are the buttons that lead on from the pages. With three menus, two rows are left for all the buttons. */
export function rulebookView(gameId: number, view: RulebookView, opening: string, next: APIButtonComponent[]): View {
  const { pages, isReading, readers } = view;
  const [offer, reading] = [describeOffer(view), describeReading(view)];
  const all = offerOfAll(view);
  const hint = isReading ? '`/game pages` brings you back here.' : all && `-# ${escapeText(all.terms)}`;
  const actions = [
    offer !== '' &&
      readers.length > 0 &&
      button(`Read ${countPages(toRead(view))}`, [PAGE_CONTROLS.read, gameId], 'main'),
    all !== undefined && button(all.label, [PAGE_CONTROLS.readAll, gameId]),
    pages.some(({ kind }) => kind === 'photo') && button('Add pages', [PAGE_CONTROLS.add, gameId]),
    mayUse(view) && button('Use this text', [PAGE_CONTROLS.askUse, gameId]),
    view.sharesRules && button('Replace the rules', [PAGE_CONTROLS.askReplace, gameId]),
    button('Discard the pages', [PAGE_CONTROLS.askDiscard, gameId]),
  ].filter((each) => each !== false);
  const rows = isReading
    ? buttons(button('Cancel', [PAGE_CONTROLS.cancel, gameId]))
    : [...buttons(...actions.slice(0, 5)), ...pageMenus(gameId, pages), ...buttons(...actions.slice(5), ...next)];
  return {
    content: [opening, escapeText(offer), hint].filter(Boolean).join('\n'),
    // The receipt can be long, and must not push the price out of the message.
    embeds: [{ color: GREY, description: fit(escapeText(reading || view.receipt), DESCRIPTION_WEIGHT) }],
    components: rows,
  };
}

export function pageView(gameId: number, view: RulebookView, page: PageView, jpeg: Buffer): View {
  const { id, label, state, kind, text, offline, failure } = page;
  const at = view.pages.findIndex((each) => each.id === id);
  const [before, after] = [view.pages[at - 1], view.pages[at + 1]];
  const marked = escapeText(text ?? offline).replaceAll(escapeText(UNREADABLE), `⚠️ ${bold(UNREADABLE)}`);
  return {
    content: [
      `${bold(label)}: ${escapeText(describeState(page))}`,
      escapeText(failure),
      `-# ${escapeText(describePrice(view, [page]))}`,
    ]
      .filter(Boolean)
      .join('\n'),
    embeds: marked ? [{ color: GREY, description: fit(marked, DESCRIPTION_WEIGHT) }] : [],
    files: [{ name: 'page.jpg', data: jpeg }],
    components: [
      ...buttons(
        button('Correct the text', [PAGE_CONTROLS.correct, gameId, id, page.stamp]),
        state !== 'reading' &&
          button(state === 'unread' ? 'Read this one' : 'Read it again', [PAGE_CONTROLS.read, gameId, id]),
        kind === 'photo' && before?.kind === 'photo' && button('Move up', [PAGE_CONTROLS.earlier, gameId, id]),
        kind === 'photo' && after?.kind === 'photo' && button('Move down', [PAGE_CONTROLS.later, gameId, id]),
        kind === 'photo' && button('Remove', [PAGE_CONTROLS.askRemove, gameId, id]),
      ),
      ...buttons(
        before && button('◀ Previous', [PAGE_CONTROLS.open, gameId, before.id]),
        after && button('Next ▶', [PAGE_CONTROLS.open, gameId, after.id]),
        button('All pages', [PAGE_CONTROLS.list, gameId]),
      ),
    ],
  };
}
