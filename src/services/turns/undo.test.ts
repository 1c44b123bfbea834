import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openPonds, pond } from '../../../test/support/pond.ts';
import { UserError } from '../../game/errors.ts';

/** What people can do between two photos, to the piece of this name. Its last move may be in an earlier turn. */
const DEEDS = {
  capture: ({ services, moveOf }, actor, name) => services.places.capture(actor, moveOf(name).id),
  bringBack: ({ services, moveOf }, actor, name) => services.places.bringBack(actor, moveOf(name).id),
  bench: ({ services, ana }, _, name) => services.pieces.bench(ana, name, true),
  unbench: ({ services, ana }, _, name) => services.pieces.bench(ana, name, false),
  benchOff: ({ services }, actor) => services.places.benchOffBoard(actor),
  rethink: ({ services, ana, moveOf }, _, name) => services.moves.rethink(ana, moveOf(name).id, 'No.'),
  retry: ({ services }, actor) => services.moves.retry(actor),
  captured: ({ services, moveOf }, actor, name) => services.moves.rule(actor, moveOf(name).id, 'record', 'Captured'),
  ...Object.fromEntries(
    ['record', 'strike', 'withdraw'].map((kind) => [
      kind,
      ({ services, moveOf, overview }, actor, name) => {
        const { id, turnId, ruling } = moveOf(name);
        // A late word on an earlier move is no part of the latest turn, unless it ends a capture.
        if (turnId === overview().turn.id || ruling?.text === 'Captured')
          services.moves.rule(actor, id, kind, 'It slid.');
      },
    ]),
  ),
};

const name = fc.constantFrom(...['Red', 'Blue'].flatMap((side) => [1, 2].map((number) => `${side} frog ${number}`)));
const turn = fc.record({
  states: fc.dictionary(name, fc.constantFrom('off', 'off', 'lost', 'failed')),
  deeds: fc.array(fc.tuple(fc.constantFrom(...Object.keys(DEEDS)), fc.constantFrom('ana', 'ben'), name), {
    maxLength: 8,
  }),
});

async function playWith(table, { states, deeds }) {
  await table.play(states);
  for (const [deed, person, name] of deeds) {
    if (!table.store.moves.latestOf(table.piece(name).id)) continue;
    try {
      DEEDS[deed](table, table[person], name);
      table.answer();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
}

/** All that a table shows of the game. Versions only ever rise, so they are left out. */
function stateOf({ services, game, overview, ana }) {
  const seen = overview();
  const turns = Array.from({ length: seen.turn?.number ?? 0 }, (_, at) =>
    services.turns.show(game, at + 1).seenBy(ana),
  );
  const state = [seen, turns, services.games.blueprint(game)];
  return JSON.parse(JSON.stringify(state, (key, value) => (key === 'version' ? undefined : value)));
}

test('Undo leaves the game as it was before the photo, and Restore as it was after, however far back', async () => {
  const { newPond } = await openPonds();
  const games = fc.asyncProperty(
    fc.boolean(),
    fc.array(turn, { minLength: 1, maxLength: 5 }),
    async (takeTurns, turns) => {
      const table = newPond({ takeTurns });
      const states = [stateOf(table)];
      for (const each of turns) {
        await playWith(table, each);
        states.push(stateOf(table));
      }
      for (const before of states.slice(0, -1).reverse()) {
        table.services.turns.undo(table.ben);
        expect(stateOf(table)).toEqual(before);
      }
      for (const after of states.slice(1)) {
        table.services.turns.restore(table.ben);
        expect(stateOf(table)).toEqual(after);
      }
    },
  );
  await fc.assert(games, { seed: 26, numRuns: 30 });
});

test('a late ruling that is no capture belongs to its own turn, and outlasts an undo of the next', async () => {
  const { services, ana, play, moveOf } = await pond();
  await play();
  await play();
  services.moves.rule(ana, moveOf('Red frog 1').id, 'record', 'It stopped on C3.');
  services.turns.undo(ana);
  expect(moveOf('Red frog 1').ruling?.text).toBe('It stopped on C3.');
});

test('an undo gives a new version to each turn whose lines it changes, and keeps the rulings of its own', async () => {
  const { services, store, game, ana, play, moveOf } = await pond();
  for (let count = 0; count < 3; count++) await play();
  for (const name of ['Red frog 1', 'Green frog 1']) services.moves.rule(ana, moveOf(name).id, 'record', 'Captured');
  const { id, version } = store.turns.latest(game.id);
  services.turns.undo(ana);
  expect(
    store.turns
      .changedSince(game.id, version)
      .map(({ number }) => number)
      .sort(),
  ).toEqual([1, 3]);
  expect(services.turns.view(game, id).moves[0].ruling?.text).toBe('Captured');
});

test('undone turns come back as they were, one or all, until the next photo', async () => {
  const { services, ana, ben, game, play, start } = await pond();
  const { turns } = services;
  await play();
  await play();
  await start();
  turns.cancel(ben);
  await start();
  for (let count = 0; count < 4; count++) turns.undo(ana);
  const undone = turns.undone(game);
  expect(turns.restore(ana).number).toBe(1);
  turns.restore(ana, undone[3].id);
  expect([1, 2, 3, 4].map((number) => turns.show(game, number).turn)).toMatchObject([
    { status: 'done', stoppedBy: null },
    { status: 'done' },
    { status: 'cancelled', stoppedBy: 'Ben' },
    { status: 'cancelled', stoppedBy: 'Ana' },
  ]);
  turns.undo(ana);
  turns.undo(ana);
  const { turn } = await play();
  expect(() => turns.restore(ana, undone[3].id)).toThrow(/a photo has been played since/);
  turns.undo(ana);
  expect(turns.undone(game).map(({ id }) => id)).toEqual([turn.id]);
});
