import type { TextStyle } from '../markup/text-collector.ts';
import { child, find, lineage, type Tag } from '../markup/xml.ts';

export class Styles {
  private readonly styles = new Map<string, Tag>();

  /** If two parts have a style of the same name, the later part's is used. */
  constructor(parts: (Tag | undefined)[]) {
    for (const style of parts.flatMap((part) => find(part, 'style', 'default-style', 'list-style', 'outline-style'))) {
      const { family = style.name, name = '' } = style.attribs;
      this.styles.set(`${family}/${family === 'outline-style' ? '' : name}`, style);
    }
  }

  get(family: string, name = ''): Tag | undefined {
    return this.styles.get(`${family}/${name}`);
  }

  /** A setting of the tag's style, from the nearest style that has it. */
  setting(tag: Tag, key: string, group?: string): string | undefined {
    const family = /^[ph]$/.test(tag.name) ? 'paragraph' : tag.name === 'table' ? 'table' : 'text';
    const parentOf = (style: Tag): Tag | undefined => this.get(family, style.attribs['parent-style-name']);
    return lineage(this.get(family, tag.attribs['style-name']), parentOf)
      .map((style) => (group ? child(style, `${group}-properties`) : style)?.attribs[key])
      .find((each) => each !== undefined);
  }

  look(tag: Tag, outer: TextStyle): TextStyle {
    const setting = (key: string): string | undefined => this.setting(tag, key, 'text');
    const [line, display, position] = ['text-line-through-style', 'display', 'text-position'].map(setting);
    // The position is "super", "sub" or a percentage, and then a size.
    const height = Number.parseFloat(position?.replace('super', '1').replace('sub', '-1') ?? '');
    return {
      struck: line ? line !== 'none' : outer.struck,
      hidden: display ? display === 'none' : outer.hidden,
      script: height > 0 ? 'super' : height < 0 ? 'sub' : position ? undefined : outer.script,
      font: (setting('font-family') ?? setting('font-name'))?.replace(/'|(?<=[a-z])\d+$/g, '') ?? outer.font,
    };
  }
}
