import { expect, test } from 'vitest';
import { describeChange, differencesOf } from './differences.ts';

test.each([
  ['Hop one pad.', 'Hop two pads.', '“one pad” became “two pads”'],
  ['Frogs jump a little.', 'Herons devour a newt.', '“Frogs jump a little” became “Herons devour a newt”'],
  ['Hop.', 'Hop.\n\nBe kind.', 'Added “Be kind.”'],
  ['Hop.\nBe kind.', 'Hop.', 'Removed “Be kind.”'],
  ['Hop one pad and then stop here.', 'Hop two pad and then stop there.', '“one” became “two”, and 1 more change'],
  ['Hop  one pad.', 'Hop one\npad.', 'No word changed'],
])('%j to %j', (before, after, said) => {
  expect(describeChange(before, after)).toBe(said);
});

test('the differences of short texts add up to both', () => {
  const [before, after] = [
    'A frog hops one pad.\nA heron eats it.\nThe end.',
    'A frog hops two pads.\nThe end. Really.',
  ];
  const differences = differencesOf(before, after);
  expect(differences.map(({ same, removed }) => same + removed).join('')).toBe(before);
  expect(differences.map(({ same, added }) => same + added).join('')).toBe(after);
});

test('of long stretches that are the same, only the words beside a difference are shown', () => {
  const filler = (name: string) => Array.from({ length: 60 }, (_, at) => `${name}${at}`).join(' ');
  const text = (one: string, two: string) => [filler('a'), one, filler('b'), two, filler('c')].join(' ');
  expect(differencesOf(text('x', 'y'), text('X', 'Y')).map(({ same }) => same)).toEqual([
    expect.stringMatching(/^… a4\d .* a59 $/),
    expect.stringMatching(/^ b0 .* b1\d …\n\n… b4\d .* b59 $/),
    expect.stringMatching(/^ c0 .* c1\d …$/),
  ]);
});
