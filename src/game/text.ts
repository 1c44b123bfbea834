import { UserError } from './errors.ts';
import { LIMITS } from './limits.ts';

export function countCharacters(text: string): number {
  let count = 0;
  for (const _ of text) count++;
  return count;
}

export function formatNumber(value: number): string {
  return value.toLocaleString('en-US');
}

export function plural(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** Shortens to `max` UTF-16 units, ellipsis included, without splitting a surrogate pair. */
export function clip(text: string, max: number): string {
  if (text.length <= max) return text;
  return `${text.slice(0, max - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, ' ').trim();
}

/** Joins the parts that are not blank. */
export function joinParts(parts: string[], gap = '\n\n'): string {
  return parts
    .map((part) => part.trim())
    .filter(Boolean)
    .join(gap);
}

/** Like `oneLine`, but it marks where the lines ended. */
export function inOneLine(text: string): string {
  return text.split('\n').map(oneLine).filter(Boolean).join(' / ');
}

/** "a, b and 3 more". */
export function listSome(names: string[], most: number): string {
  if (names.length <= most) return names.join(', ');
  return `${names.slice(0, most).join(', ')} and ${names.length - most} more`;
}

export function listNames(things: { name: string }[], most: number): string {
  const names = things.map(({ name }) => name);
  return listSome(names, most);
}

/** The next step for a name that was not found, with no full stop. `none` is said if there is nothing to choose. */
export function chooseFrom(things: { name: string }[], none: string): string {
  return things.length > 0 ? `Choose from: ${listNames(things, 12)}` : none;
}

/** Makes text well-formed Unicode, with Unix line ends and no control characters. */
export function cleanText(text: string): string {
  return text
    .toWellFormed()
    .replace(/\r\n?|[\v\f\u0085\u2028\u2029]/g, '\n')
    .replace(/[^\P{Cc}\n\t]|\ufeff/gu, '')
    .trim();
}

/** A key for comparing names without regard to letter case, spacing, or the Unicode form of a letter. */
export function spellingKey(name: string): string {
  return oneLine(name.normalize('NFKC')).toUpperCase().toLowerCase();
}

/** Two names are the same name when their keys are equal. What cannot be seen makes no difference. */
export function nameKey(name: string): string {
  return spellingKey(name.replace(/\p{Default_Ignorable_Code_Point}/gu, '').replaceAll('\u2800', ' '));
}

/** An old database may hold two names that differ only in what cannot be seen. Each is still found by its own spelling. */
export function findByName<T extends { name: string }>(
  things: T[],
  name: string,
  shorten = (whole: string): string => whole,
): T | undefined {
  const by = (key: (name: string) => string): T | undefined => {
    const wanted = key(shorten(name));
    return things.find((thing) => key(shorten(thing.name)) === wanted);
  };
  return by(spellingKey) ?? by(nameKey);
}

/** The letters and digits of a player's name, which is how it appears in a URL. */
export function playerHandle(name: string): string {
  return name.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}]|\p{Variation_Selector}/gu, '') || 'Player';
}

export const TEXT_FIELDS = {
  gameName: { label: 'game name', max: LIMITS.name, line: true },
  typeName: { label: 'piece type name', max: LIMITS.name, line: true },
  pieceName: { label: 'piece name', max: LIMITS.name, line: true },
  playerName: { label: 'player name', max: LIMITS.playerName, line: true },
  marker: { label: 'marker', max: LIMITS.marker, line: true },
  pin: { label: 'description of where it stands', max: LIMITS.marker, line: true },
  sideName: { label: 'side name', max: LIMITS.name, line: true },
  looks: { label: "description of the side's looks", max: LIMITS.marker, line: true },
  rules: { label: 'rules text', max: LIMITS.rules, line: false },
  description: { label: 'description', max: LIMITS.description, line: false },
  instruction: { label: 'instruction', max: LIMITS.instruction, line: false },
  note: { label: 'note', max: LIMITS.note, line: false },
  ruling: { label: 'ruling', max: LIMITS.ruling, line: false },
  answer: { label: 'answer', max: LIMITS.ruling, line: true },
  reason: { label: 'reason', max: LIMITS.reason, line: false },
} as const;

export type TextField = keyof typeof TEXT_FIELDS;

/**
 * Puts a name on one line, and drops marks that would show its letters in another order. A name that cannot be seen is
 * empty.
 */
export function cleanName(typed: string): string {
  const name = oneLine(cleanText(typed).replace(/[\u202a-\u202e\u2066-\u2069]/g, ''));
  return nameKey(name) ? name : '';
}

/** Cleans what a person typed, and refuses it rather than shorten it. */
export function optionalText(field: TextField, typed: string | null | undefined): string {
  const { label, max, line } = TEXT_FIELDS[field];
  const text = line ? cleanName(typed ?? '') : cleanText(typed ?? '');
  const length = countCharacters(text);
  if (length > max) {
    throw new UserError(
      `The ${label} has ${formatNumber(length)} characters and the limit is ${formatNumber(max)}. Shorten it and try again.`,
      'too-large',
    );
  }
  return text;
}

export function requiredText(field: TextField, typed: string | null | undefined): string {
  const text = optionalText(field, typed);
  if (!text) throw new UserError(`The ${TEXT_FIELDS[field].label} is empty. Fill it in and try again.`);
  return text;
}

/** A wait, rounded up so that a countdown changes seldom: "5 s", "40 s", "3 minutes" or "2 hours". */
export function describeWait(ms: number): string {
  const seconds = Math.max(1, ms / 1000);
  const step = seconds > 20 ? 10 : 5;
  if (seconds <= 90) return `${Math.ceil(seconds / step) * step} s`;
  return seconds <= 5400 ? plural(Math.ceil(seconds / 60), 'minute') : plural(Math.ceil(seconds / 3600), 'hour');
}
