import type { APISelectMenuOption } from 'discord.js';
import { type Address, button, buttons, MOST_CHOICES, menu, type Row, type View } from './components.ts';
import { DESCRIPTION_WEIGHT, escapeText, fit, paginate, weigh } from './markdown.ts';

export interface Paging {
  title: string;
  /** The control that draws this again; the page number is added to it. */
  address: Address;
  page: number | undefined;
  colour?: number;
  extra?: Row[];
}

/** Shows one of the pages, with the buttons that turn them. `draw` gives that page's text, and its menu if it has one. */
function showPage<T>(paging: Paging, pages: T[], draw: (page: T | undefined) => [text: string, menu: Row[]]): View {
  const { title, address, page = 0, colour, extra = [] } = paging;
  const at = Math.max(0, Math.min(page, pages.length - 1));
  const [description, menu] = draw(pages[at]);
  const footer = pages.length > 1 ? { text: `Page ${at + 1} of ${pages.length}` } : undefined;
  const turning = buttons(
    at > 0 && button('◀ Back', [...address, at - 1]),
    at < pages.length - 1 && button('Next ▶', [...address, at + 1]),
  );
  const embed = { title: fit(escapeText(title), 1000), description, color: colour, footer };
  return { embeds: [embed], components: [...menu, ...turning, ...extra] };
}

/** `markdown` must be escaped already. */
export function textPages(paging: Paging, markdown: string): View {
  return showPage(paging, paginate(markdown, DESCRIPTION_WEIGHT), (text) => [text?.trim() || '(blank)', []]);
}

export interface ListItem {
  markdown: string;
  choice?: APISelectMenuOption;
}

export interface List extends Paging {
  items: ListItem[];
  empty?: string;
  intro?: string;
  menu?: [placeholder: string, address: Address];
}

/** A page holds as many items as fit both one embed and one menu. */
export function listPages(list: List): View {
  const room = DESCRIPTION_WEIGHT - weigh(`${list.intro ?? ''}\n\n`);
  const pages: ListItem[][] = [];
  let used = 0;
  for (const item of list.items) {
    const markdown = fit(item.markdown, room - weigh('\n'));
    const weight = weigh(`${markdown}\n`);
    const page = pages.at(-1);
    const fits = page && page.length < MOST_CHOICES && used + weight <= room;
    if (fits) page.push({ ...item, markdown });
    else pages.push([{ ...item, markdown }]);
    used = fits ? used + weight : weight;
  }
  return showPage(list, pages, (shown = []) => {
    const body = shown.map(({ markdown }) => markdown).join('\n') || list.empty;
    const choices = shown.flatMap(({ choice }) => choice ?? []);
    return [[list.intro, body].filter(Boolean).join('\n\n'), list.menu ? menu(...list.menu, choices) : []];
  });
}
