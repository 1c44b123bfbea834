import { writeNumber } from '../markup/numbers.ts';
import type { TextCollector } from '../markup/text-collector.ts';
import { child, find, type Tag, tags, value } from '../markup/xml.ts';
import { isOn, type Styles } from './styles.ts';

export interface Label {
  label: string;
  depth: number;
}

const having = (parent: Tag | undefined, name: string, key: string, wanted: unknown): Tag | undefined =>
  tags(parent, name).find(({ attributes }) => attributes[key] === String(wanted));

/** Word stores no numbers, so they are counted as Word counts them. Lists with one definition share one count. */
export class Numbering {
  private readonly counts = new Map<Tag, (number | undefined)[]>();
  private readonly begun = new Set<Tag>();
  private readonly part: Tag | undefined;
  private readonly styles: Styles;
  private readonly collector: TextCollector;

  constructor(part: Tag | undefined, styles: Styles, collector: TextCollector) {
    this.part = part;
    this.styles = styles;
    this.collector = collector;
  }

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

  next(paragraph: Tag): Label | undefined {
    const styles = this.styles.ofParagraph(paragraph);
    const setting = (name: string): string | undefined =>
      [paragraph, ...styles].map((each) => value(each, 'pPr', 'numPr', name)).find(Boolean);
    const list = having(this.part, 'num', 'numId', setting('numId'));
    const definition = this.definition(list);
    if (!definition) return undefined;

    const tied = styles
      .map(({ attributes }) => tags(definition, 'lvl').find((each) => value(each, 'pStyle') === attributes.styleId))
      .find(Boolean);
    const depth = Math.min(Math.abs(Number(setting('ilvl') ?? tied?.attributes.ilvl)) || 0, 8);
    const override = (at: number): Tag | undefined => having(list, 'lvlOverride', 'ilvl', at);
    const level = (at: number): Tag | undefined => child(override(at), 'lvl') ?? having(definition, 'lvl', 'ilvl', at);
    const format = (at: number): string => find(level(at), 'numFmt').at(-1)?.attributes.val ?? 'decimal';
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

    if (format(depth) === 'bullet') return { label: '-', depth };
    const isLegal = isOn(child(level(depth), 'isLgl'));
    const label = (value(level(depth), 'lvlText') ?? `%${depth + 1}.`).replace(/%([1-9])/g, (_, digit: string) => {
      const at = Number(digit) - 1;
      const shown = isLegal && format(at) !== 'decimalZero' ? 'decimal' : format(at);
      return writeNumber(counts[at] ?? start(at), shown, this.collector);
    });
    return label.trim() ? { label: label.trim(), depth } : undefined;
  }
}
