import { UserError } from '../../game/errors.ts';
import { SCRIPTED_MODEL } from '../../game/turn/summary.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import { Budget } from '../calls/budget.ts';
import { CacheWarmer } from '../calls/cache-warmer.ts';
import { SetupCalls } from '../calls/setup-calls.ts';
import { Uploads } from '../calls/uploads.ts';
import { type Core, changeTurn } from '../core.ts';
import { noAnswer } from './ask-piece.ts';
import { markDoubted } from './roster.ts';
import { storeAnswer } from './store-answer.ts';
import { type RunContext, TurnRun } from './turn-run.ts';

/** After longer than this, the table has probably played on without us. */
const RESUME_WITHIN_MS = 10 * 60_000;

const HALTED = {
  cancelled: 'The turn was cancelled before this piece had answered.',
  undone: 'The turn was undone before this piece had answered.',
  interrupted: 'Piecemind was stopped before this piece had answered.',
} as const;

/** Asks the pieces of running turns, and stores what they answer. */
export class Runner {
  readonly #running = new Map<number, TurnRun>();
  /** A warm-up can outlast its turn, so all work is tracked with the run that can abort it. */
  readonly #work = new Map<Promise<unknown>, TurnRun>();
  readonly #context: RunContext;
  #stopped = false;
  readonly uploads: Uploads;
  readonly setupCalls: SetupCalls;

  constructor(private readonly core: Core) {
    this.uploads = new Uploads(core);
    const budget = new Budget(core);
    this.setupCalls = new SetupCalls(core, budget);
    this.#context = {
      core,
      uploads: this.uploads,
      budget,
      warmer: new CacheWarmer(core.models),
      track: (work, run) => this.#track(work, run),
      onDone: ({ turn }) => this.#running.delete(turn.id),
    };
  }

  modelFor(game: Game, ...wishes: (string | null)[]): string {
    return game.demo ? SCRIPTED_MODEL : this.core.models.choose(...wishes, game.settings.model);
  }

  /** What a piece that is still thinking has written so far. */
  thinkingOf(turnId: number, moveId: number): string {
    return this.#running.get(turnId)?.thinking.get(moveId) ?? '';
  }

  /** Why some of a turn's pieces are waiting, if a provider has told them to. Otherwise it is empty. */
  delayOf(turnId: number): string {
    const run = this.#running.get(turnId);
    return run ? this.core.models.delayOf(run.turn.gameId) : '';
  }

  /** Refuses work that no model could do, or that the budget does not cover. */
  requireReady(game: Game, moves: Pick<Move, 'piece'>[]): void {
    if (game.demo) return;
    const { models } = this.core;
    const lacking = moves.map(({ piece }) => models.lacks(piece.model));
    if (lacking.every(Boolean)) {
      throw new UserError(`The host has not set up a model yet. ${lacking[0]}`, 'unavailable');
    }
    this.#context.budget.require(moves.map(({ piece }) => piece.model));
  }

  /** Asks the turn's pending moves. It returns at once; the answers arrive as events. */
  start(turn: Turn): void {
    if (this.#stopped) return;
    const run = this.#running.get(turn.id) ?? new TurnRun(this.#context, turn);
    this.#running.set(turn.id, run);
    run.advance();
  }

  #track(promise: Promise<unknown>, run: TurnRun): void {
    const work = promise
      .catch((err: unknown) => run.signal.aborted || this.core.log.error({ err }, 'An answer could not be stored'))
      .finally(() => this.#work.delete(work));
    this.#work.set(work, run);
  }

  /** Ends a turn now: aborts its calls, and marks the pieces that have not answered. */
  halt(turn: Turn, status: keyof typeof HALTED, by: string | null): void {
    const { store } = this.core;
    changeTurn(this.core, turn, () => {
      for (const move of store.moves.pending(turn.id))
        storeAnswer(store, move, noAnswer(move, 'cancelled', HALTED[status]));
      markDoubted(store, store.moves.current(turn.id), []);
      // Stopping a retry or a rethink does not cancel the turn that had been played before it.
      const rested = status === 'undone' ? undefined : store.turns.rested(turn.id);
      store.turns.setStatus(turn.id, rested?.status ?? status, rested ? rested.stoppedBy : by);
    });
    this.#running.get(turn.id)?.abort();
    this.#running.delete(turn.id);
  }

  /** Picks up the turns that were running when the last process ended. Stored answers are not bought again. */
  resume(): void {
    this.uploads.resume();
    const { turns, moves } = this.core.store;
    for (const turn of turns.running()) {
      if (moves.all(turn.id).some(({ askedAt }) => Math.abs(Date.now() - askedAt) < RESUME_WITHIN_MS)) this.start(turn);
      else this.halt(turn, 'interrupted', null);
    }
  }

  /** Leaves unanswered moves pending, for the next start to pick up. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const run of this.#work.values()) run.abort();
    await Promise.all([...this.#work.keys(), this.uploads.stop()]);
  }
}
