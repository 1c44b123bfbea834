// One game of 32 look-alikes on the simulated board: twelve photos, a capture after each, and nobody tidying.
import type { Move } from '../../src/game/types.ts';
import { until } from './basics.ts';
import { ERRORS, SimulatedBoard } from './simulated-board.ts';
import { arrowsOf, SimulatedTable } from './simulated-table.ts';

const TYPES = ['hen', 'fox', 'goat', 'mule'];
const EACH = 8;

export interface Outcome {
  /** The counters in the last photo. */
  living: number;
  inOwnPlace: number;
  /** Captured pieces count too, if they play on as another. */
  inAnothersPlace: number;
  /** A captured piece's own calls, and the roll calls that ask for it, after the first photo without it. */
  callsForCaptured: number;
}

export function playWholeGame(seed: number, previousMove: boolean, turns = 12, errors = ERRORS): Promise<Outcome> {
  return SimulatedTable.use(async (table) => {
    const { model, engine } = table;
    const { services } = engine;
    const board = new SimulatedBoard(seed, TYPES, EACH, errors);
    const game = table.newGame(TYPES, ['Farm'], EACH, { previousMove });
    const actor = { game, player: services.players.seat(game, 'Ana', null), manager: true, name: 'Ana' };
    services.sides.takeSide(actor, 'Farm');

    /** By name. A piece is the counter that it was first placed on, unless that was another's already. */
    const counterOf = new Map<string, number>();
    let callsForCaptured = 0;
    const countCall = (id: number | undefined) => {
      if (id !== undefined && board.shots.at(-2)?.counters.every((counter) => counter.id !== id)) callsForCaptured++;
    };
    board.onFollow = ({ id }) => countCall(id);
    model.keepsBodies = false;
    model.rollCallScript = (call) => ({ text: board.answerRollCall(call) });
    model.script = (call) => {
      countCall(counterOf.get(call.piece));
      return { text: board.answerPiece(call) };
    };

    for (let turn = 1; ; turn++) {
      const shot = await board.shoot();
      await services.turns.play(actor, { load: async () => shot.bytes, note: '', source: null });
      await until(() => engine.store.turns.latest(game.id)?.status === 'done', 60_000);
      const { moves } = services.turns.show(game);
      const placed = moves.flatMap(({ piece, answer }: Move) => {
        const counter = answer?.state === 'moved' && answer.at && shot.counterAt(answer.at);
        return counter ? { name: piece.name, id: counter.id } : [];
      });
      for (const { name, id } of placed) {
        if (!counterOf.has(name) && ![...counterOf.values()].includes(id)) counterOf.set(name, id);
      }
      if (turn === turns) {
        const inOwnPlace = placed.filter(({ name, id }) => counterOf.get(name) === id).length;
        const inAnothersPlace = placed.length - inOwnPlace;
        return { living: shot.counters.length, inOwnPlace, inAnothersPlace, callsForCaptured };
      }
      if (shot.victim) board.capture(shot.victim);
      board.carryOut(shot, arrowsOf(moves));
    }
  });
}
