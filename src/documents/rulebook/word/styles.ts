import type { TextStyle } from '../markup/text-collector.ts';
import { child, lineage, type Tag, tags, value } from '../markup/xml.ts';

export function isOn(setting: Tag | undefined): boolean {
  return setting !== undefined && !/^(?:0|false|off)$/.test(setting.attribs.val ?? '');
}

export class Styles {
  private readonly byId: Map<string | undefined, Tag>;
  private readonly usual: Tag | undefined;
  private readonly defaults: Tag | undefined;

  constructor(part: Tag | undefined) {
    const styles = tags(part, 'style');
    this.byId = new Map(styles.map((style) => [style.attribs.styleId ?? '', style]));
    this.usual = styles.find(({ attribs }) => attribs.type === 'paragraph' && /1|true|on/.test(attribs.default ?? ''));
    this.defaults = child(part, 'docDefaults', 'rPrDefault', 'rPr');
  }

  named(id: string | undefined): Tag[] {
    return lineage(this.byId.get(id), (style) => this.byId.get(value(style, 'basedOn')));
  }

  ofParagraph(paragraph: Tag | undefined): Tag[] {
    return this.named(value(paragraph, 'pPr', 'pStyle') ?? this.usual?.attribs.styleId);
  }

  look(own: Tag | undefined, paragraph: Tag | undefined): TextStyle {
    const chains = [this.named(value(own, 'rStyle')), this.ofParagraph(paragraph)];
    const styled = (name: string): Tag[] =>
      chains.flatMap((chain) => chain.flatMap((style) => tags(child(style, 'rPr'), name)).slice(0, 1));
    const nearest = (name: string): Tag | undefined =>
      child(own, name) ?? styled(name)[0] ?? child(this.defaults, name);
    // When both the paragraph's style and the characters' style strike or hide, Word lets one undo the other.
    const toggled = (name: string): boolean =>
      child(own, name) || styled(name).length < 2 ? isOn(nearest(name)) : styled(name).filter(isOn).length === 1;
    const align = nearest('vertAlign')?.attribs.val;
    return {
      struck: toggled('strike') || isOn(nearest('dstrike')),
      hidden: toggled('vanish'),
      script: align === 'superscript' ? 'super' : align === 'subscript' ? 'sub' : undefined,
      font: nearest('rFonts')?.attribs.ascii,
    };
  }
}
