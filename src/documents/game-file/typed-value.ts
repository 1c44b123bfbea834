// One text field of a game file, read as the person who typed it meant it.
import { UserError } from '../../game/errors.ts';
import { clip, nameKey } from '../../game/text.ts';

const PROSE = ['rules', 'description', 'instruction'];
const TEXT = [...PROSE, 'name', 'type', 'marker', 'owner', 'looks', 'colour', 'color'];
const OTHER_FIELDS = ['piecemind', 'settings', 'piece_types', 'sides', 'pieces', 'model', 'count'];

/** What opens a YAML block: "|", ">-" or "|2 # a comment". */
export const BLOCK_HEADER = /^[|>][-+\d]{0,2}(?:[ \t]+#.*)?[ \t]*$/;
/** A string in YAML's double or single quotes, with its escapes: "a \"b\"" or 'it''s'. */
export const QUOTED = `"[^"\\\\]*(?:\\\\[^][^"\\\\]*)*"|'[^']*(?:''[^']*)*'`;
/** One quoted string, followed by nothing but comments. */
const WHOLLY_QUOTED = new RegExp(String.raw`^(?:${QUOTED})(?:\s+#[^\n]*(?![^\n]))*\s*$`);
/** A # with a space on each side, as in "scout # fast". The one in "piece #2" is text. */
const COMMENT = /(?<![^ \t])#+(?:\s|$)/;
/** The start of a list item or a table row: "- ", "2.1) ", "(a) ", "iv. " or "|". */
const ITEM = /^(?:[-*+•–]\s|\(?(?:\d+(?:\.\d+)*|[a-z]|[ivx]+)[.)]\s|\d+[.．、](?![\d\s]|$)|\|)/i;

/** Shared while one file is read: the aliases that it uses, and notes on the lines that could be read in two ways. */
export interface ReadState {
  aliases: Set<string>;
  notes: string[];
}

/** "Piece Types" and "pieceTypes" both mean piece_types. */
export function fieldName(key: string): string {
  return nameKey(key.replace(/([a-z])([A-Z])/g, '$1_$2')).replace(/[ -]/g, '_');
}

export function holdsText(field: string): boolean {
  return TEXT.includes(field);
}

export function mistakeOn(line: number, field: string, message: string): UserError {
  return new UserError(`Line ${line} of the game file, ${clip(field, 80)}: ${message}`);
}

/**
 * The anchor and tag that open a value, as in "&pawn !!str ". A tag that YAML lacks is taken for text, and so is an
 * unused anchor that does not look like a name.
 */
export function anchorAndTagOf(value: string, field: string, line: number, { aliases, notes }: ReadState): string {
  const [marks = ''] = /^(?:(?:&\S+|!!(?:str|int|float|bool|null))(?:[ \t]+|$)){1,2}/.exec(value) ?? [];
  const anchor = /&(\S+)/.exec(marks)?.[1];
  const rest = value.slice(marks.length);
  if (!anchor || aliases.has(anchor) || BLOCK_HEADER.test(rest) || WHOLLY_QUOTED.test(rest)) return marks;
  if (!/^[a-z][\w-]*$/i.test(anchor)) return '';
  const doubt =
    'Its first word starts with &, so it was left out as a YAML anchor. To keep it, put the text in quotes.';
  notes.push(mistakeOn(line, field, doubt).message);
  return marks;
}

/** Whether YAML's own reading stands: the value is quoted, an alias, empty, or a list where text belongs. */
function isYaml(whole: string, first: string): boolean {
  if (/^["']/.test(first)) return WHOLLY_QUOTED.test(whole) || /^"[^"]*$/.test(first);
  const bare = whole.replace(/(?<=\s)#.*/g, '').trim();
  if (/^\*[\w-]+$/.test(bare)) return true;
  return /^(?:\[[\s\S]*\]|\{[\s\S]*\})$/.test(bare) || (/^(?:~|null)$/.test(bare) && !/\s#\d/.test(whole));
}

/**
 * Whether the line breaks are meant, as in a list, and are not mere wrapping. Wrapped prose can have a line that starts
 * with "5. " by chance, but then the line above ends in mid-sentence. A lone "A. " is somebody's initial.
 */
function isLaidOut(rows: string[]): boolean {
  if (rows.some((row) => /^[^:.]{1,30}:(?:[ \t]|$)/.test(row))) return true;
  const items = rows.flatMap((row, at) => (ITEM.test(row) ? [at] : []));
  if (items.length === 1 && /^[A-Z]\./.test(rows[items[0] ?? 0] ?? '')) return false;
  const starts = items.map((at) => /^\d+|^./.exec(rows[at] ?? '')?.[0] ?? '');
  const follows = (start: string, at: number): boolean =>
    /\d/.test(start) ? Number(start) - 1 === Number(starts[at - 1]) : at > 0 && !/\d/.test(starts[at - 1] ?? '');
  return starts.some(follows) || items.some((at) => /(?:^|[.!?:。])$/.test(rows[at - 1] ?? ''));
}

/** Whether the text holds what looks like another field, indented too far or run on. That must not pass for text. */
function hidesField(field: string, rows: string[]): boolean {
  const isField = (key = ''): boolean => [...TEXT, ...OTHER_FIELDS].includes(fieldName(key));
  const isProse = PROSE.includes(field);
  return rows.some((row, at) => {
    const key = at > 0 ? /^(?:- +)?([\w -]{1,30}):(?:\s|$)/.exec(row)?.[1] : undefined;
    if (key && (!isProse || isField(key))) return true;
    return field !== 'rules' && [...row.matchAll(/\b([a-z_]{4,11}):\s/g)].some(([, word]) => isField(word));
  });
}

/**
 * The text of a field, or undefined if its value is best left to YAML. `lines` are the rest of the field's own line,
 * which is number `line`, and the lines that are indented under it.
 */
export function typedText(field: string, lines: string[], line: number, { notes }: ReadState): string | undefined {
  const startsBelow = lines.slice(1).some((row) => /^\s*[^\s#]/.test(row));
  // On a line of its own, "#word" is a field or a remark that was commented out.
  const isComment = (row: string, at: number): boolean => (at > 0 || startsBelow) && /^\s*#(?!\d)/.test(row);
  const kept = lines.map((row, at) => (isComment(row, at) ? '' : (row.split(COMMENT)[0] ?? '').trimEnd()));
  const [from, to] = [kept.findIndex(Boolean), kept.findLastIndex(Boolean) + 1];
  if (from < 0 || isYaml(lines.slice(from).join('\n').trim(), lines[from]?.trim() ?? '')) return undefined;
  const rows = kept.slice(from, to).map((row) => row.trim());
  if (from > 0 && !PROSE.includes(field) && /^- |:\s/.test(rows[0] ?? '')) return undefined;
  if (hidesField(field, rows)) return undefined;
  const between = lines.findIndex((row, at) => at > from && at < to && isComment(row, at));
  if (between >= 0) {
    const advice = `This line starts with #, so it may be text or a comment. Write "${field}: |" above the text to keep every line, or take the line out.`;
    throw mistakeOn(line + between, field, advice);
  }
  const doubtful = rows.findIndex((row) => /(?<![^ \t])#(?!\d)/.test(row));
  if (doubtful >= 0) {
    const doubt = 'The words from # on were read as text. If they are a comment, put a space after the #.';
    notes.push(mistakeOn(line + from + doubtful, field, doubt).message);
  }
  if (!PROSE.includes(field) || !isLaidOut(rows)) {
    return rows.join('\n').replace(/\n+/g, (breaks) => breaks.slice(1) || ' ');
  }
  const margin = kept.slice(1).reduce((least, row) => (row ? Math.min(least, row.search(/\S/)) : least), Infinity);
  return kept.map((row, at) => (at > 0 ? row.slice(margin) : row)).join('\n');
}
