// One game of 32 look-alikes on the simulated board, with nobody tidying.
import type { Settings } from '../../../src/game/types.ts';
import { seeded, until } from '../basics.ts';
import { SimulatedBoard, type TABLE_MANNERS } from './board.ts';
import { ERRORS, SimulatedModel } from './sight.ts';
import { arrowsOf, SimulatedTable } from './table.ts';

const PIECES = 32;

export const WHOLE_GAME = {
  types: ['hen', 'fox', 'goat', 'mule'],
  turns: 40,
  captureEvery: 3,
  /** The photos that have a hand in them. In every other game they come one after the other. */
  hands: 2,
  errors: ERRORS,
  manners: {} as Partial<typeof TABLE_MANNERS>,
  settings: {} as Partial<Settings>,
};

export const NO_OUTCOME = {
  /** The counters in the last photo. */
  living: 0,
  inOwnPlace: 0,
  /** Captured pieces count too, if they play on as another. */
  inAnothersPlace: 0,
  /** A captured piece's own calls that gave no move, after the first photo without it. */
  callsForCaptured: 0,
  /** The times that a piece went over to another counter, those of them that the sheet marked, and all of its marks. */
  swaps: 0,
  markedSwaps: 0,
  marks: 0,
  turns: 0,
  rollCalls: 0,
  /** The turns whose photo was aligned, and those of their roll calls that were sent more than one photo. */
  aligned: 0,
  twoPhotoCalls: 0,
};

export type Outcome = typeof NO_OUTCOME;

function handsOf(seed: number, { turns, hands }: typeof WHOLE_GAME): number[] {
  const random = seeded(`hands ${seed}`);
  const first = 2 + Math.floor(random() * (turns / 2 - 1));
  const gap = seed % 2 ? 1 : 1 + Math.floor((random() * turns) / 3);
  return [first, first + gap].slice(0, hands);
}

function exchange(counters: Map<string, number>, a: string, b: string) {
  const [first, second] = [counters.get(a), counters.get(b)] as number[];
  counters.set(a, second).set(b, first);
}

export function playWholeGame(seed: number, given: Partial<typeof WHOLE_GAME> = {}): Promise<Outcome> {
  const plan = { ...WHOLE_GAME, ...given };
  return SimulatedTable.use(async (table) => {
    const { model, engine } = table;
    const { services, store } = engine;
    const each = PIECES / plan.types.length;
    const board = new SimulatedBoard(seed, plan.types, each, plan.manners);
    const sight = new SimulatedModel(board, plan.errors);
    const game = table.newGame(plan.types, ['Farm'], each, plan.settings);
    const actor = { game, player: services.players.seat(game, 'Ana', null), manager: true, name: 'Ana' };
    services.sides.takeSide(actor, 'Farm');

    const outcome = { ...NO_OUTCOME, turns: plan.turns };
    /** By name. A piece is the counter that it was first placed on, unless that was another's already. */
    const own = new Map<string, number>();
    /** The counter that each piece was last placed on. */
    const last = new Map<string, number>();
    /** Each piece's last move. If two of one stack chose the same, and one went, not even the people can say which it was. */
    let arrows = new Map<string, string>();
    let photosSent: number[] = [];
    model.keepsBodies = false;
    model.rollCallScript = (call) => {
      photosSent.push(call.images.length);
      return { text: sight.answerRollCall(call) };
    };
    model.script = (call) => {
      const [id, text] = [own.get(call.piece), sight.answerPiece(call)];
      const isCaptured = id !== undefined && board.shots.at(-2)?.counters.every((counter) => counter.id !== id);
      if (isCaptured && text.includes('MOVE: none')) outcome.callsForCaptured++;
      return { text };
    };

    for (let number = 1; number <= plan.turns; number++) {
      const shot = await board.shoot({ hand: handsOf(seed, plan).includes(number) });
      photosSent = [];
      await services.turns.play(actor, { load: async () => shot.bytes, note: '', source: null });
      await until(() => store.turns.latest(game.id)?.status === 'done', 60_000);
      const { turn, moves } = services.turns.show(game);
      const isAligned = store.roster.alignments(turn.id).some(({ homography }) => homography);
      outcome.rollCalls += photosSent.length;
      outcome.aligned += Number(isAligned);
      outcome.twoPhotoCalls += isAligned ? photosSent.filter((photos) => photos > 1).length : 0;

      const placed = moves.flatMap(({ piece: { name }, answer, actions }) => {
        const ids = answer?.state === 'moved' && answer.at ? shot.countersAt(answer.at).map(({ id }) => id) : [];
        return ids.length > 0 ? { name, ids, isMarked: actions.includes('swap') } : [];
      });
      for (const { name, ids } of placed) {
        const [twin] =
          [...own].find(([other, id]) => ids.includes(id) && arrows.get(other) === (arrows.get(name) ?? '')) ?? [];
        if (twin && !ids.includes(own.get(name) as number)) for (const map of [own, last]) exchange(map, name, twin);
      }
      const squaresOf = (...ends) => JSON.stringify(ends.map((end) => shot.camera.squareAt(end)));
      arrows = new Map(
        moves.flatMap(({ piece, answer }) => (answer?.to ? [[piece.name, squaresOf(answer.at, answer.to)]] : [])),
      );
      for (const { name, ids, isMarked } of placed) {
        const free = ids.find((id) => ![...own.values()].includes(id));
        if (!own.has(name) && free !== undefined) own.set(name, free);
        const id = [own.get(name), last.get(name), ids[0]].find((id) => ids.includes(id as number)) as number;
        const swapped =
          last.has(name) && id !== last.get(name) && id !== own.get(name) && !ids.includes(last.get(name) as number);
        outcome.swaps += Number(swapped);
        outcome.markedSwaps += Number(swapped && isMarked);
        outcome.marks += Number(isMarked);
        last.set(name, id);
      }
      outcome.living = shot.counters.length;
      outcome.inOwnPlace = placed.filter(({ name, ids }) => ids.includes(own.get(name) as number)).length;
      outcome.inAnothersPlace = placed.length - outcome.inOwnPlace;
      board.carryOut(shot, arrowsOf(moves, last), number % plan.captureEvery === 0);
    }
    return outcome;
  });
}
