// What differs between two texts, for a person to read.
import { clip, oneLine, plural } from '../text.ts';
import { matchTexts } from './matches.ts';

/** Text that both have, and then text that only the first has (`removed`) or only the second (`added`). */
export interface Difference {
  same: string;
  removed: string;
  added: string;
}

/** How many characters are shown on each side of a difference. */
const CONTEXT = 50;

const sizeOf = ({ removed, added }: Difference): number => Math.max(removed.length, added.length);

/** Keeps the ends of a long stretch that touch a difference, in whole words where it has spaces. */
function shorten(same: string, { isFirst, isLast }: { isFirst: boolean; isLast: boolean }): string {
  if (same.length <= CONTEXT * 3) return same;
  const head = isFirst ? '' : same.slice(0, CONTEXT).replace(/(?<=\S)\s+\S*$/, '');
  const tail = isLast ? '' : same.slice(-CONTEXT).replace(/^\S*\s+(?=\S)/, '');
  return [head && `${head} …`, tail && `… ${tail}`].filter(Boolean).join('\n\n').toWellFormed();
}

/** The last entry holds only the text after the last difference. There is none if only the spacing differs. */
export function differencesOf(before: string, after: string): Difference[] {
  const found: Difference[] = [];
  let [a, b, same] = [0, 0, ''];
  for (const match of [...matchTexts(before, after), { a: before.length, b: after.length, length: 0 }]) {
    const [removed, added] = [before.slice(a, match.a), after.slice(b, match.b)];
    // The spaces on each side of a changed word are no part of the change.
    const lead = Number(removed.startsWith(' ') && added.startsWith(' '));
    const trail = Number(removed.slice(lead).endsWith(' ') && added.slice(lead).endsWith(' '));
    const inner = (gap: string): string => gap.slice(lead, gap.length - trail);
    const next = { same: same + ' '.repeat(lead), removed: inner(removed), added: inner(added) };
    const last = found.at(-1);
    same = '';
    if (!(removed + added).trim()) same = next.same + next.added;
    // A word that two unlike passages share by chance would cut them into pieces that nobody can read.
    else if (last && next.same.length < Math.min(sizeOf(last), sizeOf(next))) {
      last.removed += next.same + next.removed;
      last.added += next.same + next.added;
    } else found.push(next);
    [a, b] = [match.a + match.length, match.b + match.length];
    same += after.slice(match.b - trail, b);
  }
  if (found.length === 0) return [];
  return [...found, { same, removed: '', added: '' }].map((each, at) => ({
    ...each,
    same: shorten(each.same, { isFirst: at === 0, isLast: at === found.length }),
  }));
}

/** One line, such as: “one” became “two”, and 3 more changes. */
export function describeChange(before: string, after: string): string {
  const [first, ...others] = differencesOf(before, after).filter((each) => sizeOf(each) > 0);
  if (!first) return 'No word changed';
  const [removed, added] = [first.removed, first.added].map((text) => text.trim() && `“${clip(oneLine(text), 50)}”`);
  const gist = removed && added ? `${removed} became ${added}` : added ? `Added ${added}` : `Removed ${removed}`;
  return others.length > 0 ? `${gist}, and ${plural(others.length, 'more change')}` : gist;
}
