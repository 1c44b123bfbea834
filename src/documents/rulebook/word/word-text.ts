import type { Archive } from '../markup/archive.ts';
import { wordEquation } from '../markup/equations.ts';
import type { PictureFile } from '../markup/picture-parts.ts';
import { type Cell, span, writeTable } from '../markup/table.ts';
import { type Block, isBlank, joinBlocks, TextCollector, type TextStyle } from '../markup/text-collector.ts';
import { child, find, type Tag, tags, textOf, value } from '../markup/xml.ts';
import type { Failure, Reading } from '../reading.ts';
import { Numbering } from './numbering.ts';
import { Styles } from './styles.ts';

const SIGNS: Record<string, string> = { tab: '\t', ptab: '\t', br: '\n', cr: '\n', noBreakHyphen: '-' };

/** Picks one copy of content that Word stores twice, for new and old programs. Only the old copy has emoji as text. */
function oneCopy(tag: Tag): Tag[] {
  if (tag.name !== 'AlternateContent') return [tag];
  const choice = child(tag, 'Choice');
  return tags(choice && !child(choice, 'symEx') ? choice : child(tag, 'Fallback'));
}

const contents = (tag: Tag | undefined): Tag[] => tags(tag).flatMap(oneCopy);

class WordReader {
  readonly collector = new TextCollector();
  private readonly styles: Styles;
  private readonly numbering: Numbering;
  private readonly footnotes: Tag[];
  /** For each open field, such as a page reference, whether its code is still being read. Only its result is shown. */
  private readonly fields: boolean[] = [];
  private boxes: Block[] = [];
  private tables = 0;
  /** The part that is being read, such as "footnotes". Each part has ids of its own for its pictures. */
  private partKind = '';

  constructor(
    part: (kind: string) => Tag | undefined,
    private readonly pictureFile: (partKind: string, id: string | undefined) => PictureFile | undefined,
  ) {
    this.styles = new Styles(part('styles'));
    this.numbering = new Numbering(part('numbering'), this.styles, this.collector);
    this.footnotes = [...tags(part('footnotes')), ...tags(part('endnotes'))];
  }

  private isDeleted(properties: Tag | undefined): boolean {
    const deleted = tags(properties).some(({ name }) => /^(?:del|moveFrom|cellDel)$/.test(name));
    if (deleted) this.collector.tell('tracked');
    return deleted;
  }

  blocks(parent: Tag | undefined): Block[] {
    const outer = this.boxes;
    const blocks: Block[] = [];
    let carried = '';
    for (const tag of find(parent, 'p', 'tbl', 'altChunk', 'AlternateContent').flatMap(oneCopy)) {
      if (tag.name === 'altChunk') this.collector.tell('embedded');
      else if (tag.name === 'tbl') {
        blocks.push({ text: carried }, this.table(tag));
        carried = '';
      } else {
        this.boxes = [];
        const own = this.inline(tag, tag);
        const mark = child(tag, 'pPr', 'rPr');
        const isHidden = this.styles.look(mark, tag).hidden;
        // With its end mark deleted or hidden a paragraph runs into the next, and takes no number.
        if (this.isDeleted(mark) || (isHidden && isBlank(own))) carried += own;
        else {
          blocks.push(this.numbering.labelled(tag, carried + own));
          carried = '';
        }
        blocks.push(...this.boxes);
      }
    }
    this.boxes = outer;
    return [...blocks, { text: carried }];
  }

  private table(table: Tag): Block {
    this.tables++;
    const rows = find(table, 'tr')
      .filter((row) => !this.isDeleted(child(row, 'trPr')))
      .map((row): Cell[] => {
        const skipped = value(row, 'trPr', 'gridBefore');
        const cells = this.collector.sideBySide(find(row, 'tc'), (cell) => this.cell(cell));
        // Older files merge across by marking the cells that follow.
        for (const [at, cell] of find(row, 'tc').entries()) {
          const merge = child(cell, 'tcPr', 'hMerge');
          if (merge && merge.attribs.val !== 'restart') cells[at] = { text: cells[at - 1]?.text ?? '' };
        }
        return Number(skipped) > 0 ? [{ text: '', across: span(skipped) }, ...cells] : cells;
      });
    return writeTable(rows, --this.tables > 0);
  }

  private cell(cell: Tag): Cell {
    const merge = child(cell, 'tcPr', 'vMerge');
    const continues = merge !== undefined && merge.attribs.val !== 'restart';
    return { text: joinBlocks(this.blocks(cell)), across: span(value(cell, 'tcPr', 'gridSpan')), continues };
  }

  private inline(parent: Tag | undefined, paragraph: Tag): string {
    const read = (tag: Tag): string => {
      if (/^(?:ins|del|moveFrom|moveTo)$/.test(tag.name)) this.collector.tell('tracked');
      if (/Pr$|^(?:del|moveFrom)$/.test(tag.name)) return '';
      if (tag.name.startsWith('oMath')) return wordEquation(tag, read);
      if (tag.name !== 'r') return this.inline(tag, paragraph);
      // A run in an equation has a second set of properties, which comes first.
      const look = this.styles.look(tags(tag, 'rPr').at(-1), paragraph);
      return contents(tag)
        .map((each) => this.runPart(each, look, paragraph))
        .join('');
    };
    return contents(parent).map(read).join('');
  }

  private runPart(tag: Tag, look: TextStyle, paragraph: Tag): string {
    const { name, attribs } = tag;
    if (name === 'lastRenderedPageBreak') return this.collector.turnPage();
    if (name === 'fldChar') {
      if (attribs.fldCharType !== 'begin') this.fields.pop();
      if (attribs.fldCharType !== 'end') this.fields.push(attribs.fldCharType === 'begin');
    }
    if (this.fields.includes(true)) return '';
    switch (name) {
      case 't':
        return this.collector.write(textOf(tag), look);
      case 'sym': {
        const sign = String.fromCharCode(Number.parseInt(attribs.char ?? '', 16));
        return this.collector.write(sign, { ...look, font: attribs.font });
      }
      case 'ruby':
        return this.inline(child(tag, 'rubyBase'), paragraph);
      case 'footnoteReference':
      case 'endnoteReference': {
        if (look.struck || look.hidden) return this.collector.write(name, look);
        const note = this.footnotes.find((each) => name.startsWith(each.name) && each.attribs.id === attribs.id);
        this.partKind = name.replace('Reference', 's');
        const words = joinBlocks(this.blocks(note));
        this.partKind = '';
        return this.collector.footnote(words);
      }
      case 'drawing':
      case 'pict':
      case 'object':
        return this.drawing(tag, look);
      default:
        return this.collector.write(SIGNS[name] ?? '', { ...look, script: undefined });
    }
  }

  private drawing(tag: Tag, look: TextStyle): string {
    const isRule = child(tag, 'rect')?.attribs.hr !== undefined;
    if (isRule) return '';
    const parts = find(tag, 'txbxContent', 'blip', 'imagedata', 'chart', 'relIds');
    const boxes = parts.filter(({ name }) => name === 'txbxContent');
    const words = look.hidden ? [] : boxes.flatMap((box) => this.blocks(box));
    this.boxes.push(...words);
    if (parts.length === boxes.length && !isBlank(joinBlocks(words))) return '';
    const description = find(tag, 'docPr')[0]?.attribs.descr ?? child(tag, 'shape')?.attribs.alt;
    // One image out of a group would pass for the whole diagram.
    const image = parts.length === 1 ? parts[0]?.attribs : undefined;
    return this.collector.picture(description, look, this.pictureFile(this.partKind, image?.embed ?? image?.id));
  }
}

export function readWord(archive: Archive, main: string): Reading | Failure {
  const body = child(archive.xml(main), 'body');
  if (!body) return 'damaged';
  const pathOf = (kind: string): string => (kind ? (archive.related(main, kind) ?? `word/${kind}.xml`) : main);
  const links = new Map(['', 'footnotes', 'endnotes'].map((kind) => [kind, archive.links(pathOf(kind))]));
  const reader = new WordReader(
    (kind) => archive.xml(pathOf(kind)),
    (kind, id) => archive.picture(id && links.get(kind)?.find((link) => link.id === id)?.path),
  );
  return reader.collector.finish(reader.blocks(body));
}
