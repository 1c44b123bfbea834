// Models that were trained on mathematics write arrows and boxes in LaTeX, which neither table draws.
import { lookUp } from '../lists.ts';

const SYMBOLS = {
  'to rightarrow longrightarrow mapsto': '→',
  'gets leftarrow longleftarrow': '←',
  'leftrightarrow longleftrightarrow': '↔',
  'Rightarrow Longrightarrow implies': '⇒',
  uparrow: '↑',
  downarrow: '↓',
  nearrow: '↗',
  searrow: '↘',
  swarrow: '↙',
  nwarrow: '↖',
  times: '×',
  cdot: '·',
  'circ degree': '°',
  'le leq': '≤',
  'ge geq': '≥',
  approx: '≈',
  'quad qquad': ' ',
  'left right displaystyle': '',
};

/**
 * In "pay $5 and take $10" the dollars are money, since a formula has no space inside its ends and no digit after it.
 */
const FORMULA = new RegExp(
  [
    String.raw`\$\$([^$]{1,2000})\$\$`,
    String.raw`\\[[(]((?:(?!\\[[\]()])[^]){1,2000})\\[\])]`,
    String.raw`\$( ?\\[a-zA-Z][^$\n]{0,300})\$`,
    String.raw`(?<![\w\\])\$(?=\S)([^$\n]{1,300})(?<=[^\s\\])\$(?!\d|\\[a-z])`,
  ].join('|'),
  'g',
);
const COMMAND = /\\(?:boxed|fbox|mbox|text(?:bf|it|tt|rm)?|math(?:bf|it|tt|rm|sf))\{|[{}]/g;

function withSymbols(text: string): string {
  return text.replace(/\^?\\([a-zA-Z]{2,20})/g, (whole, name) => lookUp(SYMBOLS, name) ?? whole);
}

function plainFormula(formula: string): string {
  const lines = formula
    .replace(/\\begin\{array\}\{\w{1,9}\}|\\(?:begin|end)\{[a-z*]{1,12}\}/g, '')
    .replace(/\\\\\s?/g, '\n')
    .replace(/(?<!\\)&/g, '')
    .replace(/\\[ ,;:]/g, ' ')
    .replace(/\\([_&#%])/g, '$1');
  return withSymbols(lines).trim();
}

/** A command that is not known stays as it was written. */
export function withoutLatex(text: string): string {
  /** For each open brace, what its closing brace becomes. */
  const closings: string[] = [];
  const unboxed = text
    .replace(FORMULA, (_, display, bracketed, command, inline) =>
      plainFormula(display ?? bracketed ?? command ?? inline),
    )
    .replace(COMMAND, (whole) => {
      if (whole === '}') return closings.pop() ?? whole;
      closings.push(whole === '{' ? '}' : '');
      return whole === '{' ? whole : '';
    });
  return withSymbols(unboxed);
}
