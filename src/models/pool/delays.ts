import { describeWait } from '../../game/text.ts';
import type { Job } from './layer.ts';

const LOOK_MS = 1000;
/** Nobody at a table notices a shorter wait, so the game is not told of one. */
const NOTICED_MS = 2000;

interface Waiting {
  delays: Set<{ job: Job; problem: string; leftMs(): number }>;
  text: string;
  timer: NodeJS.Timeout;
}

/** What a game is told while its calls wait for a provider. */
export class Delays {
  readonly #byGame = new Map<number, Waiting>();

  /** Why a game's calls are waiting, and about how long. Empty if they are not. */
  of(gameId: number): string {
    return this.#byGame.get(gameId)?.text ?? '';
  }

  /** `problem` is a sentence that says why the job waits. */
  async during<T>(job: Job, problem: string, leftMs: () => number, wait: Promise<T>): Promise<T> {
    const delay = { job, problem, leftMs };
    const waiting: Waiting = this.#byGame.get(job.gameId) ?? {
      delays: new Set(),
      text: '',
      timer: setInterval(() => reword(waiting), LOOK_MS),
    };
    this.#byGame.set(job.gameId, waiting);
    waiting.delays.add(delay);
    try {
      return await wait;
    } finally {
      waiting.delays.delete(delay);
      if (waiting.delays.size === 0) {
        clearInterval(waiting.timer);
        this.#byGame.delete(job.gameId);
        if (waiting.text) job.onDelay?.();
      }
    }
  }
}

function reword(waiting: Waiting): void {
  const [longest] = [...waiting.delays].map((delay) => ({ ...delay, ms: delay.leftMs() })).sort((a, b) => b.ms - a.ms);
  if (!longest || (!waiting.text && longest.ms + LOOK_MS < NOTICED_MS)) return;
  const text = `${longest.problem} Waiting about ${describeWait(longest.ms)}.`;
  if (text === waiting.text) return;
  waiting.text = text;
  longest.job.onDelay?.();
}
