// Equations as one line of text: Word's own kind, and the MathML of OpenDocument and HTML.
import { lookUp } from '../../../game/lists.ts';
import { grouped, scripted } from './text-collector.ts';
import { child, type Tag, tags, textOf, value } from './xml.ts';

/** How each kind of tag is written, under the names that it has. */
type Forms = Record<string, () => string>;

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
  const scripts = (): string => limits(part('sub'), part('sup'));
  const forms: Forms = {
    r: () => readRun(tag),
    f: () => (setting('type') === 'noBar' ? `${part('num')} above ${part('den')}` : fraction(part('num'), part('den'))),
    'sSup sSub sSubSup': () => part('e') + scripts(),
    sPre: () => scripts() + part('e'),
    rad: () => root(part('e'), part('deg')),
    d: () => (setting('begChr') ?? '(') + all('e').join(setting('sepChr') ?? '|') + (setting('endChr') ?? ')'),
    nary: () => `${setting('chr') ?? '∫'}${scripts()} ${grouped(part('e'))}`,
    func: () => `${part('fName')} ${grouped(part('e'))}`,
    limLow: () => part('e') + limits(part('lim')),
    limUpp: () => part('e') + limits('', part('lim')),
    'acc bar': () => grouped(part('e')) + (setting('chr') ?? (tag.name === 'bar' ? '\u0305' : '\u0302')),
    'm eqArr oMathPara': () => all().filter(Boolean).join('; '),
    mr: () => all('e').join(', '),
  };
  return lookUp(forms, tag.name)?.() ?? all().join('');
}

export function mathMl(tag: Tag): string {
  if (/^annotation|^mphantom$/.test(tag.name)) return '';
  const parts = tags(tag).map(mathMl);
  const [first = '', second = '', third = ''] = parts;
  const forms: Forms = {
    mfrac: () => fraction(first, second),
    'msup mover': () => first + limits('', second),
    'msub munder msubsup munderover': () => first + limits(second, third),
    msqrt: () => root(parts.join('')),
    mroot: () => root(first, second),
    mfenced: () => (tag.attribs.open ?? '(') + parts.join(', ') + (tag.attribs.close ?? ')'),
    mtable: () => parts.join('; '),
    mtr: () => parts.join(', '),
  };
  return lookUp(forms, tag.name)?.() ?? (parts.length > 0 ? parts.join('') : textOf(tag).trim());
}
