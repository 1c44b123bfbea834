// Whole games on a simulated board, with real pictures, a model that errs and nobody tidying.
import { NO_OUTCOME, type Outcome, playWholeGame, type WHOLE_GAME } from '../../test/support/board/whole-game.ts';
import type { Row } from './common.ts';

/** The roster's odds were chosen on games with lower seeds, so these are new to it. */
const FIRST_SEED = 101;

/** Two at a time, so that one can be drawn while the other is aligned. */
async function playGames(games: number, plan: (seed: number) => Partial<typeof WHOLE_GAME>): Promise<Outcome> {
  const total = { ...NO_OUTCOME };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + games; seed += 2) {
    for (const outcome of await Promise.all([seed, seed + 1].map((each) => playWholeGame(each, plan(each)))))
      for (const key of Object.keys(total)) total[key] += outcome[key];
  }
  return total;
}

function atLeast(measure: string, part: number, whole: number, least: number): Row {
  const share = (100 * part) / whole;
  return {
    measure,
    result: `${share.toFixed(1)}% (${part} of ${whole})`,
    target: `at least ${least}%`,
    holds: share >= least,
  };
}

function atMost(measure: string, value: number, most: number): Row {
  return { measure, result: value.toFixed(1), target: `at most ${most}`, holds: value <= most };
}

export async function wholeGame(): Promise<Row[]> {
  const games = 12;
  const usual = await playGames(games, () => ({}));
  return [
    atLeast('twelve games of 40 turns: living pieces in their own place', usual.inOwnPlace, usual.living, 92),
    atMost("the same: pieces in another's place, of 100", (100 * usual.inAnothersPlace) / usual.living, 6),
    atMost('the same: roll calls a turn', usual.rollCalls / usual.turns, 7),
    atMost('the same: calls a game that captured pieces waste', usual.callsForCaptured / games, 4),
    { measure: 'the same: later photos that were aligned', result: `${usual.aligned} of ${usual.turns - games}` },
    atMost('the same: roll calls with two photos, in those turns', usual.twoPhotoCalls, 0),
    { measure: 'the same: pieces a turn that the sheet marks', result: (usual.marks / usual.turns).toFixed(2) },
  ];
}

export async function otherGames(): Promise<Row[]> {
  const oneMove = await playGames(4, () => ({ manners: { oneMove: true } }));
  const stacks = await playGames(6, () => ({ manners: { stacks: true } }));
  const astray = await playGames(4, () => ({ manners: { astray: 0.05 } }));
  return [
    atLeast(
      'four games with one move a turn: living pieces in their own place',
      oneMove.inOwnPlace,
      oneMove.living,
      92,
    ),
    atLeast('six with stacks: living pieces in their own place', stacks.inOwnPlace, stacks.living, 92),
    atLeast(
      'four with one move in twenty made differently: swaps that are marked',
      astray.markedSwaps,
      astray.swaps,
      66.7,
    ),
    { measure: 'the same: pieces a turn that the sheet marks', result: (astray.marks / astray.turns).toFixed(2) },
  ];
}

export async function unalignedGames(): Promise<Row[]> {
  const { inOwnPlace, living } = await playGames(4, () => ({ turns: 12, hands: 0, manners: { blank: true } }));
  const measure = 'four games of twelve turns whose photos cannot be aligned: living pieces in their own place';
  return [{ measure, result: `${((100 * inOwnPlace) / living).toFixed(1)}% (${inOwnPlace} of ${living})` }];
}
