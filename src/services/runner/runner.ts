import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../game/errors.ts';
import { awaitsRollCall } from '../../game/roster/whereabouts.ts';
import { SCRIPTED_MODEL } from '../../game/turn/summary.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import type { Job } from '../../models/pool/pool.ts';
import { Stragglers } from '../../models/pool/stragglers.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { type Core, changeTurn } from '../core.ts';
import { askPiece, noAnswer } from './ask-piece.ts';
import { Budget } from './budget.ts';
import { CacheWarmer, prefixKey } from './cache-warmer.ts';
import { callRoll } from './call-roll.ts';
import { storeAnswer } from './store-answer.ts';
import { TurnInputs } from './turn-inputs.ts';
import { Uploads } from './uploads.ts';

const STORE_AGAIN_MS = 1000;
/** After longer than this, the table has probably played on without us. */
const RESUME_WITHIN_MS = 10 * 60_000;

const HALTED = {
  cancelled: 'The turn was cancelled before this piece had answered.',
  undone: 'The turn was undone before this piece had answered.',
  interrupted: 'Piecemind was stopped before this piece had answered.',
} as const;

/** Asks the pieces of running turns, and stores what they answer. */
export class Runner {
  readonly #running = new Map<number, AbortController>();
  readonly #thinking = new Map<number, string>();
  /** A warm-up can outlast its turn, so all work is tracked with the means to abort it. */
  readonly #work = new Map<Promise<unknown>, AbortController>();
  #stopped = false;
  readonly #warmer: CacheWarmer;
  readonly #budget: Budget;
  readonly #delays = new Set<{ turnId: number; text: string }>();
  readonly uploads: Uploads;

  constructor(private readonly core: Core) {
    this.#warmer = new CacheWarmer(core.models);
    this.#budget = new Budget(core);
    this.uploads = new Uploads(core);
  }

  modelFor(game: Game, ...wishes: (string | null)[]): string {
    return game.demo ? SCRIPTED_MODEL : this.core.models.choose(...wishes, game.settings.model);
  }

  /** What a piece that is still thinking has written so far. */
  thinkingOf(moveId: number): string {
    return this.#thinking.get(moveId) ?? '';
  }

  /** Why some of a turn's pieces are waiting, if a provider has told them to. Otherwise it is empty. */
  delayOf(turnId: number): string {
    return [...this.#delays].find((delay) => delay.turnId === turnId)?.text ?? '';
  }

  /** Refuses work that no model could do, or that the budget does not cover. */
  requireReady(game: Game, moves: Pick<Move, 'piece'>[]): void {
    if (game.demo) return;
    const { models } = this.core;
    const lacking = moves.map(({ piece }) => models.lacks(piece.model));
    if (lacking.every(Boolean)) {
      throw new UserError(`The host has not set up a model yet. ${lacking[0]}`, 'unavailable');
    }
    this.#budget.require();
  }

  /** Returns at once; the answers arrive as events. */
  start(turn: Turn, moves: Move[]): void {
    if (this.#stopped) return;
    const controller = this.#running.get(turn.id) ?? new AbortController();
    setMaxListeners(0, controller.signal);
    this.#running.set(turn.id, controller);
    const inputs = new TurnInputs(this.core.store, this.uploads, turn);
    const stragglers = new Stragglers(moves.length);
    const { signal } = controller;
    const waiting = moves.filter(awaitsRollCall);
    // Begun first, so that it is ahead of the pieces in a server's queue.
    const placed = waiting.length > 0 ? this.#callRoll(inputs, waiting, signal) : undefined;
    for (const key of new Set(moves.map(prefixKey))) {
      const asked = moves.filter((move) => prefixKey(move) === key);
      const { cache, finished } = this.#warmer.warm(
        inputs,
        asked,
        this.#job(turn, asked[0]?.piece.model ?? '', null, signal),
      );
      this.#track(finished, controller);
      for (const move of asked) {
        const free = this.#budget.reserve(move, inputs.rules);
        const ready = placed && waiting.includes(move) ? placed.then((all) => all.get(move.id)) : Promise.resolve(move);
        this.#track(
          ready
            .then(
              (toAsk) =>
                toAsk &&
                this.#answer(inputs, toAsk, cache, {
                  ...this.#job(turn, toAsk.piece.model, toAsk.id, signal),
                  stragglers,
                }),
            )
            .finally(free),
          controller,
        );
      }
    }
  }

  /** Stores what the roll call finds with the snapshot, and resolves with the moves that are still to be asked. */
  async #callRoll(inputs: TurnInputs, waiting: Move[], signal: AbortSignal): Promise<Map<number, Move>> {
    const { turn } = inputs;
    const { store, models } = this.core;
    const wishes = [store.games.get(turn.gameId)?.settings.model ?? null, ...waiting.map(({ piece }) => piece.model)];
    const ready = wishes.map((wish) => models.choose(wish)).filter((id) => !models.lacks(id));
    // An agent is made to play a piece, and may make nothing of a roll call, so any real model comes first.
    const model =
      [...ready, ...models.all].find((id) => !isAgent(id) && !models.lacks(id)) ?? ready[0] ?? models.choose();
    const { placings, spots } = await callRoll(this.core, inputs, waiting, this.#job(turn, model, null, signal));
    const toAsk = new Map<number, Move>();
    await this.#keep(turn, signal, () => {
      store.turns.setSpots(turn.id, spots);
      for (const move of waiting) {
        const { found = null, why = '' } = placings.get(move) ?? {};
        const placed: Move = {
          ...move,
          piece: { ...move.piece, whereabouts: { ...move.piece.whereabouts, by: 'roll-call', found } },
        };
        store.moves.savePiece(placed);
        if (typeof found === 'string') storeAnswer(store, move, noAnswer(move, found, why));
        else toAsk.set(move.id, placed);
      }
    });
    return toAsk;
  }

  #track(promise: Promise<unknown>, controller: AbortController): void {
    const work = promise
      .catch(
        (err: unknown) => controller.signal.aborted || this.core.log.error({ err }, 'An answer could not be stored'),
      )
      .finally(() => this.#work.delete(work));
    this.#work.set(work, controller);
  }

  #job(turn: Turn, model: string, moveId: number | null, signal: AbortSignal): Job {
    const { gameId, id: turnId } = turn;
    const announce = (): boolean => this.#stopped || this.core.events.emit('changed', gameId, 'turn');
    return {
      gameId,
      model,
      signal,
      onCall: (call) => this.#budget.record(call, { gameId, turnId, moveId }),
      onWait: (problem, ms) => {
        const delay = { turnId, text: `${problem} Some pieces will ask again within ${Math.ceil(ms / 1000)} s.` };
        this.#delays.add(delay);
        announce();
        return () => {
          this.#delays.delete(delay);
          announce();
        };
      },
    };
  }

  async #answer(inputs: TurnInputs, move: Move, cache: Promise<boolean>, job: Job): Promise<void> {
    const { turn } = inputs;
    const onText = (text: string): void => {
      this.#thinking.set(move.id, text);
      this.core.events.emit('thinking', turn.gameId);
    };
    try {
      const answer = await askPiece(this.core, inputs, move, { ...job, onText }, await cache);
      await this.#keep(turn, job.signal, () => storeAnswer(this.core.store, move, answer));
    } finally {
      this.#thinking.delete(move.id);
    }
  }

  /** An answer has been paid for, so on a full disk it waits in memory until there is room. */
  async #keep(turn: Turn, signal: AbortSignal, save: () => void): Promise<void> {
    const { store, log } = this.core;
    for (let tries = 0; ; tries++) {
      signal.throwIfAborted();
      try {
        const over = changeTurn(this.core, turn, () => {
          save();
          const last = !store.moves.hasPending(turn.id);
          if (last) store.turns.setStatus(turn.id, 'done');
          return last;
        });
        if (over) this.#running.delete(turn.id);
        return;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        if (tries === 0)
          log.error({ turnId: turn.id }, 'The disk is full. Free some space, and this move will follow.');
        await sleep(STORE_AGAIN_MS, undefined, { signal });
      }
    }
  }

  /** Ends a turn now: aborts its calls, and marks the pieces that have not answered. */
  halt(turn: Turn, status: keyof typeof HALTED, by: string | null): void {
    const { store } = this.core;
    changeTurn(this.core, turn, () => {
      for (const move of store.moves.pending(turn.id))
        storeAnswer(store, move, noAnswer(move, 'cancelled', HALTED[status]));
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
      const pending = moves.pending(turn.id);
      if (pending.some(({ askedAt }) => Math.abs(Date.now() - askedAt) < RESUME_WITHIN_MS)) this.start(turn, pending);
      else this.halt(turn, 'interrupted', null);
    }
  }

  /** Leaves unanswered moves pending, for the next start to pick up. */
  async stop(): Promise<void> {
    this.#stopped = true;
    for (const controller of this.#work.values()) controller.abort();
    await Promise.all([...this.#work.keys(), this.uploads.stop()]);
  }
}
