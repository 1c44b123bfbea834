// A rulebook's pages, as their manager sees them.
import type { APIButtonComponent } from 'discord.js';
import { chunk } from '../../game/lists.ts';
import { type PageAction, pageActions, rulebookActions } from '../../game/pages/actions.ts';
import { UNREADABLE } from '../../game/pages/page.ts';
import {
  describeOffer,
  describePrice,
  describeReading,
  describeState,
  offerOfAll,
  type PageView,
  type RulebookView,
} from '../../game/pages/progress.ts';
import { button, buttons, choice, GREY, MOST_CHOICES, menu, type Row, type View } from './components.ts';
import { bold, DESCRIPTION_WEIGHT, escapeText, fit } from './markdown.ts';

/** An action with a warning goes through a control that asks first, as in "pages-ask-discard". */
function buttonsOf(scope: 'pages' | 'page', actions: PageAction[], ...ids: number[]): APIButtonComponent[] {
  return actions.map(({ verb, label, warning, isMain }) =>
    button(label, [`${scope}-${warning ? 'ask-' : ''}${verb}`, ...ids], isMain ? 'main' : 'plain'),
  );
}

function pageMenus(gameId: number, pages: PageView[]): Row[] {
  return chunk(pages, MOST_CHOICES).flatMap((some, at) => {
    const options = some.map((page) => choice(page.label, page.id, describeState(page)));
    const from = at > 0 ? `, from ${some[0]?.label.toLowerCase()}` : '';
    return menu(`Check a page${from}`, ['page-pick', gameId, at], options);
  });
}

/** `next` are the buttons that lead on from the pages. With three menus, two rows are left for all the buttons. */
export function rulebookView(gameId: number, view: RulebookView, opening: string, next: APIButtonComponent[]): View {
  const { pages, isReading } = view;
  const [offer, reading] = [describeOffer(view), describeReading(view)];
  const all = offerOfAll(view);
  const hint = isReading ? '`/game pages` brings you back here.' : all && `-# ${escapeText(all.terms)}`;
  const actions = buttonsOf('pages', rulebookActions(view), gameId);
  const add = pages.some(({ kind }) => kind === 'photo') && button('Add pages', ['pages-add', gameId]);
  const others = isReading ? [] : [...pageMenus(gameId, pages), ...buttons(add, ...next)];
  return {
    content: [opening, escapeText(offer), hint].filter(Boolean).join('\n'),
    // The receipt can be long, and must not push the price out of the message.
    embeds: [{ color: GREY, description: fit(escapeText(reading || view.receipt), DESCRIPTION_WEIGHT) }],
    components: [...buttons(...actions), ...others],
  };
}

export function pageView(gameId: number, view: RulebookView, page: PageView, jpeg: Buffer): View {
  const { id, label, text, offline, failure } = page;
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
        button('Correct the text', ['page-correct', gameId, id, page.stamp]),
        ...buttonsOf('page', pageActions(view, page), gameId, id),
      ),
      ...buttons(
        before && button('◀ Previous', ['page', gameId, before.id]),
        after && button('Next ▶', ['page', gameId, after.id]),
        button('All pages', ['pages', gameId]),
      ),
    ],
  };
}
