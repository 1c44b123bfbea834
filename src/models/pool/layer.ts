import type { Call, Usage } from '../../game/types.ts';
import type { ModelRequest } from '../provider.ts';
import type { Backend } from './backends.ts';
import type { Stragglers } from './stragglers.ts';

export interface Job {
  gameId: number;
  model: string;
  signal: AbortSignal;
  /** For work that others wait for: the share of a piece's time that it may spend writing nothing. */
  shareOfClock?: number;
  stragglers?: Stragglers;
  /** Called just before each request leaves, and may throw to stop it. Its result is called once, however that ends. */
  onSend(model: string): (call: Call) => void;
  /** What the current call has written so far. */
  onText?(text: string): void;
  /** What `delayOf` says for the game has changed. */
  onDelay?(): void;
}

/** A model and its backend. For `openai/gpt-6`, the `name` is `gpt-6`. */
export type ServedModel = Backend & { model: string; name: string };

/** A job on its way through the layers. Each layer adds what the layers below it need, and hooks to hear from them. */
export interface PoolJob extends Job, ServedModel {
  fallback?: ServedModel;
  request?: ModelRequest;
  /** Stops the job's clock for a wait that is not the model's doing. */
  offClock<T>(wait: Promise<T>): Promise<T>;
  isBypassed?(): boolean;
  isLimited?(): boolean;
  onUploaded?(): void;
  onResponse?(response: Response): void;
  /** The answer has begun. This is called for every chunk of it. */
  onBegin?(): void;
  onUsage?(usage: Usage, usd?: number): void;
}

/** Wraps the work of the layers below it. It may wait first, change the job, or call `next` more than once. */
export type Layer = <T>(job: PoolJob, next: (job: PoolJob) => Promise<T>) => Promise<T>;

/** Joins layers into one. The first is the outermost. */
export function stack(...layers: Layer[]): Layer {
  return layers.reduce((outer, inner) => (job, next) => outer(job, (passed) => inner(passed, next)));
}
