import { isUtf8 } from 'node:buffer';
import { type AnyNode, type Element, isTag, isText } from 'domhandler';
import { DomUtils, parseDocument } from 'htmlparser2';
import iconv from 'iconv-lite';
import { type DecodedText, decodeText, describeGuess } from '../../decode-text.ts';
import { mathMl } from '../markup/equations.ts';
import { writeNumber } from '../markup/numbers.ts';
import { inlinePicture } from '../markup/picture-parts.ts';
import { span, writeTable } from '../markup/table.ts';
import { type Block, joinBlocks, listItem, scripted, TextCollector, type TextStyle } from '../markup/text-collector.ts';
import type { Failure, Reading } from '../reading.ts';
import { type Style, stylesOf } from './styles.ts';

const UNSHOWN = /^(?:title|script|style|template|noscript|noframes|datalist|rp|rt|xml|audio)$/;
const PICTURE = /^(?:img|svg|canvas|video|object|embed)$/;
const BLOCK =
  /^(?:p|div|h[1-6]|li|d[ltd]|blockquote|pre|hr|section|article|aside|header|footer|main|nav|figure|figcaption|caption|address|center|details|summary|form|fieldset|legend|option|t[rdh])$/;

/** Strings run together into lines, and blocks stand apart. */
type Fragment = string | Block;

interface Inherited extends TextStyle {
  keepsLines?: boolean;
  depth: number;
  inTable?: boolean;
}

/** Stands for a space that must not merge with its neighbours, as in <pre>. It becomes a plain space at the end. */
const KEPT_SPACE = '\u00a0';

function gather(fragments: Fragment[]): Block[] {
  const blocks: Block[] = [];
  let line = '';
  for (const fragment of [...fragments, { text: '' }]) {
    if (typeof fragment === 'string') line += fragment;
    else {
      blocks.push({ text: line.replace(/ +/g, ' ').replace(/^ | $/gm, '') }, fragment);
      line = '';
    }
  }
  return blocks.filter(({ text }) => text);
}

/** The elements of these names that belong to `parent` itself, and not to a list or table inside it. */
function own(parent: Element, names: RegExp): Element[] {
  return parent.children.filter(isTag).flatMap((each) => {
    if (names.test(each.name)) return [each];
    return /^(?:table|ol|ul)$/.test(each.name) ? [] : own(each, names);
  });
}

class HtmlReader {
  readonly collector = new TextCollector();
  private readonly labels = new Map<Element, string>();

  constructor(private readonly styleOf: (element: Element) => Style) {}

  private isHidden(element: Element): boolean {
    const { display, visibility, 'mso-hide': word } = this.styleOf(element);
    const isMarked = 'hidden' in element.attribs && element.attribs.hidden !== 'until-found';
    return (display ? display === 'none' : isMarked) || visibility === 'hidden' || word === 'all';
  }

  private within(element: Element, outer: Inherited): Inherited {
    const { name, attribs } = element;
    const style = this.styleOf(element);
    const script = style['vertical-align'] ?? (name === 'sup' ? 'super' : name);
    return {
      ...outer,
      hidden: outer.hidden || this.isHidden(element),
      struck: outer.struck || (style['text-decoration']?.includes('line-through') ?? /^(?:s|del|strike)$/.test(name)),
      script: script === 'super' || script === 'sub' ? script : outer.script,
      font: (style['font-family'] ?? attribs.face)?.split(',')[0]?.replace(/["']/g, '') ?? outer.font,
      keepsLines: style['white-space']?.startsWith('pre') ?? (name === 'pre' || outer.keepsLines),
    };
  }

  read(node: AnyNode, outer: Inherited): Fragment[] {
    if (isText(node)) {
      const text = outer.keepsLines ? node.data.replaceAll(' ', KEPT_SPACE) : node.data.replace(/[ \t\r\n]+/g, ' ');
      return [this.collector.write(text, outer)];
    }
    if (!isTag(node) || UNSHOWN.test(node.name)) return [];
    const { name, attribs } = node;
    const inherited = this.within(node, outer);
    const inside = (next = inherited): Fragment[] => node.children.flatMap((each) => this.read(each, next));
    if (name === 'link' && attribs.rel === 'stylesheet' && !/fonts\./.test(attribs.href ?? ''))
      this.collector.tell('styles');
    if (inherited.hidden) return [this.collector.write(DomUtils.textContent(node), inherited)];
    if (/^i?frame$/.test(name)) this.collector.tell('embedded');
    if (name === 'br') return ['\n'];
    if (name === 'math') return [this.collector.write(mathMl(node), inherited)];
    if (PICTURE.test(name)) {
      const file = inlinePicture(/^\s*data:[^,]*;base64,(.*)/is.exec(attribs.src ?? '')?.[1]);
      return inherited.struck ? [] : [this.collector.picture(attribs.alt ?? attribs['aria-label'], inherited, file)];
    }
    if (name === 'table') return this.table(node, inherited) ?? gather(inside());
    if (name === 'ol' || name === 'ul') {
      this.count(node);
      return gather(inside({ ...inherited, depth: inherited.depth + 1 }));
    }
    const { display = '', content = '', 'mso-list': wordList } = this.styleOf(node);
    if (content.includes('counter') && name !== 'li') this.collector.tell('numbers');
    if (name === 'li') {
      const [first, ...rest] = gather(inside());
      if (!first) return [];
      const label = this.labels.get(node) ?? '-';
      const depth = Math.max(inherited.depth - 1, 0);
      return first.item ? [{ text: label, item: true }, first, ...rest] : [listItem(label, depth, first.text), ...rest];
    }
    // Word saves a list's label as text, and pads it with spaces.
    if (wordList === 'ignore') return [`${joinBlocks(gather(inside())).trim()} `];
    if (BLOCK.test(name) || /^(?:block|list-item|table-row)/.test(display))
      return [{ text: '' }, ...gather(inside()), { text: '' }];
    // Flex and grid layouts set their children apart, though no space is typed between them.
    if (/flex|grid/.test(display))
      return [' ', ...node.children.flatMap((each) => [...this.read(each, inherited), ' '])];
    if (name === 'button' || /inline-block|table-cell/.test(display)) return [' ', ...inside(), ' '];
    // A superscript or subscript inside another is wrapped as a whole, since 2^(n^2) is not 2^(n2).
    const isNested = outer.script && /^su[pb]$/.test(name);
    return isNested ? [scripted(joinBlocks(gather(inside())), outer.script)] : inside();
  }

  private count(list: Element): void {
    const items = own(list, /^li$/).filter((item) => !this.isHidden(item));
    const step = 'reversed' in list.attribs ? -1 : 1;
    const given = (text = ''): number | undefined => (/^-?\d+$/.test(text) ? Number(text) : undefined);
    const kind = (element: Element): string | undefined =>
      this.styleOf(element)
        ['list-style']?.replace(/inside|outside/, '')
        .trim() || element.attribs.type;
    let number = given(list.attribs.start) ?? (step < 0 ? items.length : 1);
    for (const item of items) {
      number = given(item.attribs.value) ?? number;
      const format = kind(item) ?? kind(list) ?? (list.name === 'ol' ? '1' : 'disc');
      // Google Docs turns the list's own numbers off, and draws them with counters.
      const counters = [...(this.styleOf(item).content ?? '').matchAll(/counters?\([^,)]*(?:,\s*([\w-]+))?/g)];
      if (counters.length > 1 || counters.some(([call]) => !call.startsWith('counter(lst-')))
        this.collector.tell('numbers');
      const shown = counters.length > 0 ? (counters.at(-1)?.[1] ?? '1') : format;
      if (!/disc|circle|square|none|["'(]/.test(shown))
        this.labels.set(item, `${writeNumber(number, shown, this.collector)}.`);
      number += step;
    }
  }

  /**
   * Undefined for a table that only lays the page out: one with the role "presentation", or with headings in its cells.
   */
  private table(table: Element, inherited: Inherited): Block[] | undefined {
    const isHeading = (each: Element): boolean => /^h[12]$/.test(each.name);
    if (table.attribs.role === 'presentation' || DomUtils.findOne(isHeading, table.children)) return undefined;
    const inheritedBy = (element: Element): Inherited =>
      element === table
        ? { ...inherited, inTable: true }
        : this.within(element, inheritedBy(element.parent as Element));
    const isShown = (element: Element): boolean => {
      const look = inheritedBy(element);
      if (look.hidden) this.collector.write(DomUtils.textContent(element), look);
      return !look.hidden;
    };
    const rows = own(table, /^tr$/).filter(isShown);
    if (rows.length === 0) return undefined;
    const cells = rows.map((row) =>
      own(row, /^t[dh]$/)
        .filter(isShown)
        .map((cell) => ({
          text: joinBlocks(gather(cell.children.flatMap((each) => this.read(each, inheritedBy(cell))))),
          across: span(cell.attribs.colspan),
          down: cell.attribs.rowspan === '0' ? rows.length : span(cell.attribs.rowspan),
        })),
    );
    // A caption, or text that strays outside the cells, is shown above the table.
    const strays = (parent: Element): Fragment[] =>
      parent.children.flatMap((each) => {
        if (!isTag(each)) return this.read(each, inherited);
        if (/^t[dh]$/.test(each.name) && rows.includes(parent)) return [];
        const holdsCells = own(each, /^t[rdh]$/).length > 0 && each.name !== 'table';
        return holdsCells ? (isShown(each) ? strays(each) : []) : this.read(each, inherited);
      });
    return [...gather(strays(table)), writeTable(cells, Boolean(inherited.inTable))];
  }
}

/**
 * Decodes by the charset that the page names, unless it is valid UTF-8: a page saved anew often keeps its old charset.
 */
function decodePage(bytes: Buffer): DecodedText | null {
  const named = /<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)/i.exec(
    bytes.toString('latin1', 0, 8192),
  )?.[1];
  if (!named || isUtf8(bytes) || /^(?:utf|unicode)/i.test(named) || !iconv.encodingExists(named))
    return decodeText(bytes);
  return decodeText(
    Buffer.from(iconv.decode(bytes, /^(?:iso-8859-1|latin1|us-ascii)$/i.test(named) ? 'windows-1252' : named)),
  );
}

export function readHtml(bytes: Uint8Array): Reading | Failure {
  const decoded = decodePage(Buffer.from(bytes));
  if (!decoded) return 'damaged';
  const page = parseDocument(decoded.text);
  const reader = new HtmlReader(stylesOf(page));
  const reading = reader.collector.finish(gather(page.children.flatMap((node) => reader.read(node, { depth: 0 }))));
  return { ...reading, notes: [...reading.notes, describeGuess({ ...decoded, text: reading.text })].filter(Boolean) };
}
