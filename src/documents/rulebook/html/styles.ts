import { selectAll } from 'css-select';
import type { AnyNode, Document, Element } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import { attempt } from '../../../game/errors.ts';

export type Style = Record<string, string | undefined>;

interface Declaration {
  key: string;
  value: string;
  weight: number;
}

const INLINE = 1e6;
const IMPORTANT = 1e7;
/** The declarations that change what text says, such as "display: none" or "text-decoration-line: line-through". */
const SHOWN =
  /(?:^|;)\s*(display|visibility|text-decoration|vertical-align|list-style|font-family|white-space|mso-hide|mso-list|content)(?:-line|-type)?\s*:([^;]*)/gi;

function declarationsIn(declarations: string, weight: number): Declaration[] {
  return [...declarations.matchAll(SHOWN)].map(([, key = '', value = '']) => ({
    key: key.toLowerCase(),
    value: value
      .replace(/!\s*important/i, '')
      .trim()
      .toLowerCase(),
    weight: weight + (/!\s*important/i.test(value) ? IMPORTANT : 0),
  }));
}

/** The rules of a style sheet, less those that hold only on paper or on some screens. */
function* rulesIn(sheet: string): Generator<[string, string]> {
  const open: string[] = [];
  for (const [, text = '', brace] of sheet.replace(/\/\*.*?\*\/|<!--|-->/gs, '').matchAll(/([^{}]*)([{}]|$)/g)) {
    if (brace === '{') open.push(text.slice(text.lastIndexOf(';') + 1).trim());
    else {
      const selectors = open.pop() ?? '@';
      const always = open.every((each) => /^@(?:layer|media\s+(?:all|screen)$)/.test(each));
      if (always && !selectors.startsWith('@')) yield [selectors, text];
    }
  }
}

/** A browser also passes over a selector that it does not know. */
function matching(selector: string, page: Document): Element[] {
  return attempt(() => selectAll<AnyNode, Element>(selector, page)) ?? [];
}

/** Gives the few styles of an element that change what its text says. */
export function stylesOf(page: Document): (element: Element) => Style {
  const found = new Map<Element, Declaration[]>();
  const sheets = matching('style:not([media=print])', page).map((sheet) => DomUtils.textContent(sheet));
  for (const [selectors, declarations] of rulesIn(sheets.join('\n'))) {
    for (const selector of selectors.split(/,(?![^(]*\))/)) {
      const count = (pattern: RegExp): number => selector.match(pattern)?.length ?? 0;
      // The selector's specificity: ids, then classes and attributes, then element names.
      const weight = count(/#/g) * 1e4 + count(/[.[:]/g) * 100 + count(/(?:^|[\s>+~])[a-z]/gi);
      const owner = selector.replace(/::?before\s*$/, '');
      const settings = declarationsIn(declarations, weight).filter(
        ({ key }) => (key === 'content') === (owner !== selector),
      );
      if (settings.length === 0) continue;
      for (const element of matching(owner, page)) found.set(element, [...(found.get(element) ?? []), ...settings]);
    }
  }
  return (element) => {
    const settings = [...(found.get(element) ?? []), ...declarationsIn(element.attribs.style ?? '', INLINE)];
    return Object.fromEntries(settings.sort((a, b) => a.weight - b.weight).map(({ key, value }) => [key, value]));
  };
}
