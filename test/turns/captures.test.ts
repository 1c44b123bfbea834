// Pieces that leave the board, and come back.
import { expect, test } from 'vitest';
import { Answer } from '../stand-ins/discord/person.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { AntRow, antRow, placesIn } from '../support/row-of-ants.ts';

test('a captured piece costs no call, is benched after two photos, and is found anywhere once a player brings it back', async () => {
  const { row, play, model, services, seat, moveOf } = await antRow(3);
  row.board.delete(200);
  for (const _ of [1, 2]) expect(placesIn(await play())).toEqual([100, 'off', 300]);
  expect([placesIn(await play()), model.callsOf('ant 2').length]).toEqual([[100, 300], 1]);
  const { id } = services.turns.show(seat('Cy').game, 3).moves[1];
  services.places.bringBack(seat('Ben'), id);
  row.board.set(500, { x: 500, y: 400 });
  expect([placesIn(await play()), moveOf('ant 2').line]).toEqual([[100, 500, 300], 'wait at 500, 400']);
});

test('Bring back ends, and plays, for a missing piece that was ruled captured', async () => {
  const { row, play, over, services, actor, moveOf } = await antRow(3);
  row.board.delete(200);
  await play();
  services.moves.rule(actor(), moveOf('ant 2').id, 'record', 'Captured');
  row.board.set(200, { x: 200, y: 100 });
  services.places.bringBack(actor(), moveOf('ant 2').id);
  expect([placesIn(await over()), moveOf('ant 2').benched]).toEqual([[100, 200, 300], false]);
});

test.each([
  [false, [100, 300, 200]],
  [true, [100, 300]],
])(
  'a piece that a photo benched comes back by itself, unless a player has benched it too (%s)',
  async (confirmed, places) => {
    const { row, play, services, actor } = await antRow(3);
    row.board.delete(200);
    for (const _ of [1, 2, 3]) await play();
    if (confirmed) services.pieces.bench(actor(), 'ant 2', true);
    row.board.set(200, { x: 200, y: 100 });
    expect(placesIn(await play())).toEqual(places);
  },
);

test('with auto_bench off it stays off, takes no spot from a reinforcement, and is found when it comes back', async () => {
  const { row, play, services, actor } = await antRow(3, { autoBench: false });
  row.board.delete(200);
  for (let turn = 0; turn < 3; turn++) expect(placesIn(await play())).toEqual([100, 'off', 300]);
  services.pieces.add(actor(), { type: 'ant' });
  row.board.set(400, { x: 400, y: 100 });
  expect(placesIn(await play())).toEqual([100, 'off', 300, 400]);
  row.board.set(500, { x: 500, y: 400 });
  expect(placesIn(await play())).toEqual([100, 500, 300, 400]);
});

test('a photo with no piece in it counts as no miss, and neither does a turn that was undone', async () => {
  const { row, play, services, actor } = await antRow(3);
  const board = new Map(row.board);
  row.board.delete(100);
  await play();
  services.turns.undo(actor());
  await play();
  row.board.clear();
  for (const _ of [1, 2]) expect(placesIn(await play())).toEqual(['off', 'off', 'off']);
  row.board = board;
  const { moves } = await play();
  expect(moves.map(({ piece, line }) => [piece.whereabouts.missed ?? 0, line])).toEqual([
    [1, 'wait at 100, 100'],
    [0, 'wait at 200, 100'],
    [0, 'wait at 300, 100'],
  ]);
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

test('in Discord one tap says that a missing piece is still there or was captured, and many such answers share a menu', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  const row = new AntRow(4).playFor(model);
  await ana.run('/newgame', { name: 'Ants', rules: 'Wait.' });
  await ana.run('/piecetype add', { name: 'ant', description: 'Small.' });
  for (const player of [ana, ben]) await player.run('/join');
  await ana.run('/piece add', { type: 'ant', count: 4 });
  await playtest.play(1);
  for (const x of [100, 200, 300]) row.board.delete(x);
  await playtest.play(2);
  expect(textOf(playtest.status(2))).toMatch(/^✅.*1 of 4 moved, 3 missing.*Missing: ant 1, ant 2, ant 3/s);
  expect((await ana.press(playtest.sheets(2)[0], 'Point it out')).text).toContain('ant 1 is missing from the photo');
  expect((await new Answer(ben, { message: playtest.sheets(2)[0] }).choose('ant 3 was captured')).text).toContain(
    'ant 3 is benched',
  );
  await playtest.settled();
  row.board.set(100, { x: 100, y: 100 });
  await ben.press(playtest.sheets(2)[0], 'ant 1 is still there');
  await until(() => playtest.move(2, 'ant 1')?.text.includes('MOVE'));
  await playtest.turnOver(2);
  expect(textOf(playtest.sheets(2)[0])).toContain('Left the board: 3 ant 3');
  expect(labelsOf(playtest.sheets(2)[0]).slice(0, 2)).toEqual(['ant 2 is still there', 'ant 2 was captured']);
  expect((await ben.press(playtest.sheets(2)[0], 'Bring back')).text).toContain('Which piece is still in play?');
});
