import { UserError } from '../../game/errors.ts';
import { ModelFault } from '../../models/faults.ts';
import { say } from '../terminal.ts';

const MARKS = { good: '✓', warn: '!', bad: '✗' };

/** How one check went. */
export type Verdict = [level: keyof typeof MARKS, text: string];

/** Prints the result of each of `doctor`'s checks, and counts the problems. */
export class Findings {
  problems = 0;

  add(topic: string, ...[level, text]: Verdict): void {
    if (level === 'bad') this.problems++;
    say(`${MARKS[level]} ${topic}: ${text}`);
  }

  /** A check that fails does not stop the ones after it. */
  async attempt<T>(topic: string, check: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      const known = error instanceof UserError || error instanceof ModelFault;
      const { message } = error as Error;
      this.add(
        topic,
        'bad',
        known ? message : `the check failed (${message}). Check the connection and run this again.`,
      );
      return undefined;
    }
  }
}
