import { expect, test } from 'vitest';
import { checkColour, lightnessOf, sideColour, stripeColour } from './colours.ts';

test.each([
  ['Foxes', 'Orange', '#f2711c'],
  ['Foxes', '#F80', '#ff8800'],
  ['Red', 'ff8800', '#ff8800'],
  ['The Black Guard', '', '#111111'],
  ['Reds', '', '#e5484d'],
  ['Weiß', '', '#ffffff'],
  ['Dark Blue', '', '#25568b'],
  ['Red and Blue', '', undefined],
  ['Facade', '', undefined],
  ['Fred', '', undefined],
])('the side %j with the colour %j is %j', (name, colour, wanted) => {
  expect(sideColour(name, colour)).toBe(wanted);
});

test('an unknown colour is refused with examples', () => {
  expect(() => checkColour('sparkly')).toThrow(/"sparkly" is not a colour.*#ff8800/);
});

test.each(['#ffffff', '#000000'])('a stripe of %s shows on light and on dark', (colour) => {
  const lightness = lightnessOf(`#${stripeColour(colour).toString(16)}`);
  expect([lightness > 0.25, lightness < 0.85]).toEqual([true, true]);
});
