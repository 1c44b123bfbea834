// What to do about a piece that has no move. It is kept as data, because each way in has its own words for "try again".

export interface Advice {
  /** What somebody has to change first, as a sentence with no full stop. */
  fix?: string;
  /** How trying again fits in: after a moment, once the fix is made, or as the first thing to try. */
  retry?: 'soon' | 'after-fix' | 'first';
}

/** On both tables, trying again is a button. */
export const PRESS_RETRY = 'press Retry';

/** `again` is how one tries again here, such as "press Retry". If there is none, only the fix is told. */
export function describeProblem(problem: string, { fix, retry }: Advice = {}, again?: string): string {
  const opening = again && again.charAt(0).toUpperCase() + again.slice(1);
  const step =
    !again || !retry
      ? fix
      : {
          soon: `${opening} in a moment`,
          'after-fix': `${fix}; then ${again}`,
          first: `${opening}; ${fix?.charAt(0).toLowerCase()}${fix?.slice(1)}`,
        }[retry];
  return step ? `${problem} ${step}.` : problem;
}
