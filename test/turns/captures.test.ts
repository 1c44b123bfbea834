// Pieces that leave the board, and come back.
import { describe, expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { AntRow, antRow, placesIn } from '../support/row-of-ants.ts';

describe.each([false, true])('with previous_move %s', (previousMove) => {
  test('a captured piece is benched at the next photo and costs nothing more, until any player brings it back', async () => {
    const { row, play, model, services, seat, moveOf } = await antRow(3, { previousMove });
    row.board.delete(200);
    expect(placesIn(await play())).toEqual([100, 'off', 300]);
    const [calls, { id }] = [model.callsOf('ant 2').length, moveOf('ant 2')];
    expect(placesIn(await play())).toEqual([100, 300]);
    expect(model.callsOf('ant 2')).toHaveLength(calls);
    services.places.bringBack(seat('Ben'), id);
    row.board.set(500, { x: 500, y: 400 });
    expect(placesIn(await play())).toEqual([100, 500, 300]);
  });

  test('with auto_bench off it stays off, takes no spot from a reinforcement, and is found when it comes back', async () => {
    const { row, play, services, actor } = await antRow(3, { previousMove, autoBench: false });
    row.board.delete(200);
    for (let turn = 0; turn < 3; turn++) expect(placesIn(await play())).toEqual([100, 'off', 300]);
    services.pieces.add(actor(), { type: 'ant' });
    row.board.set(400, { x: 400, y: 100 });
    expect(placesIn(await play())).toEqual([100, 'off', 300, 400]);
    row.board.set(500, { x: 500, y: 400 });
    expect(placesIn(await play())).toEqual([100, 500, 300, 400]);
  });

  test('a piece that was wrongly said to be off is looked for again at once, and is not benched', async () => {
    const { row, play, over, services, seat, moveOf } = await antRow(3, { previousMove });
    row.slips = { 200: ['off', 'off'] };
    expect(placesIn(await play())).toEqual([100, 'off', 300]);
    services.places.bringBack(seat('Ben'), moveOf('ant 2').id);
    expect(placesIn(await over())).toEqual([100, 200, 300]);
    expect(placesIn(await play())).toEqual([100, 200, 300]);
  });
});

test('a photo with no piece in it benches none, and neither does a turn that was undone', async () => {
  const { row, play, services, actor } = await antRow(2);
  row.slips = { 100: ['off'] };
  await play();
  services.turns.undo(actor());
  row.slips = { 100: ['off'], 200: ['off'] };
  expect(placesIn(await play())).toEqual(['off', 'off']);
  expect(placesIn(await play())).toEqual([100, 200]);
});

test("whoever takes over a leaver's pieces gets those on the board in their places, and no captured one", async () => {
  const { row, play, services, actor, seat } = await antRow(4);
  const [ben, cy] = [seat('Ben'), seat('Cy')];
  for (const name of ['ant 1', 'ant 2']) services.pieces.give(actor(), name, ben.player);
  services.pieces.bench(ben, 'ant 2', true);
  row.board.delete(200);
  services.players.leave(ben);
  row.board.set(100, { x: 100, y: 400 });
  expect(placesIn(await play())).toEqual([300, 400]);
  services.pieces.add(cy, { type: 'ant', count: 2 });
  // A piece keeps its number, and so its place in the order, whoever owns it.
  expect(placesIn(await play())).toEqual([100, 300, 400]);
});

test('in Discord the sheet names those that left in one line, and any player brings one back', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  const row = new AntRow(4).playFor(model);
  await ana.run('/newgame', { name: 'Ants', rules: 'Wait.' });
  await ana.run('/piecetype add', { name: 'ant', description: 'Small.' });
  for (const player of [ana, ben]) await player.run('/join');
  await ana.run('/piece add', { type: 'ant', count: 4 });
  await playtest.play(1);
  row.slips = { 100: ['off'] };
  row.board.delete(200);
  await playtest.play(2);
  const [sheet] = playtest.sheets(2);
  expect(textOf(sheet).match(/.*ant [12].*/g)).toEqual([expect.stringMatching(/^Left the board: 1 ant 1, 2 ant 2$/)]);
  expect([textOf(playtest.status(2))[0], labelsOf(sheet).includes('Bench')]).toEqual(['✅', false]);
  expect((await ana.press(sheet, 'Point it out')).text).toContain('ant 1 seems to have left the board');
  await (await ben.press(sheet, 'Bring back')).choose('ant 1');
  await until(() => playtest.move(2, 'ant 1')?.text.includes('MOVE'));
  await playtest.turnOver(2);
  expect((await playtest.play(3)).map(({ piece }) => piece).sort()).toEqual(['ant 1', 'ant 3', 'ant 4']);
  expect((await ben.press(playtest.sheets(2)[0], 'Bring back')).text).toContain('ant 2 is back in play');
});
