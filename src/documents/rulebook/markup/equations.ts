// Equations as one line of text: Word's own kind, and the MathML of OpenDocument and HTML.
import { grouped, scripted } from './text-collector.ts';
import { child, type Tag, tags, textOf, value } from './xml.ts';

const fraction = (top: string, bottom: string): string => `(${grouped(top)}/${grouped(bottom)})`;
const root = (base: string, degree = ''): string => (degree ? `${grouped(base)}^(1/${grouped(degree)})` : `√(${base})`);
const limits = (below = '', above = ''): string => scripted(below, 'sub') + scripted(above, 'super');

/** `readRun` leaves out what is struck or hidden, as in the rest of the document. */
export function wordEquation(tag: Tag | undefined, readRun: (run: Tag) => string): string {
  if (!tag || /Pr$|^(?:del|moveFrom)$/.test(tag.name)) return '';
  // A fraction or root that was deleted as a tracked change stays in the file, with the mark on its properties.
  if (child(tag, `${tag.name}Pr`, 'ctrlPr', 'del')) return '';
  const all = (name?: string): string[] => tags(tag, name).map((each) => wordEquation(each, readRun));
  const part = (name: string): string => all(name).join('');
  const setting = (name: string): string | undefined => value(child(tag, `${tag.name}Pr`), name);
  switch (tag.name) {
    case 'r':
      return readRun(tag);
    case 'f':
      return setting('type') === 'noBar' ? `${part('num')} above ${part('den')}` : fraction(part('num'), part('den'));
    case 'sSup':
    case 'sSub':
    case 'sSubSup':
      return part('e') + limits(part('sub'), part('sup'));
    case 'sPre':
      return limits(part('sub'), part('sup')) + part('e');
    case 'rad':
      return root(part('e'), part('deg'));
    case 'd':
      return (setting('begChr') ?? '(') + all('e').join(setting('sepChr') ?? '|') + (setting('endChr') ?? ')');
    case 'nary':
      return `${setting('chr') ?? '∫'}${limits(part('sub'), part('sup'))} ${grouped(part('e'))}`;
    case 'func':
      return `${part('fName')} ${grouped(part('e'))}`;
    case 'limLow':
      return part('e') + limits(part('lim'));
    case 'limUpp':
      return part('e') + limits('', part('lim'));
    case 'acc':
    case 'bar':
      return grouped(part('e')) + (setting('chr') ?? (tag.name === 'bar' ? '\u0305' : '\u0302'));
    case 'm':
    case 'eqArr':
    case 'oMathPara':
      return all().filter(Boolean).join('; ');
    case 'mr':
      return all('e').join(', ');
    default:
      return all().join('');
  }
}

export function mathMl(tag: Tag): string {
  if (/^annotation|^mphantom$/.test(tag.name)) return '';
  const parts = tags(tag).map(mathMl);
  const [first = '', second = '', third = ''] = parts;
  switch (tag.name) {
    case 'mfrac':
      return fraction(first, second);
    case 'msup':
    case 'mover':
      return first + limits('', second);
    case 'msub':
    case 'munder':
    case 'msubsup':
    case 'munderover':
      return first + limits(second, third);
    case 'msqrt':
      return root(parts.join(''));
    case 'mroot':
      return root(first, second);
    case 'mfenced':
      return (tag.attribs.open ?? '(') + parts.join(', ') + (tag.attribs.close ?? ')');
    case 'mtable':
      return parts.join('; ');
    case 'mtr':
      return parts.join(', ');
    default:
      return parts.length > 0 ? parts.join('') : textOf(tag).trim();
  }
}
