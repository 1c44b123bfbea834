import { expect, test } from 'vitest';
import { numberOf } from '../../src/game/turn/facts.ts';
import { engineOn } from '../support/engine.ts';

const numbers = ({ moves }) => moves.map((move) => `${numberOf(move)} ${move.piece.name}`);

test('a piece keeps its number while others are benched, and on its own return', async () => {
  const { newGame, services } = await engineOn('anthropic');
  const { play, actor } = newGame({ count: 3 });
  expect(numbers(await play())).toEqual(['1 ant 1', '2 ant 2', '3 ant 3']);
  services.pieces.bench(actor(), 'ant 1', true);
  expect(numbers(await play())).toEqual(['2 ant 2', '3 ant 3']);
  services.pieces.bench(actor(), 'ant 1', false);
  expect(numbers(await play())).toEqual(['1 ant 1', '2 ant 2', '3 ant 3']);
});

test('turns from an earlier release keep the numbers that they showed, and no number is then given twice', async () => {
  const { newGame, services, store } = await engineOn('anthropic');
  const { play, actor } = newGame({ count: 3 });
  await play();
  services.pieces.bench(actor(), 'ant 1', true);
  await play();
  store.sql.run("UPDATE moves SET piece = json_remove(piece, '$.number')");
  services.pieces.bench(actor(), 'ant 1', false);
  expect(numbers(await play())).toEqual(['1 ant 2', '2 ant 3', '3 ant 1']);
  expect(numbers(services.turns.show(actor().game, 2))).toEqual(['1 ant 2', '2 ant 3']);
});

test("the next turn follows a piece to its path's end", async () => {
  const { model, newGame } = await engineOn('anthropic');
  model.script = () => ({ text: 'MOVE: round the wall\nAT_XY: 100, 100\nTO_XY: 100, 200; 300, 200\nAIM_XY: 400, 200' });
  const { play } = newGame({ count: 1, settings: { previousMove: true } });
  const [{ answer }] = (await play()).moves;
  expect(answer).toMatchObject({ via: [{ x: expect.closeTo(100 / 640) }], aim: { x: 400 / 640 } });
  await play();
  expect(model.calls.at(-1)?.prompt).toContain('you chose to go to 300, 200');
});
