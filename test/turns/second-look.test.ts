// A piece keeps its place through a model's mistakes, failed calls, Retry and Cancel.
import { expect, test } from 'vitest';
import { describeProgress } from '../../src/game/turn/summary.ts';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { AntRow, antRow, placesIn } from '../support/row-of-ants.ts';

const isSecondLook = ({ prompt }) => prompt.includes('This is a second look');

test('two that claim one spot get a second look, which is paid for and holds no instruction', async () => {
  const { row, play, model } = await antRow(3);
  row.slips = { 100: ['200, 100'] };
  const turn = await play();
  expect(placesIn(turn)).toEqual([100, 200, 300]);
  const looks = model.rollCalls.filter(isSecondLook).map(({ prompt }) => prompt);
  expect([looks.join().match(/(?<=stood at )\d+/g), looks.length]).toEqual([['100'], 2]);
  expect(looks.join()).not.toContain('secret');
  expect(turn.spending.calls).toBeGreaterThanOrEqual(5);
  expect(['ant 1', 'ant 2'].map((name) => model.callsOf(name).length)).toEqual([2, 2]);
});

test('one lost piece and one free spot belong together', async () => {
  const { row, play } = await antRow(3);
  row.slips = { 200: Array(3).fill('lost') };
  expect(placesIn(await play())).toEqual([100, 200, 300]);
});

test('a pin on one of two lost pieces places the other, and a pin takes the spot from whoever had it', async () => {
  const { row, play, over, services, actor, moveOf } = await antRow(3);
  const pin = (name, x) =>
    services.places.pointOut(actor(), [{ moveId: moveOf(name).id, where: { x: x / 640, y: 100 / 480 } }]);
  row.slips = { 100: Array(3).fill('lost'), 200: Array(3).fill('lost') };
  expect(placesIn(await play())).toEqual(['lost', 'lost', 300]);
  pin('ant 1', 100);
  expect(placesIn(await over())).toEqual([100, 200, 300]);
  pin('ant 1', 300);
  expect(placesIn(await over())).toEqual([300, 200, 100]);
});

test('moves that stand in a cancelled turn keep their points, and the piece that was stopped its trace', async () => {
  const { row, play, start, model, services, actor, game } = await antRow(3);
  row.board.set(100, { x: 100, y: 400 });
  model.script = (call) => (call.piece === 'ant 3' ? { before: gate().opened } : row.piece(call));
  await start();
  await until(() => services.turns.show(game).moves.filter(({ answer }) => answer).length === 2);
  services.turns.cancel(actor());
  row.playFor(model);
  const turn = await play();
  expect(turn.moves.map(({ piece }) => Math.round(piece.whereabouts.earlier.at.y * 480))).toEqual([400, 100, 100]);
  expect(placesIn(turn)).toEqual([100, 200, 300]);
});

test('after a roll call fails, Retry follows the pieces from their traces', async () => {
  const { row, play, over, model, services, actor } = await antRow(3);
  row.board.set(300, { x: 300, y: 20 });
  model.rollCallScript = () => ({ error: { status: 400 } });
  expect(placesIn(await play())).toEqual(['lost', 'lost', 'lost']);
  row.playFor(model);
  services.moves.retry(actor());
  expect(placesIn(await over())).toEqual([100, 200, 300]);
});

test("a guess that is made with no roll call does not replace a piece's trace", async () => {
  const { row, play, model } = await antRow(3);
  model.rollCallScript = () => ({ error: { status: 400 } });
  model.script = ({ piece }) => ({ text: `MOVE: guess\nAT_XY: ${400 - piece.slice(4) * 100}, 100` });
  await play();
  row.playFor(model);
  expect(placesIn(await play())).toEqual([100, 200, 300]);
});

test.each(['is benched', 'has lost its owner'])(
  'the spot of a piece that %s is not free for a lost one',
  async (how) => {
    const { row, play, over, services, actor, seat, moveOf } = await antRow(3);
    const ben = seat('Ben');
    services.pieces.give(actor(), 'ant 3', ben.player);
    row.board.delete(200);
    row.slips = { 200: Array(20).fill('lost') };
    await play();
    if (how === 'is benched') services.pieces.bench(ben, 'ant 3', true);
    else services.players.leave(ben);
    services.places.stillThere(actor(), moveOf('ant 2').id);
    expect(placesIn(await over())).toEqual([100, 'lost', 300]);
    if (how !== 'is benched') expect(placesIn(await play())).toEqual([100, 'off']);
  },
);

test('a lost piece is pointed out by its present owner, who cannot read its old prompt; a removed one is not retried', async () => {
  const { row, play, over, services, actor, seat, moveOf } = await antRow(3);
  const [ana, ben] = [{ ...actor(), manager: false }, seat('Ben')];
  row.slips = { 100: Array(3).fill('lost'), 200: Array(3).fill('lost') };
  await play();
  services.pieces.give(ana, 'ant 1', ben.player);
  services.pieces.remove(ana, 'ant 2');
  const pins = [{ moveId: moveOf('ant 1').id, where: { x: 100 / 640, y: 100 / 480 } }];
  expect(() => services.places.pointOut(ana, pins)).toThrow(/Only the piece's owner/);
  services.places.pointOut(ben, pins);
  expect(placesIn(await over())).toEqual([100, 'lost', 300]);
  expect(() => services.moves.prompt(ben, moveOf('ant 1').id)).toThrow(/Only the piece's owner/);
  expect(() => services.moves.retry(ana)).toThrow(/No piece/);
});

test('the table sees a second look, and a restart buys no look that was stored', async () => {
  const playtest = await emptyPlaytest();
  const { ana, model } = playtest;
  const row = new AntRow(3).playFor(model);
  await ana.run('/newgame', { name: 'Ants', rules: 'Wait.' });
  await ana.run('/piecetype add', { name: 'ant', description: 'Small.' });
  await ana.run('/join');
  await ana.run('/piece add', { type: 'ant', count: 3 });
  await playtest.play(1);
  const [looking, thinking] = [gate(), gate()];
  row.slips = { 100: ['200, 100'] };
  model.rollCallScript = (call) => ({ ...row.rollCall(call), during: isSecondLook(call) ? looking.opened : 0 });
  model.script = (call) => ({ ...row.piece(call), during: call.piece === 'ant 1' ? thinking.opened : 0 });
  ana.post('', [PHOTO]);
  await until(
    () => playtest.move(2, 'ant 3') && textOf(playtest.status(2)).includes('A second look is checking 1 piece'),
  );
  looking.open();
  await until(() => model.callsOf('ant 1').length === 2);
  await playtest.whileOff(thinking.open);
  await playtest.turnOver(2);
  const { turn, moves } = playtest.app.services.turns.show(playtest.game);
  expect([model.rollCalls.length, describeProgress(turn, moves)]).toEqual([5, 'All 3 pieces have moved']);
});
