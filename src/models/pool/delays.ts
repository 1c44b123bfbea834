// What a game is told while its calls wait for a provider.
import { describeWait } from '../../game/text.ts';

const LOOK_MS = 1000;
/** Nobody at a table notices a shorter wait, so none is told. */
const NOTICED_MS = 2000;

export interface Delay {
  /** A sentence that says why. */
  problem: string;
  leftMs(): number;
  /** Called when the game's text has changed. */
  onChange?(): void;
}

interface Waiting {
  delays: Set<Delay>;
  text: string;
  timer: NodeJS.Timeout;
}

export class Delays {
  readonly #byGame = new Map<number, Waiting>();

  /** Why a game's calls are waiting, and about how long. Empty if they are not. */
  of(gameId: number): string {
    return this.#byGame.get(gameId)?.text ?? '';
  }

  async during<T>(gameId: number, delay: Delay, wait: Promise<T>): Promise<T> {
    const waiting: Waiting = this.#byGame.get(gameId) ?? {
      delays: new Set(),
      text: '',
      timer: setInterval(() => reword(waiting), LOOK_MS),
    };
    this.#byGame.set(gameId, waiting);
    waiting.delays.add(delay);
    try {
      return await wait;
    } finally {
      waiting.delays.delete(delay);
      if (waiting.delays.size === 0) {
        clearInterval(waiting.timer);
        this.#byGame.delete(gameId);
        if (waiting.text) delay.onChange?.();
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
  longest.onChange?.();
}
