// The page's scripts are built apart from the server, so they hold their own copy of this rule.
import { expect, test } from 'vitest';
import { directionOf } from '../../src/game/direction.ts';
import { directionOf as directionInPage } from '../../src/web/client/direction.ts';

test.each([
  ['', 'ltr'],
  ['Sail from B1 to B3', 'ltr'],
  ['B1 אל B3', 'rtl'],
  ['a b تحرك', 'rtl'],
  ['hello שלום', 'rtl'],
  ['say שלום twice', 'ltr'],
  ['ܫܠܡܐ', 'rtl'],
  [`${'go '.repeat(700)}${'שלום '.repeat(900)}`, 'ltr'],
])('a field that is typed in turns the way that the server would turn it (%#)', (text, direction) => {
  expect([directionInPage(text), directionOf(text)]).toEqual([direction, direction]);
});
