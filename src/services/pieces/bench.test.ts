import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test('any player benches a piece by its button or by a ruling, and takes that back', async () => {
  const { services, cy, play, moveOf, benched } = await pond({ takeTurns: false });
  await play();
  services.places.capture(cy, moveOf('Red frog 1').id);
  services.moves.rule(cy, moveOf('Red frog 2').id, 'record', 'Captured.');
  services.moves.rule(cy, moveOf('Blue frog 1').id, 'record', 'Captured.');
  services.moves.rule(cy, moveOf('Blue frog 2').id, 'record', 'Taken by the river to C3');
  expect(benched()).toEqual(['Red frog 1', 'Red frog 2', 'Blue frog 1']);
  services.places.bringBack(cy, moveOf('Red frog 1').id);
  services.moves.rule(cy, moveOf('Red frog 2').id, 'withdraw', 'Captured.');
  services.moves.rule(cy, moveOf('Blue frog 1').id, 'record', 'It got away.');
  expect(benched()).toEqual([]);
});

test('another ruling leaves a piece on the bench that was put there by hand', async () => {
  const { services, ana, play, moveOf, benched } = await pond();
  await play();
  services.pieces.bench(ana, 'Red frog 1', true);
  services.moves.rule(ana, moveOf('Red frog 1').id, 'record', 'It slipped.');
  expect(benched()).toEqual(['Red frog 1']);
});

test('where sides take turns, a capture on the turn before acts and shows, and so does Bring back', async () => {
  const { services, store, game, ben, cy, play, moveOf, benched } = await pond();
  await play();
  await play();
  services.moves.rule(ben, moveOf('Red frog 1').id, 'record', 'captured');
  services.places.capture(ben, moveOf('Red frog 2').id);
  expect([benched(), moveOf('Red frog 1').benched]).toEqual([['Red frog 1', 'Red frog 2'], true]);

  const [{ version }, move] = [store.turns.byNumber(game.id, 1), moveOf('Red frog 2')];
  for (const name of benched()) services.places.bringBack(cy, moveOf(name).id);
  expect(benched()).toEqual([]);
  expect(moveOf('Red frog 1')).toMatchObject({
    ruling: null,
    line: expect.stringMatching(/^\(Cy took back Ben's ruling\) hop/),
  });
  expect(store.turns.changedSince(game.id, version).map(({ number }) => number)).toContain(1);
  expect(moveOf('Red frog 2').version).toBeGreaterThan(move.version);
});

test('a piece that is missing in two of its photos running is benched at the next, and its line says who brought it back', async () => {
  const { services, ben, play, moveOf, benched } = await pond({ takeTurns: false });
  for (const state of ['off', 'moved', 'off', 'off']) await play({ 'Red frog 1': state });
  expect(benched()).toEqual([]);
  await play();
  expect(moveOf('Red frog 1')).toMatchObject({ status: 'off', benched: true, line: 'off the board' });
  expect(services.places.bringBack(ben, moveOf('Red frog 1').id)).toBe(false);
  expect(moveOf('Red frog 1')).toMatchObject({ status: 'settled', line: '(Ben brought it back) missing' });
  for (const state of ['off', 'moved']) await play({ 'Red frog 1': state });
  expect(benched()).toEqual([]);
});

test('only the last move of a benched piece shows the bench', async () => {
  const { services, ana, game, play } = await pond({ takeTurns: false });
  await play();
  await play();
  services.pieces.bench(ana, 'Red frog 1', true);
  expect([1, 2].map((number) => services.turns.show(game, number).moves[0].benched)).toEqual([false, true]);
});

test.each([
  ['a ruling', ({ moves }, actor, id) => moves.rule(actor, id, 'record', 'Captured')],
  ['the button', ({ places }, actor, id) => places.capture(actor, id)],
])('a piece that %s captured is back once a rethink gives it a new move, and not before', async (_, capture) => {
  const { services, ana, ben, play, answer, moveOf, benched } = await pond();
  await play();
  capture(services, ben, moveOf('Red frog 1').id);
  services.moves.rethink(ana, moveOf('Red frog 1').id, 'Dodge.');
  answer({ 'Red frog 1': 'failed' });
  expect(benched()).toEqual(['Red frog 1']);
  services.moves.rethink(ana, moveOf('Red frog 1').id, 'Dodge.');
  const heard = [];
  services.events.on('changed', (_, what) => heard.push(what));
  answer();
  expect([benched(), heard]).toEqual([[], ['game']]);
});

test("a rethink leaves a sign of the strike that it followed, and of no other piece's", async () => {
  const { services, ana, ben, play, answer, moveOf } = await pond({ takeTurns: false });
  await play();
  services.moves.rule(ana, moveOf('Blue frog 1').id, 'strike', '');
  services.moves.rethink(ben, moveOf('Blue frog 1').id, 'Again.');
  answer();
  expect(moveOf('Blue frog 1')).toMatchObject({
    status: 'moved',
    line: expect.stringContaining("Ben asked again after Ana's strike"),
  });
  expect(moveOf('Blue frog 2').overturned).toBeNull();
});

test("a piece's previous move is the last that stands", async () => {
  const { services, store, ana, play, moveOf, piece } = await pond({ takeTurns: false });
  await play({ 'Red frog 1': 'failed' });
  const { id } = services.moves.rule(ana, moveOf('Red frog 1').id, 'record', 'It slid.');
  await play();
  services.moves.rule(ana, moveOf('Red frog 1').id, 'strike', '');
  await play({ 'Red frog 1': 'lost' });
  await play();
  services.turns.undo(ana);
  expect(store.moves.lastStanding(piece('Red frog 1').id)?.id).toBe(id);
});
