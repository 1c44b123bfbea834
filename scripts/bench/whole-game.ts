// Twelve games on a simulated board, with a model that errs a little and nobody tidying.
import { type Outcome, playWholeGame } from '../../test/support/whole-game.ts';
import type { Row } from './common.ts';

const GAMES = 12;

async function playGames(previousMove: boolean): Promise<Row[]> {
  const outcomes: Outcome[] = [];
  for (let seed = 1; seed <= GAMES; seed++) outcomes.push(await playWholeGame(seed, previousMove));
  const total = (key: keyof Outcome) => outcomes.reduce((sum, outcome) => sum + outcome[key], 0);
  const own = (100 * total('inOwnPlace')) / total('living');
  const swapped = (100 * total('inAnothersPlace')) / total('living');
  const calls = total('callsForCaptured') / GAMES;
  const setting = `\`previous_move\` ${previousMove ? 'on' : 'off'}`;
  return [
    {
      measure: `living pieces in their own place after twelve turns, ${setting}`,
      result: `${own.toFixed(1)}%`,
      target: 'at least 94%',
      holds: own >= 94,
    },
    {
      measure: `pieces in another's place, of 100, ${setting}`,
      result: swapped.toFixed(1),
      target: 'at most 3',
      holds: swapped <= 3,
    },
    {
      measure: `calls a game for captured pieces, ${setting}`,
      result: calls.toFixed(1),
      target: 'at most 4',
      holds: calls <= 4,
    },
  ];
}

export async function wholeGame(): Promise<Row[]> {
  return [...(await playGames(false)), ...(await playGames(true))];
}
