import { UserError } from '../../game/errors.ts';
import { ModelFault } from '../../models/faults.ts';
import { say } from '../terminal.ts';

/** How one check went. */
export type Verdict = [level: 'good' | 'warn' | 'bad', text: string];

/** Prints the result of each of `doctor`'s checks, and counts the problems. */
export class Findings {
  problems = 0;

  good(topic: string, text: string): void {
    say(`✓ ${topic}: ${text}`);
  }

  warn(topic: string, text: string): void {
    say(`! ${topic}: ${text}`);
  }

  bad(topic: string, text: string): void {
    this.problems++;
    say(`✗ ${topic}: ${text}`);
  }

  /** A check that fails does not stop the ones after it. */
  async attempt<T>(topic: string, check: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      const known = error instanceof UserError || error instanceof ModelFault;
      this.bad(
        topic,
        known
          ? error.message
          : `the check failed (${(error as Error).message}). Check the connection and run this again.`,
      );
      return undefined;
    }
  }
}
