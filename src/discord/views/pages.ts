import type { APISelectMenuOption } from 'discord.js';
import { type Address, button, buttons, MOST_CHOICES, menu, type Row, type View } from './components.ts';
import { DESCRIPTION_WEIGHT, escapeText, fit, paginate, weigh } from './markdown.ts';

export interface Paging {
  title: string;
  /** The control that draws this again; the page number is added to it. */
  address: Address;
  page: number | undefined;
  colour?: number;
}

function turnTo<T>(pages: T[], { address, page = 0 }: Paging): { shown: T | undefined; footer?: string; rows: Row[] } {
  const at = Math.max(0, Math.min(page, pages.length - 1));
  return {
    shown: pages[at],
    footer: pages.length > 1 ? `Page ${at + 1} of ${pages.length}` : undefined,
    rows: buttons(
      at > 0 && button('◀ Back', [...address, at - 1]),
      at < pages.length - 1 && button('Next ▶', [...address, at + 1]),
    ),
  };
}

function frame(paging: Paging, description: string, footer: string | undefined, components: Row[]): View {
  const title = fit(escapeText(paging.title), 1000);
  const embed = { title, description, color: paging.colour, footer: footer ? { text: footer } : undefined };
  return { embeds: [embed], components };
}

/** `markdown` must be escaped already. */
export function textPages(paging: Paging, markdown: string, extra: Row[] = []): View {
  const { shown, footer, rows } = turnTo(paginate(markdown, DESCRIPTION_WEIGHT), paging);
  return frame(paging, shown?.trim() || '(blank)', footer, [...rows, ...extra]);
}

export interface ListItem {
  markdown: string;
  choice?: APISelectMenuOption;
}

export interface List extends Paging {
  items: ListItem[];
  empty: string;
  intro?: string;
  menu?: { placeholder: string; address: Address };
  extra?: Row[];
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
  const { shown = [], footer, rows } = turnTo(pages, list);
  const body = shown.map(({ markdown }) => markdown).join('\n') || list.empty;
  const choices = shown.flatMap(({ choice }) => choice ?? []);
  return frame(list, [list.intro, body].filter(Boolean).join('\n\n'), footer, [
    ...(list.menu ? menu(list.menu.placeholder, list.menu.address, choices) : []),
    ...rows,
    ...(list.extra ?? []),
  ]);
}
