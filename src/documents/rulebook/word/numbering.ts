import { writeNumber } from '../markup/numbers.ts';
import { type Block, listItem, type TextCollector } from '../markup/text-collector.ts';
import { child, find, type Tag, tags, value } from '../markup/xml.ts';
import { isOn, type Styles } from './styles.ts';

const having = (parent: Tag | undefined, name: string, key: string, wanted: unknown): Tag | undefined =>
  tags(parent, name).find(({ attribs }) => attribs[key] === String(wanted));

/** Word stores no numbers, so they are counted as Word counts them. Lists with one definition share one count. */
export class Numbering {
  private readonly counts = new Map<Tag, (number | undefined)[]>();
  private readonly begun = new Set<Tag>();

  constructor(
    private readonly part: Tag | undefined,
    private readonly styles: Styles,
    private readonly collector: TextCollector,
  ) {}

  private definition(list: Tag | undefined): Tag | undefined {
    const own = having(this.part, 'abstractNum', 'abstractNumId', value(list, 'abstractNumId'));
    const link = value(own, 'numStyleLink');
    if (!link) return own;
    const linked = having(this.part, 'num', 'numId', value(this.styles.named(link)[0], 'pPr', 'numPr', 'numId'));
    return (
      tags(this.part, 'abstractNum').find((each) => value(each, 'styleLink') === link) ??
      having(this.part, 'abstractNum', 'abstractNumId', value(linked, 'abstractNumId'))
    );
  }

  /** Counts the paragraph if it is in a list, and puts its label before its text. */
  labelled(paragraph: Tag, text: string): Block {
    const styles = this.styles.ofParagraph(paragraph);
    const setting = (name: string): string | undefined =>
      [paragraph, ...styles].map((each) => value(each, 'pPr', 'numPr', name)).find(Boolean);
    const list = having(this.part, 'num', 'numId', setting('numId'));
    const definition = this.definition(list);
    if (!definition) return { text };

    const tied = styles
      .map(({ attribs }) => tags(definition, 'lvl').find((each) => value(each, 'pStyle') === attribs.styleId))
      .find(Boolean);
    const depth = Math.min(Math.abs(Number(setting('ilvl') ?? tied?.attribs.ilvl)) || 0, 8);
    const override = (at: number): Tag | undefined => having(list, 'lvlOverride', 'ilvl', at);
    const level = (at: number): Tag | undefined => child(override(at), 'lvl') ?? having(definition, 'lvl', 'ilvl', at);
    const format = (at: number): string => find(level(at), 'numFmt').at(-1)?.attribs.val ?? 'decimal';
    // Word omits a start of 0. A level that has no text either was written by another program, and starts at 1.
    const start = (at: number): number =>
      Number(
        value(override(at), 'startOverride') ?? value(level(at), 'start') ?? (child(level(at), 'lvlText') ? 0 : 1),
      );

    const counts = this.counts.get(definition) ?? [];
    this.counts.set(definition, counts);
    const restart = child(override(depth), 'startOverride');
    if (restart && !this.begun.has(restart)) {
      this.begun.add(restart);
      counts[depth] = undefined;
    }
    for (let at = 0; at < depth; at++) counts[at] ??= start(at);
    counts[depth] = (counts[depth] ?? start(depth) - 1) + 1;
    for (let at = depth + 1; at < counts.length; at++) {
      if (depth < Number(value(level(at), 'lvlRestart') ?? at)) counts[at] = undefined;
    }

    if (format(depth) === 'bullet') return listItem('-', depth, text);
    const isLegal = isOn(child(level(depth), 'isLgl'));
    const label = (value(level(depth), 'lvlText') ?? `%${depth + 1}.`).replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1;
      const shown = isLegal && format(at) !== 'decimalZero' ? 'decimal' : format(at);
      return writeNumber(counts[at] ?? start(at), shown, this.collector);
    });
    return label.trim() ? listItem(label.trim(), depth, text) : { text };
  }
}
