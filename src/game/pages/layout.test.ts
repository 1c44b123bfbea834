import { expect, test } from 'vitest';
import { withHouseRules } from '../rules/house-rules.ts';
import { assemble, BREAK, findSlots, slotsIn } from './layout.ts';
import { putPage } from './placing.ts';

const slot = (pageId: number, put: string) => ({ pageId, put, isAdded: true });
const [ONE, TWO] = ['A frog hops two pads.\nIt may not hop back.', 'A heron eats a frog.\nIt never moves.'];
const LAYOUT = [slot(1, ONE), BREAK, slot(2, TWO)];

test.each([
  ['nothing is edited', ONE, TWO],
  ['a word in the middle is', ONE.replace('two', 'three'), TWO],
  ['the first and the last words are', ONE.replace('A frog', 'Each toad'), TWO.replace('moves.', 'flies!')],
  ['a last line is rewritten', ONE.replace('It may not hop back.', 'No return!'), TWO],
  ['a first line is rewritten', ONE, TWO.replace('A heron eats a frog.', 'Birds!')],
  ['a line is added in a page', ONE.replace('\n', '\nOr one.\n'), TWO],
])('each page is found among other text when %s', (_, one, two) => {
  const rules = ['My own foreword.', one, two, 'My own last word.'].join(BREAK);
  const found = findSlots(LAYOUT, rules);
  expect(slotsIn(found).map(({ now }) => now)).toEqual([one, two]);
  expect(assemble(found)).toBe(rules);
});

test("a text that shares only a few words with a page is the manager's own", () => {
  const rules = 'Roll a die, and move that many squares. A six wins.';
  const found = findSlots(LAYOUT, rules);
  expect([slotsIn(found).map(({ now }) => now), assemble(found)]).toEqual([['', ''], rules]);
});

test('a page that was deleted keeps its place, and house rules are no part of any page', () => {
  const found = findSlots(LAYOUT, withHouseRules(TWO, ['A frog hops two pads.']));
  expect(assemble(putPage(found, 1, 'Back again.'))).toBe(`Back again.\n\n${TWO}`);
});

test('words that are added to a page are all its own, though the next page was deleted', () => {
  const edited = `${ONE} Nor a newt.`;
  expect(slotsIn(findSlots(LAYOUT, edited)).map(({ now }) => now)).toEqual([edited, '']);
});

test('of two pages with the same text, the one that was edited is known', () => {
  const found = findSlots([slot(1, ONE), '\nThen:\n', slot(2, ONE)], `${ONE} Ever.\nThen:\n${ONE}`);
  expect(slotsIn(found).map(({ now }) => now)).toEqual([`${ONE} Ever.`, ONE]);
});

test("a picture inside a line stays in it, and the manager's spacing elsewhere is left alone", () => {
  const found = findSlots(['Pay ', slot(1, '[picture]'), ' to hop.'], 'Title\n\n\n\n  Pay [picture] to hop.');
  expect(assemble(putPage(found, 1, 'a coin'))).toBe('Title\n\n\n\n  Pay a coin to hop.');
  expect(assemble(putPage(found, 1, ''))).toBe('Title\n\n\n\n  Pay  to hop.');
});

test('whatever is done to the rules, laying them out loses and repeats no word', () => {
  let seed = 7;
  const next = (below: number) => {
    seed = (seed * 48271) % 2147483647;
    return seed % below;
  };
  const ink = (text: string) => text.replace(/\s/g, '');
  for (let round = 0; round < 500; round++) {
    const words = `${ONE}\n\n${TWO}\n\n${ONE}`.split(/(?<=\s)/);
    for (let edits = next(8); edits > 0; edits--)
      words.splice(next(words.length + 1), next(5), ['', 'frog ', 'new\n', '\n\n', '.'][next(5)]);
    const rules = words.join('').trim();
    expect(ink(assemble(findSlots([...LAYOUT, BREAK, slot(3, ''), BREAK, slot(4, ONE)], rules)))).toBe(ink(rules));
  }
});
