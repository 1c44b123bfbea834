import { expect, test } from 'vitest';
import { madeMove, TURN } from '../../../test/support/moves.ts';
import { mapOf } from './geometry.ts';

const near = [0.1, 0.2].map((x, slot) => madeMove({ slot, answer: { at: { x, y: 0.1 }, to: { x, y: 0.2 } } }));

test.each([
  ['every piece has a point', {}, [], false],
  ['the only other piece is missing', {}, ['off'], false],
  ['another side stands by', { hasBystanders: true }, [], true],
  ['one of three is lost', {}, ['lost'], true],
])('whether the map shows the whole photo if %s', (_, turn, states, isWhole) => {
  const others = states.map((state) => madeMove({ slot: 2, answer: { state } }));
  expect(mapOf({ ...TURN, ...turn }, [...near, ...others]).view.width === TURN.photoSize.width).toBe(isWhole);
});
