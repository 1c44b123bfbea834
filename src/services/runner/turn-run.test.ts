import { expect, test } from 'vitest';
import { gate, until } from '../../../test/support/basics.ts';
import { MemorySink } from '../../../test/support/memory-sink.ts';
import { quarters } from '../../../test/support/photos.ts';
import { antRow, placesIn } from '../../../test/support/row-of-ants.ts';
import { isCurrent } from '../../game/turn/status.ts';
import { storedSource } from './turn-inputs.ts';
import { TurnRun } from './turn-run.ts';

/** Runs a played turn again from the start, into memory. */
function rerun({ store, services, game }, played, given = {}) {
  const source = { ...storedSource(store, played.turn), ...given };
  const moves = store.moves.current(played.turn.id).map((move) => {
    const whereabouts = { ...move.piece.whereabouts, found: undefined, after: undefined };
    return { ...move, answer: null, piece: { ...move.piece, whereabouts } };
  });
  const sink = new MemorySink({
    turn: source.turn,
    moves,
    bystanders: [],
    sightings: [],
    alignments: [],
    habits: store.roster.habits(played.turn.id),
  });
  const task = services.calls.begin({ gameId: game.id });
  new TurnRun(task, source, sink).advance();
  const places = async () => {
    await task.settled();
    const current = sink.read().moves.filter(isCurrent);
    return placesIn({ answers: current.sort((a, b) => a.slot - b.slot).map(({ answer }) => answer) });
  };
  return { sink, task, places };
}

/** Every row of every table, but for those of money and of the provider's file store. */
function contentsOf({ sql }) {
  const tables = sql.all("SELECT name FROM sqlite_schema WHERE type = 'table'").map(({ name }) => name);
  const ofGame = tables.filter((name) => !['calls', 'daily_spending', 'uploads'].includes(name));
  return Object.fromEntries(ofGame.map((name) => [name, sql.all(`SELECT * FROM ${name}`)]));
}

const promptsOf = (calls) => calls.map(({ prompt }) => prompt).sort();

test('look-alikes are run into another sink with the very same calls, and the game changes in nothing but its cost', async () => {
  const table = await antRow(3);
  const { model, row, store, services, game } = table;
  const playWithASlip = async (play) => {
    Object.assign(model, { calls: [], rollCalls: [] });
    row.slips = { 100: ['200, 100'] };
    return [await play(), promptsOf([...model.rollCalls, ...model.calls])];
  };
  const [played, prompts] = await playWithASlip(table.play);
  const [before, spent, today] = [contentsOf(store), store.calls.ofGame(game.id), store.calls.usdToday()];
  const events: unknown[] = [];
  for (const name of ['changed', 'thinking'] as const) services.events.on(name, () => events.push(name));

  const { sink, task, places } = rerun(table, played);
  expect(await playWithASlip(places)).toEqual([[100, 200, 300], prompts]);
  expect([sink.read().sightings.map(({ round }) => round), sink.isFinished, task.isOver]).toEqual([
    [0, 0, 1, 1],
    true,
    true,
  ]);

  expect(Object.keys(before)).toEqual(expect.arrayContaining(['moves', 'sightings', 'alignments', 'posts', 'turns']));
  expect([contentsOf(store), events, store.calls.ofTurn(played.turn.id)]).toEqual([before, [], played.spending]);
  expect(store.calls.ofGame(game.id).calls).toBe(spent.calls + 7);
  expect([store.calls.usdToday() > today, services.calls.budget.reservedUsd]).toEqual([true, 0]);
});

test("a run may be given a photo and rules that are not stored; the photo is uploaded once, and deleted at the run's end", async () => {
  const table = await antRow(2);
  const { model, over } = table;
  const [played, jpeg] = [await over(), await quarters().flip().jpeg().toBuffer()];
  Object.assign(model, { calls: [], rollCalls: [] });
  const given = { turn: { ...played.turn, id: -1 }, photo: () => jpeg, rules: 'Ants may fly.' };
  expect(await rerun(table, played, given).places()).toEqual([100, 200]);
  const shown = [...model.rollCalls, ...model.calls].map(({ images }) => images[0].equals(jpeg));
  expect([shown, model.uploads]).toEqual([[true, true, true], 2]);
  expect(model.lastPrompt('ant 1')).toContain('Ants may fly.');
  await expect.poll(() => [...model.files.keys()]).toEqual(['file_1']);
});

test.each([
  [false, 200, 2],
  [true, 100, 1],
])(
  'a piece that loses its spot to a pin is asked again, unless its move is ticked (ticked: %s)',
  async (ticked, x, asked) => {
    const { model, services, actor, over, moveOf } = await antRow(2);
    services.moves.tick(actor(), moveOf('ant 1').id, ticked);
    services.places.pointOut(actor(), [{ moveId: moveOf('ant 2').id, where: { x: 100 / 640, y: 100 / 480 } }]);
    const turn = await over();
    expect([placesIn(turn)[0], model.callsOf('ant 1').length, turn.moves[0].ticked]).toEqual([x, asked, ticked]);
  },
);

test.each(['cancel', 'undo'])('%s frees the money of pieces that still wait for a roll call', async (how) => {
  const { model, services, actor, start } = await antRow(3);
  const { budget } = services.calls;
  model.rollCallScript = () => ({ before: gate().opened });
  await start();
  await until(() => model.rollCalls.length === 2);
  expect(budget.reservedUsd).toBeGreaterThan(3 * 0.032);
  services.turns[how](actor());
  expect(budget.reservedUsd).toBe(0);
  await until(() => model.rollCalls[1].aborted);
});

test('a piece that the roll call finds off the board frees its money while the others think', async () => {
  const { model, row, services, start, moveOf } = await antRow(2);
  row.board.delete(200);
  model.script = () => ({ before: gate().opened });
  await start();
  await until(() => moveOf('ant 2').answer && model.callsOf('ant 1').length === 2);
  expect(services.calls.budget.reservedUsd).toBeCloseTo(0.032, 3);
});

test("a roll call and a piece are each reminded once, and the piece's thinking has all that it wrote", async () => {
  const { model, row, play } = await antRow(2);
  model.rollCallScript = (call) => (call.round === 0 ? { text: 'I see ants.' } : row.rollCall(call));
  model.script = (call) => {
    const answers = call.piece === 'ant 1' && call.round === 1;
    return { thinking: `Thought ${call.round}.`, text: answers ? `So.\n${row.piece(call).text}` : 'Hmm.' };
  };
  expect((await play()).answers).toMatchObject([
    { state: 'moved', thinking: 'Thought 0.\n\nHmm.\n\nThought 1.\n\nSo.' },
    { state: 'no-move', thinking: 'Thought 0.\n\nHmm.\n\nThought 1.\n\nHmm.' },
  ]);
  const lists = model.rollCalls.filter(({ images }) => images.length === 1);
  expect(lists.map(({ round }) => round)).toEqual([0, 0, 1]);
});
