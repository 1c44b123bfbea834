// What every table says about a rulebook's pages.
import { LIMITS } from '../limits.ts';
import { formatNumber, listSome, plural } from '../text.ts';
import { describeCost } from '../turn/summary.ts';
import { countUnreadable, isNeeded, type Need, type Page, UNREADABLE } from './page.ts';

/** Its `text` has the edits that were made to it in the rules, and those count as corrections. */
export interface PageView extends Page {
  /** Such as "Page 3" or "Picture 1". */
  label: string;
  state: 'unread' | 'reading' | 'read' | 'failed';
  /** It changes whenever the page's text does. A correction says which one it began from. */
  stamp: number;
  /** Whether its text is kept out of the rules because they have been edited there. */
  isLeftOut: boolean;
  /** What reading it is likely to cost. */
  usd: number;
  /** Whether that is at another model's price. */
  guessedCalls?: number;
}

export interface RulebookView {
  /** What was read offline. */
  receipt: string;
  pages: PageView[];
  /** The model that would read the pages, and then its fallback. Empty if there is none. */
  readers: string[];
  isReading: boolean;
  /** Why the reading is waiting for the provider, or empty. */
  delay: string;
  /** Whether the pages' text is in the rules, or else why not. */
  use: 'used' | 'waiting' | 'edited' | 'too-long';
  /** Whether pages that were added stand in the rules beside other text, which they could replace. */
  sharesRules: boolean;
}

const NEEDS: Record<Need, string> = {
  photo: 'photographed',
  scan: 'no text',
  junk: 'text that came out wrong',
  picture: 'pictures',
  layout: 'a busy layout',
  none: 'asked for',
};

/** Whether the page seems to need no model, and nobody has asked for one to read it. */
function isOptional(page: PageView): boolean {
  return page.state === 'unread' && !isNeeded(page);
}

/** The pages that the reading's progress is counted in. */
export function wantedPages({ pages }: RulebookView): PageView[] {
  return pages.filter((page) => !isOptional(page));
}

/** The pages that "Read all" would send. */
export function allUnread({ pages }: RulebookView): PageView[] {
  return pages.filter(({ state }) => state === 'unread' || state === 'failed');
}

/** The pages that "Read pages" would send. */
export function toRead(view: RulebookView): PageView[] {
  return allUnread(view).filter((page) => !isOptional(page));
}

/** A few words beside a page's label. */
export function describeState(page: PageView): string {
  const { state, text, failure } = page;
  if (state === 'reading') return 'being read';
  if (failure) return 'could not be read';
  if (state === 'unread') return isOptional(page) ? 'only its words were taken' : 'not read yet';
  if (page.isLeftOut) return 'not in the rules';
  const gaps = countUnreadable(text);
  return gaps > 0 ? `${gaps} ${UNREADABLE}` : text ? 'read' : 'holds no rules';
}

/** Such as "pages 1, 4", or "page 2, picture 1". */
export function namePages(pages: PageView[]): string {
  const labels = pages.map(({ label }) => label.toLowerCase());
  const [noun] = labels[0]?.split(' ') ?? [];
  if (labels.length === 1 || !labels.every((label) => label.startsWith(`${noun} `))) return listSome(labels, 20);
  const numbers = labels.map((label) => label.replace(`${noun} `, ''));
  return `${noun}s ${listSome(numbers, 20)}`;
}

export function countPages(pages: PageView[]): string {
  return plural(pages.length, pages.every(({ kind }) => kind === 'picture') ? 'picture' : 'page');
}

/** Names a model and its fallback, if it has one. */
export function describeRecipients([model, fallback]: string[]): string {
  return `${model}${fallback ? ` (or to ${fallback}, if that is down)` : ''}`;
}

/** What reading these would cost, and who would get them. */
export function describePrice({ readers }: RulebookView, pages: PageView[]): string {
  if (readers.length === 0) return 'No model is set up to read with.';
  const usd = pages.reduce((sum, page) => sum + page.usd, 0);
  const cost = usd === 0 ? 'nothing from the budget' : describeCost({ usd, guessedCalls: pages[0]?.guessedCalls });
  const them = pages.length === 1 ? 'it' : 'them';
  return `Reading sends ${them} to ${describeRecipients(readers)}, and costs ${cost}.`;
}

/** Which pages need reading, what that costs and who gets them. Empty if there is nothing to offer. */
export function describeOffer(view: RulebookView): string {
  const pages = toRead(view);
  if (pages.length === 0 || view.isReading) return '';
  const groups = Object.entries(NEEDS).flatMap(([need, why]) => {
    const some = pages.filter((page) => page.need === need);
    if (some.length === 0) return [];
    return some.every(({ kind }) => kind === 'page') ? `${namePages(some)} (${why})` : namePages(some);
  });
  return `A model can read ${groups.join('; ')}. ${describePrice(view, pages)}`;
}

/** The offer to read the pages that seem to need no model as well, with its button's label. */
export function offerOfAll(view: RulebookView): { terms: string; label: string } | undefined {
  const pages = allUnread(view);
  if (view.isReading || view.readers.length === 0 || !pages.some(isOptional)) return undefined;
  const which = pages.length === 1 ? namePages(pages) : `all ${countPages(pages)}`;
  const left = pages.length > 1 && pages.length < view.pages.length ? ' that are left' : '';
  return {
    terms: `A diagram can go unnoticed, so you can also have ${which}${left} read. ${describePrice(view, pages)}`,
    label: `Read ${which}`,
  };
}

const USES: Record<RulebookView['use'], string> = {
  used: 'The text is in the rules.',
  waiting: 'The text goes into the rules once every page is read.',
  edited: 'The rules have been edited, so some of this text is not in them.',
  'too-long': `The text is over the limit of ${formatNumber(LIMITS.rules)} characters, so it was not put in the rules. Shorten some pages.`,
};

/** How far the reading has come, and what went wrong. Empty until it has begun. */
export function describeReading(view: RulebookView): string {
  const { isReading, delay, use } = view;
  const pages = wantedPages(view);
  const read = pages.filter(({ state }) => state === 'read');
  const progress = `${read.length} of ${countPages(pages)} read.`;
  if (isReading) return `Reading: ${progress} ${delay}`.trim();
  const failed = pages.filter(({ failure }) => failure);
  if (read.length + failed.length === 0) return '';
  const failures = [...new Set(failed.map(({ failure }) => failure))].map(
    (failure) => `Could not read ${namePages(failed.filter((page) => page.failure === failure))}. ${failure}`,
  );
  const gaps = pages.filter(({ text }) => countUnreadable(text) > 0);
  const unsure = gaps.length > 0 && `Check ${namePages(gaps)}, where something is marked ${UNREADABLE}.`;
  const isEmpty = use === 'waiting' && pages.every(({ text }) => text === '');
  const outcome = isEmpty ? 'No rules were found, so nothing was changed.' : USES[use];
  return [progress, read.length > 0 && outcome, ...failures, unsure].filter(Boolean).join(' ');
}
