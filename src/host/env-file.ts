// The text of `.env`, read as a person meant it, and written so that it reads back the same. No I/O.
import { UserError } from '../game/errors.ts';

export interface Entry {
  /** In capitals, however it was typed. */
  name: string;
  value: string;
  quoted: boolean;
  /** Its first and last lines, counted from 1. */
  line: number;
  lastLine: number;
}

/** What could not be used. `text` follows "line 3", and never holds a value, which may be a secret. */
export interface Remark {
  line: number;
  text: string;
}

interface Value {
  value: string;
  quoted: boolean;
  moreLines?: number;
  doubt?: string;
}

/** Also as a shell, cmd, PowerShell or a Compose file would have it. */
const ASSIGNMENT = /^(?:export\s+|set\s+|\$env:|-\s+)?([a-z_][\w.-]*)\s*[=:＝：](.*)$/is;
/** Word processors curl quotes as they are typed. */
const CLOSERS: Record<string, string> = { '"': '"”', "'": "'’", '`': '`', '“': '”“"', '‘': "’‘'" };
const ONLY_COMMENT = /^\s*(#|$)/;

/** A known name may have a part that varies, written as in `PIECEMIND_<NAME>_TOKEN`. */
export function knownAs(name: string, known: readonly string[]): string | undefined {
  return known.find((each) => new RegExp(`^${each.replace(/<\w+>/g, '\\w+')}$`).test(name));
}

/** The known name that shares most pairs of letters with this one, if any comes close. */
function nearestName(name: string, known: readonly string[]): string | undefined {
  const pairsOf = (text: string): Set<string> => {
    const padded = `_${text.replace(/^PIECEMIND_?/, '').replace(/\W/g, '_')}_`;
    return new Set([...padded.slice(1)].map((letter, at) => padded[at] + letter));
  };
  const typed = pairsOf(name);
  const scored = known.map((each) => {
    const pairs = pairsOf(each);
    return { each, score: (2 * [...typed].filter((pair) => pairs.has(pair)).length) / (typed.size + pairs.size) };
  });
  return scored.toSorted((a, b) => b.score - a.score).find(({ score }) => score >= 0.4)?.each;
}

function splitLine(line: string): { name: string; rest: string } | undefined {
  const bare = line.replace(/^[\s\p{Cf}]+/u, '').replace(/^set\s+"(\w+=.*)"\s*$/i, '$1');
  const [, name, rest = ''] = ASSIGNMENT.exec(bare) ?? [];
  return name ? { name: name.toUpperCase(), rest } : undefined;
}

function placesOf(characters: string, text: string): number[] {
  return [...text.matchAll(new RegExp(`[${characters}]`, 'g'))].map(({ index }) => index);
}

/** In a path or a password, a backslash before an n is only a backslash. */
function unescaped(name: string, text: string): string {
  const plain = text.replaceAll('\\"', '"');
  return /_(DIR|PASSWORD)$/.test(name) || /^([a-z]:|\.*)\\/i.test(text) ? plain : plain.replaceAll('\\n', '\n');
}

/** `following` are the lines over which a quoted value may run on. */
function readValue(name: string, rest: string, following: () => string[]): Value {
  const typed = rest.trim();
  const opener = typed.charAt(0);
  const closers = CLOSERS[opener];
  const bare = rest.replace(/\s#.*/s, '').trim();
  if (!closers) {
    const looksLikeValue = bare === '' && /^#\S/.test(typed);
    const doubt = 'has only a comment, because of the space before its #. If that is the value, put it in quotes.';
    return { value: bare, quoted: false, ...(looksLikeValue && { doubt }) };
  }
  const inside = (text: string): Value => ({ value: opener === '"' ? unescaped(name, text) : text, quoted: true });
  const body = rest.trimStart().slice(1);
  const places = placesOf(closers, body);
  const end = places.find((at) => ONLY_COMMENT.test(body.slice(at + 1)));
  if (end !== undefined) return inside(body.slice(0, end));
  if (places.length > 0)
    return { ...inside(body.slice(0, places[0])), doubt: 'has text after its closing quote, which is left out.' };
  const lines = following();
  const last = lines.findIndex((line) => placesOf(closers, line).length > 0);
  const closing = lines[last] ?? '';
  const [at] = placesOf(closers, closing);
  if (at !== undefined && ONLY_COMMENT.test(closing.slice(at + 1)))
    return { ...inside([body, ...lines.slice(0, last), closing.slice(0, at)].join('\n')), moreLines: last + 1 };
  // Dropping the line could switch a password off.
  return { value: bare, quoted: false, doubt: 'opens a quote and never closes it, so the quote is part of the value.' };
}

/** For a value from `docker run --env-file`, which passes the quotes on. */
export function withoutQuotes(value: string): string {
  const read = readValue('_DIR', value, () => []);
  return read.quoted && !read.doubt ? read.value : value;
}

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** Of two entries with one name, the later counts. Entries with unknown names are there too, each with a remark. */
export function parseEnvFile(text: string, known: readonly string[]): { entries: Entry[]; remarks: Remark[] } {
  const lines = linesOf(text);
  const entries: Entry[] = [];
  const remarks: Remark[] = [];
  for (let line = 1; line <= lines.length; line++) {
    const typed = lines[line - 1] ?? '';
    if (/^[\s\p{Cf}]*(#|$)/u.test(typed)) continue;
    const remark = (text: string): number => remarks.push({ line, text });
    const parts = splitLine(typed);
    if (!parts) {
      const meant = nearestName(/\w+/.exec(typed.replace(/^\s*(export|setx?)\s/i, ''))?.[0].toUpperCase() ?? '', known);
      remark(`is not used: write it as ${meant ?? 'NAME'}=value, or start it with # if it is a comment.`);
      continue;
    }
    const { name, rest } = parts;
    // A quote that was left open must not swallow the settings below it.
    const following = (): string[] => {
      const next = lines.findIndex((each, at) => at >= line && knownAs(splitLine(each)?.name ?? '', known));
      return lines.slice(line, next < 0 ? undefined : next);
    };
    const { value, quoted, moreLines = 0, doubt } = readValue(name, rest, following);
    const earlier = entries.findLast((entry) => entry.name === name);
    if (!knownAs(name, known)) {
      // The name is not repeated, since a key that was pasted on a line of its own can look like one.
      const meant = nearestName(name, known);
      remark(`is not used: no setting has that name.${meant ? ` The nearest is ${meant}.` : ''}`);
    } else {
      if (doubt) remark(`(${name}) ${doubt}`);
      if (earlier?.value && earlier.value !== value)
        remark(`sets ${name} again, so line ${earlier.line} is not used. Remove one of them.`);
    }
    entries.push({ name, value, quoted, line, lastLine: line + moreLines });
    line += moreLines;
  }
  return { entries, remarks };
}

/** Sets a known name where the file has it already, or else at the end. Every other line stays as it is. */
export function withSetting(text: string, name: string, value: string, known: readonly string[]): string {
  const quotes = /^[\w@%+=:,./-]*$/.test(value) ? [''] : ["'", '"', '`'];
  const written = quotes
    .map((quote) => `${name}=${quote}${value}${quote}`)
    .find((line) => {
      const { entries, remarks } = parseEnvFile(line, known);
      return remarks.length === 0 && entries[0]?.value === value && linesOf(line).length === 1;
    });
  if (!written) throw new UserError(`That ${name} cannot be written to .env: set it in the environment instead.`);
  const lines = linesOf(text);
  if (lines.at(-1) === '') lines.pop();
  const own = parseEnvFile(text, known).entries.filter((entry) => entry.name === name);
  for (const { line, lastLine } of own.toReversed()) lines.splice(line - 1, lastLine - line + 1, written);
  return `${(own.length > 0 ? lines : [...lines, written]).join('\n')}\n`;
}
