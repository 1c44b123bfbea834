// Evenings on the simulated board, in Discord and on the web, with real pictures and a model that sees truly.
import { expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { SimulatedBoard } from '../support/board/board.ts';
import { NO_ERRORS, SimulatedModel } from '../support/board/sight.ts';
import { SimulatedTable } from '../support/board/table.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { webSeat } from '../support/web-tables.ts';

/** Ana has four hens in a row, from 0,1 to 3,1. A hen stays, unless `going` names a square for it. */
async function henhouse(env = {}) {
  const playtest = await emptyPlaytest(env);
  const { ana, ben, model } = playtest;
  const board = new SimulatedBoard(3, ['hen'], 4);
  const sight = new SimulatedModel(board, NO_ERRORS);
  await ana.run('/newgame', { name: 'Henhouse', rules: 'Step.' });
  await ana.run('/piecetype add', { name: 'hen', description: 'Wooden.' });
  for (const player of [ana, ben]) await player.run('/join');
  await ana.run('/piece add', { type: 'hen', count: 4 });
  let [going, turn] = [{}, 0];
  const answer = (call) => {
    const [reply, square] = [sight.answerPiece(call), going[call.piece]];
    const { x, y } = board.shotOf(call.images[0]).camera.pixelOf(square ?? { x: 0, y: 0 });
    return { text: reply.replace(/TO_XY: .*/, `TO_XY: ${square ? `${Math.round(x)}, ${Math.round(y)}` : 'stay'}`) };
  };
  const rollCall = (call) => ({ text: sight.answerRollCall(call) });
  Object.assign(model, { script: answer, rollCallScript: rollCall });
  const view = () => playtest.app.services.turns.show(playtest.game);
  const shoot = async (moves = {}) => {
    going = moves;
    return { ...PHOTO, bytes: (await board.shoot()).bytes };
  };
  const play = async (moves = {}) => playtest.play(++turn, '', await shoot(moves));
  /** Each hen's square, or why it has none. */
  const places = () =>
    view().moves.map(({ answer }) =>
      answer?.at ? Object.values(board.shots.at(-1).camera.squareAt(answer.at)).join() : answer?.state,
    );
  const put = (name: string, x: number, y: number) => Object.assign(counterOf[name], { x, y });
  await play();
  const counterOf = Object.fromEntries(
    view().moves.map(({ piece, answer }) => [
      piece.name,
      board.counters.find(({ id }) => id === board.shots[0].countersAt(answer.at)[0].id),
    ]),
  );
  const settled = async () => {
    await until(() => view().turn.status === 'done');
    await playtest.settled();
    return places();
  };
  return {
    playtest,
    model,
    ana,
    ben,
    board,
    answer,
    rollCall,
    view,
    shoot,
    play,
    places,
    put,
    counterOf,
    settled,
    start: places(),
  };
}

test('a hidden piece is missing, is benched after two photos, and comes back by itself; Undo takes that back', async () => {
  const { playtest, model, ana, board, play, places, counterOf, start } = await henhouse();
  const all = board.counters;
  const benched = () =>
    playtest.app.services.games.overview(playtest.game).pieces.filter(({ benched }) => benched).length;
  board.counters = all.filter((counter) => counter !== counterOf['hen 2']);
  await play();
  expect(textOf(playtest.sheets(2)[0])).toMatch(/Missing: captured, or only hidden\?.*\n2 hen 2 missing/);
  expect(labelsOf(playtest.sheets(2)[0]).slice(0, 2)).toEqual(['hen 2 is still there', 'hen 2 was captured']);
  await play();
  expect([places(), benched()]).toEqual([start.with(1, 'off'), 0]);
  await play();
  expect([places(), benched(), model.callsOf('hen 2').length < 3]).toEqual([start.toSpliced(1, 1), 1, true]);

  board.counters = all;
  await play();
  expect([places(), benched()]).toEqual([[...start.toSpliced(1, 1), start[1]], 0]);
  expect(textOf(playtest.sheets(5)[0])).toContain('hen 2 (seen again, so back from the bench) I');
  await ana.run('/turn undo');
  expect(benched()).toBe(1);
  expect(model.rollCalls.map(({ images }) => images.length)).not.toContain(2);
});

test('a piece that the players benched stays out, and a missing one does not take its counter', async () => {
  const { ana, board, play, places, counterOf, start } = await henhouse();
  await ana.run('/piece bench', { piece: 'hen 2' });
  await play();
  expect(places()).toEqual(start.toSpliced(1, 1));
  board.capture(counterOf['hen 1']);
  await play();
  expect(places()).toEqual(['off', ...start.slice(2)]);
});

test('one tap says that a missing piece is stacked, and the stack then holds though no list counts it', async () => {
  const { playtest, model, ben, rollCall, play, places, put, counterOf, settled, start } = await henhouse();
  const { x, y } = counterOf['hen 2'];
  model.rollCallScript = (call) => ({ text: rollCall(call).text.replace(' stack of 2', '') });
  await play({ 'hen 1': { x, y } });
  put('hen 1', x, y);
  await play();
  expect(textOf(playtest.sheets(3)[0])).toMatch(/\d is missing: it is stacked with \d, or captured/);
  await ben.press(
    playtest.sheets(3)[0],
    labelsOf(playtest.sheets(3)[0]).find((label) => label.endsWith('is stacked')),
  );
  expect(await settled()).toEqual(start.with(0, start[1]));
  await play();
  expect(places()).toEqual(start.with(0, start[1]));
});

test('two that could each be the other are marked on both tables, and one tap on the web swaps them', async () => {
  const { playtest, view, play, places, put, counterOf, settled } = await henhouse();
  const [a, b] = ['hen 1', 'hen 2'].map((name) => ({ ...counterOf[name] }));
  await play({ 'hen 1': { x: a.x, y: 2 }, 'hen 2': { x: a.x, y: 2 } });
  put('hen 1', a.x, 2);
  put('hen 2', b.x, 2);
  await play();
  const before = places();
  expect(labelsOf(playtest.sheets(3)[0])[0]).toBe('Swap 1 and 2');
  const { visitor, seat } = await webSeat(playtest);
  expect((await visitor.get(seat)).text).toMatch(/1 and 2 may have been taken for each other.*Swap them/);
  await visitor.post(`${seat}/moves/${view().moves[0].id}/swap`);
  expect(await settled()).toEqual([before[1], before[0], ...before.slice(2)]);
  expect((await visitor.get(seat)).text).not.toContain('taken for');
});

test('a photo of something else changes nothing, and History and the report reach across it', async () => {
  const { playtest, model, rollCall, play, shoot, places, put, counterOf, start, view } = await henhouse();
  const [one, two] = ['hen 1', 'hen 2'].map((name) => ({ ...counterOf[name] }));
  await play({ 'hen 1': { x: one.x, y: 2 }, 'hen 2': { x: two.x, y: 2 } });
  put('hen 1', one.x, 2);
  model.rollCallScript = ({ prompt }) => ({
    text: prompt.includes('list every piece') ? 'hen: none' : '1: off\n2: lost',
  });
  for (const turn of [3, 4]) await playtest.play(turn);
  expect(textOf(playtest.status(4))).toContain('This photo shows none of the pieces, so nothing has changed');

  model.rollCallScript = rollCall;
  await playtest.play(5, '', await shoot());
  expect(places()).toEqual(start.with(0, `${one.x},2`));
  const { services } = playtest.app;
  const actor = { game: playtest.game, player: undefined, manager: true, name: '' };
  const { trail }: any = await services.histories.of(actor, view().moves[0].pieceId);
  expect([trail.turn.id, trail.map.marks.map(({ kind }) => kind)]).toEqual([view().turn.id, ['goes', 'stays']]);
  const { summary } = await services.exports.report(actor, null);
  expect(summary.outcomes).toEqual({ chosen: 2, made: 1, notMade: 1, otherwise: 0, unknown: 0 });
});

test('a head start is kept if the roll call agrees and stopped if not, and nobody sees it before then', async () => {
  const { playtest, model, ana, answer, rollCall, view, shoot, put, counterOf, settled, start } = await henhouse();
  const [listing, thinking] = [gate(), gate()];
  Object.assign(model, { calls: [], rollCallScript: (call) => ({ ...rollCall(call), during: listing.opened }) });
  model.script = (call) => ({ ...answer(call), during: call.piece === 'hen 1' ? thinking.opened : 0 });
  put('hen 1', counterOf['hen 1'].x, 2);
  ana.post('', [await shoot()]);
  await until(() => model.calls.length === 4 && model.calls.filter(({ answeredAt }) => answeredAt).length === 3);
  const { services } = playtest.app;
  expect(view().moves.map((move) => [move.answer, services.moves.thinkingSoFar(move)])).toEqual(
    Array(4).fill([null, '']),
  );
  listing.open();
  await until(() => model.callsOf('hen 1')[0].aborted && model.calls.length === 5);
  thinking.open();
  expect([await settled(), model.calls.length]).toEqual([start.with(0, `${counterOf['hen 1'].x},2`), 5]);
  const prompt = services.moves.prompt(
    { game: playtest.game, player: undefined, manager: true, name: '' },
    view().moves[1].id,
  );
  expect(prompt.match(/stands at [\d, ]+/)[0]).toBe(model.lastPrompt('hen 2').match(/stands at [\d, ]+/)[0]);
  expect(services.calls.budget.reservedUsd).toBe(0);
});

test.each([
  ['with dice', { dice: true }, {}],
  ['where few calls can go at once', {}, { PIECEMIND_ANTHROPIC_CONCURRENCY: '4' }],
])('there is no head start %s', async (_, settings, env) => {
  const { playtest, model, ana, rollCall, view, shoot, settled, start } = await henhouse(env);
  const listing = gate();
  await ana.run('/game settings', settings);
  Object.assign(model, { calls: [], rollCallScript: (call) => ({ ...rollCall(call), during: listing.opened }) });
  ana.post('', [await shoot()]);
  await until(
    () => playtest.app.store.roster.alignments(view().turn.id)[0]?.homography && model.rollCalls.length === 2,
  );
  const openedAt = performance.now() + 100;
  await until(() => performance.now() > openedAt);
  listing.open();
  expect([await settled(), model.calls.every(({ at }) => at > openedAt)]).toEqual([start, true]);
});

test('where sides take turns, a photo of something else costs no side its turn, and the map keeps the side that waits', () =>
  SimulatedTable.use(async (table) => {
    const { model, engine } = table;
    const { services } = engine;
    const board = new SimulatedBoard(1, ['hen'], 4);
    const sight = new SimulatedModel(board, NO_ERRORS);
    const game = table.newGame(['hen'], ['Red', 'Blue'], 2, { takeTurns: true });
    const actor = { game, player: services.players.seat(game, 'Ana', null), manager: true, name: 'Ana' };
    for (const side of ['Red', 'Blue']) services.sides.takeSide(actor, side);
    model.script = (call) => ({ text: sight.answerPiece(call) });
    const play = async (isStray = false) => {
      const bytes = isStray ? PHOTO.bytes : (await board.shoot()).bytes;
      model.rollCallScript = (call) => ({ text: isStray ? '1: off\nhen: none' : sight.answerRollCall(call) });
      await services.turns.play(actor, { load: async () => bytes, note: '', source: null });
      await until(() => services.turns.show(game).turn.status === 'done');
      const { turn, moves } = services.turns.show(game);
      const counters = moves.map(({ answer }) => answer?.at && board.shots.at(-1).countersAt(answer.at)[0].id);
      return [turn.side, turn.hasBystanders, ...counters];
    };
    const [red, blue] = [await play(), await play()];
    expect(new Set([...red.slice(2), ...blue.slice(2)]).size).toBe(4);
    expect([await play(true), await play(), await play()]).toEqual([['Red', true, null, null], red, blue]);
  }));
