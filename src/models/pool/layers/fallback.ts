import { isPassing, ModelFault } from '../../faults.ts';
import type { Layer, PoolJob } from '../layer.ts';

const DOWN_FOR_MS = 60_000;

/** Starts a conversation over with the fallback if its model stays down. Other pieces then bypass that model. */
export class Fallback {
  readonly #downUntil = new Map<string, number>();
  readonly #answeredAt = new Map<string, number>();

  isBypassed(model: string): boolean {
    return (this.#downUntil.get(model) ?? 0) > performance.now();
  }

  readonly layer: Layer = async (job, next) => {
    const { model, fallback } = job;
    if (!fallback) return next(job);
    const began = performance.now();
    const onSend: PoolJob['onSend'] = () => {
      const settle = job.onSend(model);
      return (call) => {
        if (call.outcome === 'answered') this.#answeredAt.set(model, performance.now());
        settle(call);
      };
    };
    return next({ ...job, onSend, isBypassed: () => this.isBypassed(model) }).catch((error: unknown) => {
      if (!isPassing(error)) throw error;
      // The model counts as down only if it has answered no other piece since this one began.
      if (!this.isBypassed(model) && (this.#answeredAt.get(model) ?? -1) < began)
        this.#downUntil.set(model, performance.now() + DOWN_FOR_MS);
      return next({ ...job, ...fallback, fallback: undefined }).catch((second: unknown) => {
        // With the fallback out of order too, Retry must be free to go back to the first choice.
        if (second instanceof ModelFault && second.kind !== 'refusal' && second.kind !== 'cut-off')
          this.#downUntil.delete(model);
        throw second;
      });
    });
  };
}
