import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test('a capture stops counting once its move is replaced, and a benching by hand does not', async () => {
  const { services, store, game, ana, play, answer, moveOf, piece } = await pond();
  const standing = () => [...store.benchings.standing(game.id).keys()];
  await play();
  services.places.capture(ana, moveOf('Red frog 1').id);
  services.pieces.bench(ana, 'Red frog 2', true);
  for (const name of ['Red frog 1', 'Red frog 2']) services.moves.rethink(ana, moveOf(name).id, 'Dodge.');
  expect(standing()).toHaveLength(2);
  answer();
  expect(standing()).toEqual([piece('Red frog 2').id]);
});
