import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isPair,
  isScalar,
  Lexer,
  LineCounter,
  parseDocument,
  type Scalar,
  visit,
} from 'yaml';
import { UserError } from '../../game/errors.ts';
import { clip, plural } from '../../game/text.ts';
import { fieldName, holdsText, mistakeOn } from './typed-value.ts';
import { asTyped } from './typed-yaml.ts';

export type Path = PropertyKey[];
export type Mistake = [path: Path, advice: string];

const MOST_NOTES = 2;
const SECOND_DOCUMENT = 'A second document starts here. Keep one game in a file, and take out or indent the --- line.';

/** These two limits bound the memory that parsing takes. Both are far more than any valid game needs. */
const LONGEST_TEXT = 4 * 1024 * 1024;
const MOST_TOKENS = 50_000;

function requireSaneSize(text: string): void {
  let tokens = 0;
  if (text.length <= LONGEST_TEXT) for (const _ of new Lexer().lex(text)) if (++tokens > MOST_TOKENS) break;
  if (text.length > LONGEST_TEXT || tokens > MOST_TOKENS) {
    throw new UserError('That file holds far more than any game can. Check that it is the right one.', 'too-large');
  }
}

/** Strips the code fence from a file that was copied out of a chat. Its lines keep their numbers. */
function unfenced(text: string): string {
  const opened = /^\s*```/.test(text) && text.trimEnd().endsWith('\n```');
  return opened ? text.trimEnd().slice(0, -3).replace(/```.*/, '') : text;
}

/**
 * Whether YAML would drop part of a value, as a tag ("!Kung") or a comment ("piece #2"). `asTyped` quotes most such
 * text, but not in every layout: a value that is wrapped inside braces is one that it leaves.
 */
function losesText({ tag, type, value, range }: Scalar, text: string): boolean {
  if (tag && !/:(?:str|int|float|bool|null)$/.test(tag)) return true;
  const end = range?.[1] ?? 0;
  return type === 'PLAIN' && !/^(~|null)$/.test(String(value)) && /^[ \t]*#+[^\s#]/.test(text.slice(end, end + 80));
}

/** A parsed file that can point at its own lines. */
export class GameSource {
  /** The first few places that could be read in two ways, and how each was read. */
  readonly notes: string[];
  readonly #lines = new LineCounter();
  readonly #document: Document;

  constructor(typed: string) {
    requireSaneSize(typed);
    const { yaml: text, notes } = asTyped(unfenced(typed));
    requireSaneSize(text);
    this.notes =
      notes.length > MOST_NOTES
        ? [...notes.slice(0, MOST_NOTES), `Check ${plural(notes.length - MOST_NOTES, 'more line')} like these.`]
        : notes;
    // Failsafe reads every value as text, so that a piece called 007 or "no" keeps its name.
    this.#document = parseDocument(text, {
      schema: 'failsafe',
      lineCounter: this.#lines,
      prettyErrors: false,
      uniqueKeys: false,
    });
    const [error] = this.#document.errors;
    if (text.trimStart().startsWith('<') || (!error && !isMap(this.#document.contents))) {
      throw new UserError(
        'That is not a game file: it should have the fields name, rules and piece_types. Plain rules go in as a rules file.',
      );
    }
    if (error) {
      const { line } = this.#lines.linePos(error.pos[0]);
      if (error.code === 'MULTIPLE_DOCS') throw mistakeOn(line, '---', SECOND_DOCUMENT);
      const comment = text.split('\n').findIndex((row) => /^[ \t]*\/[/*]/.test(row)) + 1;
      if (comment > 0 && Math.abs(comment - line) < 2)
        throw mistakeOn(comment, 'comment', 'Start a comment with "# ", or take it out.');
      throw new UserError(
        `Line ${line} of the game file is not valid YAML: ${clip(error.message, 120)}. Check its indentation, and put quotes around text that holds ": ".`,
      );
    }
    this.#tidy(text);
  }

  #tidy(text: string): void {
    const anchors = new Set<string | undefined>();
    visit(this.#document, {
      Node: (_, node, path) => {
        anchors.add(node.anchor);
        if (isMap(node)) this.#tidyKeys(node.items, node.flow);
        const pair = path.at(-1);
        const owner = isPair(pair) && pair.value === node ? String(pair.key) : '';
        if (isScalar(node) && holdsText(owner) && losesText(node, text)) {
          throw this.#mistakeAt(node, owner, 'Put quotes around text that holds # or starts with !.');
        }
        if (isScalar(node) && node.type === 'PLAIN' && /^(~|null)$/.test(String(node.value))) node.value = '';
        if (isAlias(node) && !anchors.has(node.source)) {
          const field = String(path.findLast(isPair)?.key ?? 'text');
          throw this.#mistakeAt(node, field, 'Put quotes around text that starts with *.');
        }
      },
    });
  }

  #tidyKeys(pairs: { key: unknown; value: unknown }[], inBraces = false): void {
    const seen = new Set<string>();
    for (const { key, value } of pairs) {
      if (!isScalar(key)) continue;
      const name = fieldName(String(key.value));
      if (inBraces && value === null) {
        const advice =
          'Inside { }, a comma ends the text. Put quotes around text that holds one, and ": " after each field.';
        throw this.#mistakeAt(key, String(key.value), advice);
      }
      if (seen.has(name)) throw this.#mistakeAt(key, name, 'This field is there twice. Keep one.');
      seen.add(name);
      key.value = name;
    }
  }

  get data(): unknown {
    try {
      return this.#document.toJS();
    } catch {
      throw new UserError('The game file repeats its aliases too often. Write the text out in full.');
    }
  }

  #mistakeAt(node: unknown, field: string, message: string): UserError {
    const { line } = this.#lines.linePos((isNode(node) && node.range?.[0]) || 0);
    return mistakeOn(line, field, message);
  }

  /** Tells each mistake with its line. */
  refusal(mistakes: Mistake[]): UserError {
    return new UserError(mistakes.map((mistake) => this.#mistake(mistake).message).join('\n'));
  }

  #mistake([path, message]: Mistake): UserError {
    const parent = this.#document.getIn(path.slice(0, -1), true);
    const key = isMap(parent) && parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key;
    const field = path.map((step) => (typeof step === 'number' ? `item ${step + 1}` : String(step))).join(' → ');
    return this.#mistakeAt(key || (this.#document.getIn(path, true) ?? parent), field, message);
  }
}
