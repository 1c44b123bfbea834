import { posix } from 'node:path';
import { type AnyNode, isTag } from 'domhandler';
import type { Archive } from '../markup/archive.ts';
import { mathMl } from '../markup/equations.ts';
import { inlinePicture } from '../markup/picture-parts.ts';
import { type Cell, span, writeTable } from '../markup/table.ts';
import { type Block, isBlank, joinBlocks, listItem, TextCollector, type TextStyle } from '../markup/text-collector.ts';
import { child, find, type Tag, tags, textOf } from '../markup/xml.ts';
import type { Failure, Reading } from '../reading.ts';
import { type List, nextLabel } from './numbering.ts';
import { Styles } from './styles.ts';

const DRAWING = /^(?:frame|g|custom-shape|rect|ellipse|circle|line|polyline|polygon|path|connector|caption)$/;
const UNSHOWN = /^(?:annotation|forms|number|ruby-text|script)$|-(?:source|decls)$/;

class OpenDocumentReader {
  readonly collector = new TextCollector();
  private readonly styles: Styles;
  private readonly archive: Archive | undefined;
  private readonly headings: List;
  /** The latest list of each style, and each list that has an id, for later lists to continue. */
  private readonly lists = new Map<Tag | string | undefined, List>();
  private boxes: Block[] = [];
  private tables = 0;
  private hasBegun = false;

  constructor(content: Tag, archive: Archive | undefined) {
    this.archive = archive;
    this.styles = new Styles([archive?.xml('styles.xml'), content]);
    this.headings = { style: this.styles.get('outline-style'), counts: [] };
  }

  blocks(parent: Tag | undefined): Block[] {
    return tags(parent).flatMap((tag) => this.block(tag));
  }

  private block(tag: Tag, inList = false): Block[] {
    const { name, attribs } = tag;
    if (name === 'soft-page-break') this.collector.turnPage();
    if (name === 'tracked-changes' && tags(tag).length > 0) this.collector.tell('tracked');
    if (name === 'tracked-changes' || UNSHOWN.test(name)) return [];
    if (attribs.display === 'none') return [{ text: this.collector.write(textOf(tag), { hidden: true }) }];
    if (name === 'list') return this.list(tag);
    if (!/^(?:p|h|table)$/.test(name) && !DRAWING.test(name)) return this.blocks(tag);

    // A page break that the author put in is stored in a style, and has no soft-page-break tag.
    const group = name === 'table' ? 'table' : 'paragraph';
    const breaks = (side: string): boolean => this.styles.setting(tag, `break-${side}`, group) === 'page';
    if (this.hasBegun && (breaks('before') || this.styles.setting(tag, 'master-page-name'))) this.collector.page++;
    this.hasBegun = true;
    if (name === 'table') return [this.table(tag)];

    const outer = this.boxes;
    const boxes: Block[] = [];
    this.boxes = boxes;
    const text = this.inline(tag, {}).replace(/^ +| +$/g, '');
    this.boxes = outer;
    if (breaks('after')) this.collector.page++;
    const isNumbered = name === 'h' && !inList && this.headings.style && attribs['is-list-header'] !== 'true';
    if (!isNumbered || this.styles.setting(tag, 'list-style-name') === '') return [{ text }, ...boxes];
    const depth = span(attribs['outline-level']) - 1;
    const label = nextLabel(this.headings, depth, attribs['start-value'], this.collector).replace(/^-$/, '');
    return [label ? listItem(label, 0, text) : { text }, ...boxes];
  }

  private list(tag: Tag, outer?: List, depth = 0): Block[] {
    const { id, 'style-name': name, 'continue-list': earlier, 'continue-numbering': continues } = tag.attribs;
    const [first] = find(tag, 'p', 'h');
    const named = name ?? (!outer && first ? this.styles.setting(first, 'list-style-name') : undefined);
    const style =
      this.styles.get('list-style', named) ?? outer?.style ?? (first?.name === 'h' ? this.headings.style : undefined);
    const continued = earlier || continues === 'true' ? this.lists.get(earlier ?? style) : undefined;
    const list = { style, counts: (outer ?? continued)?.counts ?? [] };
    if (!outer) this.lists.set(style, list).set(id ?? '', list);
    return tags(tag).flatMap((item) => {
      // An item that begins with a deeper list shows no number of its own.
      const opening = tags(item).find((each) => each.name !== 'soft-page-break' && each.name !== 'number');
      return tags(item).flatMap((part) => {
        if (part.name === 'list') return this.list(part, list, depth + 1);
        const [own, ...boxes] = this.block(part, true);
        if (!own) return [];
        const isCounted = part === opening && item.name === 'list-item';
        const label = isCounted ? nextLabel(list, depth, item.attribs['start-value'], this.collector) : ' ';
        return [listItem(label, depth, own.text), ...boxes];
      });
    });
  }

  private table(table: Tag): Block {
    this.tables++;
    const repeat = <Part>(part: Part, times: string | undefined): Part[] => Array<Part>(span(times)).fill(part);
    const readCell = (cell: Tag): Cell[] => {
      const across = span(cell.attribs['number-columns-spanned']);
      const down = span(cell.attribs['number-rows-spanned']);
      return repeat({ text: joinBlocks(this.blocks(cell)), across, down }, cell.attribs['number-columns-repeated']);
    };
    const rows = find(table, 'table-row', 'soft-page-break').flatMap((row) => {
      if (row.name === 'table-row') {
        const cells = this.collector.sideBySide(tags(row, 'table-cell'), readCell).flat();
        return repeat(cells, row.attribs['number-rows-repeated']);
      }
      this.collector.turnPage();
      return [];
    });
    return writeTable(rows, --this.tables > 0);
  }

  private inline(node: AnyNode, outer: TextStyle): string {
    if (!isTag(node)) return this.collector.write(textOf(node).replace(/[ \t\n]+/g, ' '), outer);
    const { name, attribs } = node;
    if (UNSHOWN.test(name)) return '';
    if (DRAWING.test(name)) return this.drawing(node, outer);
    switch (name) {
      case 's':
        return this.collector.write(' '.repeat(span(attribs.c)), outer);
      case 'tab':
        return '\t';
      case 'line-break':
        return '\n';
      case 'soft-page-break':
        return this.collector.turnPage();
      case 'note':
        if (outer.struck || outer.hidden) return this.collector.write(name, outer);
        return this.collector.footnote(joinBlocks(this.blocks(child(node, 'note-body'))));
    }
    const look = this.styles.look(node, outer);
    const hides = (tag: Tag): boolean => tag.attribs['is-hidden'] === 'true';
    if (hides(node) || tags(node, 'hidden-paragraph').some(hides)) look.hidden = true;
    return node.children.map((each) => this.inline(each, look)).join('');
  }

  private drawing(tag: Tag, look: TextStyle): string {
    const object = child(tag, 'object');
    const path = object?.attribs.href;
    const inside = path ? this.archive?.xml(posix.join(path, 'content.xml')) : find(object, 'math')[0];
    if (inside?.name === 'math') return this.collector.write(mathMl(inside), { ...look, font: undefined });
    const parts = look.hidden || object ? [] : find(tag, 'p', 'h', 'list', 'table');
    const words = parts.flatMap((part) => this.block(part));
    this.boxes.push(...words);
    if (!child(tag, 'image') && !isBlank(joinBlocks(words))) return '';
    // A vector picture is followed by a bitmap of itself, which is the one that a model can be shown.
    const image = tags(tag, 'image').at(-1);
    const file =
      this.archive?.picture(image?.attribs.href?.replace(/^\.\//, '')) ??
      inlinePicture(textOf(child(image, 'binary-data')));
    return this.collector.picture(textOf(child(tag, 'desc') ?? child(tag, 'title')), look, file);
  }
}

/** A flat file (.fodt) has everything in `content`, and no archive. */
export function readOpenDocument(content: Tag | undefined, archive?: Archive): Reading | Failure {
  const body = child(content, 'body');
  if (!content || !body) return 'damaged';
  if (!child(body, 'text')) return child(body, 'spreadsheet') ? 'spreadsheet' : 'slides';
  const reader = new OpenDocumentReader(content, archive);
  return reader.collector.finish(reader.blocks(child(body, 'text')));
}
