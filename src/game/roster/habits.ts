// What a game has shown of its players and its model so far. Each turn starts from what the one before it learned.
import { sum } from '../lists.ts';
import { clamp } from '../map/vectors.ts';
import type { Habits } from '../types.ts';

export const FIRST_HABITS: Habits = {
  played: { both: 0.93, start: 0.6, end: 0.3, neither: 0.07, unknown: 0.75 },
  astray: 0.05,
  taken: 0.25,
  scatter: 0.018,
  guessed: 0.9,
};

/** What one piece's place has shown. */
export interface Lesson {
  /** How far it was from the nearest place at which it was expected, if it was at one. */
  miss?: number;
  /** If it had chosen a move: which ends of it looked changed, and whether it was made. */
  move?: { changed: keyof Habits['played']; isMade: boolean };
  /** If it was seen: whether it was at neither end of its move. */
  isAstray?: boolean;
  /** If another piece came for it: whether it is missing. */
  isTaken?: boolean;
  /** Whether the best guess at its place was right, if there was one. */
  guessed?: boolean;
}

/** What was learned before counts as much as this many new pieces. */
const MEMORY = 12;
/** What is rare takes longer to learn. */
const LONG_MEMORY = 100;

function blend(before: number, news: (number | boolean | undefined)[], memory = MEMORY): number {
  const known = news.filter((each) => each !== undefined).map(Number);
  return (before * memory + sum(known)) / (memory + known.length);
}

export function learn(habits: Habits, lessons: Lesson[]): Habits {
  const moves = lessons.flatMap(({ move }) => move ?? []);
  const played = Object.entries(habits.played).map(([changed, share]) => {
    const made = moves.filter((move) => changed === 'unknown' || move.changed === changed).map(({ isMade }) => isMade);
    // No run of luck makes anything certain.
    return [changed, clamp(blend(share, made), 0.03, 0.97)];
  });
  // A miss has two axes, and the scatter is that of one.
  const squares = lessons.flatMap(({ miss }) => (miss === undefined ? [] : miss ** 2 / 2));
  return {
    ...habits,
    played: Object.fromEntries(played),
    scatter: clamp(Math.sqrt(blend(habits.scatter ** 2, squares)), 0.008, 0.04),
    astray: clamp(
      blend(
        habits.astray,
        lessons.map(({ isAstray }) => isAstray),
        LONG_MEMORY,
      ),
      0.02,
      0.4,
    ),
    taken: clamp(
      blend(
        habits.taken,
        lessons.map(({ isTaken }) => isTaken),
      ),
      0.02,
      0.8,
    ),
    guessed: blend(
      habits.guessed,
      lessons.map(({ guessed }) => guessed),
    ),
  };
}

/** Two points that are further apart than this are not one place. */
export function reachOf({ scatter }: Habits): number {
  return 3.6 * scatter;
}
