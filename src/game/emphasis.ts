// Models think in Markdown. This reads its emphasis, and nothing else: links, pictures and HTML stay as they were written.

export interface Span {
  text: string;
  style: 'plain' | 'bold' | 'italic';
}

const EMPHASIS = new RegExp(
  [
    '^#{1,6} +(?<heading>.+)',
    String.raw`\*{2,3}(?<starred>[^\s*](?:[^*\n]|\*(?!\*)){0,500})\*{2,3}`,
    String.raw`(?<!\w)__(?<lined>[^\s_][^_\n]{0,500})__(?!\w)`,
    // A star that touches a word on its outer side is something else, as in "2*3*4" or backgammon's "24/18*".
    String.raw`(?<![\p{L}\p{N}*_])(?<mark>[*_])(?<italic>[^\s*_][^*_\n]{0,500})(?<! )\k<mark>(?![\p{L}\p{N}*_])`,
  ].join('|'),
  'gmu',
);

/** Marks that have no partner, as in text that is still arriving or was cut short, are dropped. */
export function spansOf(markdown: string): Span[] {
  const spans: Span[] = [];
  const add = (style: Span['style'], written: string): void => {
    const text = written.replace(/\*{2,}|`+/g, '');
    if (text) spans.push({ text, style });
  };
  const source = markdown.replace(/^( {0,8})\* +/gm, '$1• ');
  let from = 0;
  for (const { 0: whole, index, groups = {} } of source.matchAll(EMPHASIS)) {
    const { heading, starred, lined, italic } = groups;
    add('plain', source.slice(from, index));
    add(italic ? 'italic' : 'bold', italic ?? heading ?? starred ?? lined ?? '');
    from = index + whole.length;
  }
  add('plain', source.slice(from));
  return spans;
}

export function withoutEmphasis(markdown: string): string {
  return spansOf(markdown)
    .map(({ text }) => text)
    .join('');
}
