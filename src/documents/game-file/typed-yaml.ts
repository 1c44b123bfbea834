// People type a game file as a form, not as YAML. This puts in the quotes and plain indents that YAML needs to read
// it as they meant. Every line keeps its number.
import {
  anchorAndTagOf,
  BLOCK_HEADER,
  fieldName,
  holdsText,
  mistakeOn,
  QUOTED,
  type ReadState,
  typedText,
} from './typed-value.ts';

/** A line's indent and list dashes, such as "  - ". */
const LEAD = /^[\s\u200b]*(?:-\s+)*/;
/** A field's name and colon, such as `piece types: ` or `"name": `. */
const FIELD = /^(["']?)([a-z][\w -]{0,40})\1\s?:(?:\s+|$)/i;
/** A value that starts with { or [, perhaps after "--- " or an anchor. */
const OPENS_BRACKETS = /^(?:---\s+)?(?:&\S+\s+)?[[{]/;
/**
 * The tokens that matter inside brackets, in order: curly quotes (“name”:), a quoted string, a comment, a field with an
 * unquoted value (name: red pawn), and an odd space such as a no-break one.
 */
const IN_BRACKETS = new RegExp(
  [
    String.raw`(?<curly>(?<=["”]\s{0,9}:\s{0,9})[“”„‘]|[“”„‘][\w ]{1,40}[“”’"]\s?:)`,
    String.raw`(?<![\p{L}\p{N}])(?:${QUOTED})`,
    String.raw`(?<!\S)#.*`,
    String.raw`(?<key>\b[a-zA-Z][\w -]{0,40}):[^\S\n]+(?<value>(?:&\S+ +|!!\w+ +)*(?![\s"'[{]|&\S+ +["'[{]|!!\w+ +["'[{])(?:(?! #+\s)[^,[\]{}\n])+)`,
    String.raw`(?<odd>[^\S\n\t ]|\u200b)`,
  ].join('|'),
  'gu',
);
const CURLY =
  'It has curly quotes, which word processors put in. Change them to straight ones (") in a plain text editor.';

/**
 * Turns an indent into plain spaces. A tab goes to the next even column, which lines it up with the text after "- ".
 */
function plainSpaces(lead: string): string {
  if (!/[^ -]/.test(lead)) return lead;
  let plain = '';
  for (const character of lead.replaceAll('\u200b', '')) {
    if (character === '\t' || character === '\u3000') plain += plain.length % 2 ? ' ' : '  ';
    else plain += character === '-' ? '-' : ' ';
  }
  return plain;
}

const plainIndent = (line: string): string => line.replace(/^[\s\u200b]+/, plainSpaces);
const spacesIn = (line: string): number => line.search(/[^ ]|$/);

/**
 * Makes indents plain, except on lines already indented past `column`: there, an odd space may be part of quoted text.
 */
function indentedPast(column: number, lines: string[]): string[] {
  return lines.map((line) => (spacesIn(line) > column ? line : plainIndent(line)));
}

/** Where the lines that are indented under the field at `column` end. */
function endOfValue(lines: string[], from: number, column: number): number {
  let end = from;
  while (end < lines.length && (!lines[end]?.trim() || spacesIn(plainIndent(lines[end] ?? '')) > column)) end++;
  return end;
}

/** Past the margin of a `|` block, a tab or a no-break space is part of the text. */
function blockLines(lines: string[], column: number, header: string): string[] {
  const stated = Number(/^.[-+]?(\d)/.exec(header)?.[1]);
  const margin = stated ? column + stated : spacesIn(lines.find((line) => line.trim()) ?? '');
  return lines.map((line) => {
    if (margin > column && spacesIn(line) >= margin) return line;
    return line.trim() ? plainIndent(line) : '';
  });
}

/**
 * Quotes the unquoted text in JSON, or in YAML's `{ }` and `[ ]`. `first` is the number of the line that it starts on.
 */
function bracketed(text: string, first: number, state: ReadState): string {
  let [line, counted, copied, result] = [first, 0, 0, ''];
  for (const { 0: found, index, groups = {} } of text.matchAll(IN_BRACKETS)) {
    for (; counted < index; counted++) if (text[counted] === '\n') line++;
    const { curly, key = '', value = '', odd } = groups;
    if (curly) throw mistakeOn(line, 'quotes', CURLY);
    const [field, end] = [fieldName(key), index + found.length];
    let written = odd ? ' ' : found;
    // A value that is wrapped, or that runs into the next field, is left to YAML.
    if (holdsText(field) && /^\s*(?:[,\]}]|#)/.test(text.slice(end, end + 200)) && !/:\s/.test(value)) {
      const marks = anchorAndTagOf(value, field, line, state);
      const typed = typedText(field, [value.slice(marks.length)], line, state);
      if (typed !== undefined) written = `${key}: ${marks}${JSON.stringify(typed)}${/\s$/.test(value) ? ' ' : ''}`;
    } else if (key) written = `${key}: ${value}`;
    result += text.slice(copied, index) + written;
    copied = end;
  }
  return result + text.slice(copied);
}

/** The index of the line after the brackets that open on line `from`. A closing bracket may have no indent. */
function endOfBrackets(lines: string[], from: number, column: number): number {
  let end = endOfValue(lines, from + 1, column);
  while (/^\s*[\]}#]/.test(lines[end] ?? '')) end = endOfValue(lines, end + 1, column);
  return end;
}

function textLines(field: string, lines: string[], column: number, line: number, state: ReadState): string[] {
  const [own = '', ...under] = lines;
  const marks = anchorAndTagOf(own, field, line, state);
  const rows = [own.slice(marks.length), ...under.map(plainIndent)];
  const opening = rows.findIndex((row) => /^\s*[^\s#]/.test(row));
  const header = rows[opening]?.trim() ?? '';
  // With nothing under it, ">5" is text and opens no block.
  const isNumber = /^.[-+]?\d/.test(header) && !under.some((row) => row.trim());
  if (BLOCK_HEADER.test(header) && !isNumber) {
    return [own, ...rows.slice(1, opening + 1), ...blockLines(under.slice(opening), column, header)];
  }
  const typed = /^(?:&[a-z]|!!str)/i.test(header) && opening > 0 ? undefined : typedText(field, rows, line, state);
  if (typed === undefined) return [own, ...(/^["']/.test(own) ? indentedPast(column, under) : rows.slice(1))];
  return [`${marks && `${marks.trim()} `}${JSON.stringify(typed)}`, ...under.map(() => '')];
}

/** The file as valid YAML, with notes on the places that could be read in two ways. */
export function asTyped(text: string): { yaml: string; notes: string[] } {
  // Values that are an alias, as in "description: *pawn".
  const aliases = [...text.matchAll(/(?<=:\s{1,80})\*([^\s,[\]{}]+)(?=[ \t]*(?:[,\]}#]|$))/gm)];
  const state: ReadState = { aliases: new Set(aliases.map(([, name = '']) => name)), notes: [] };
  const lines = text.split('\n');
  const written: string[] = [];
  let outer = -1;
  for (let at = 0; at < lines.length; ) {
    const line = lines[at] ?? '';
    const [typedLead = ''] = LEAD.exec(line) ?? [];
    const lead = plainSpaces(typedLead);
    const [label = '', quote = '', key = ''] = FIELD.exec(line.slice(typedLead.length)) ?? [];
    const head = label ? `${lead}${quote}${key}${quote}: ` : lead;
    const value = line.slice(typedLead.length + label.length);
    if (label) outer = lead.length;
    else if (lead.includes('-')) outer = lead.lastIndexOf('-');
    let end = at + 1;
    let rows = [value];
    if (holdsText(fieldName(key)) || (label && BLOCK_HEADER.test(value))) {
      end = endOfValue(lines, end, outer);
      rows = textLines(fieldName(key), [value, ...lines.slice(at + 1, end)], outer, at + 1, state);
    } else if (OPENS_BRACKETS.test(value)) {
      end = endOfBrackets(lines, at, outer);
      rows = [bracketed([value, ...indentedPast(outer, lines.slice(at + 1, end))].join('\n'), at + 1, state)];
    } else if (/^[“”„‘][\w ]+[“”’]\s?:/.test(value)) throw mistakeOn(at + 1, 'quotes', CURLY);
    written.push(head + rows.join('\n'));
    at = end;
  }
  return { yaml: written.join('\n'), notes: state.notes };
}
