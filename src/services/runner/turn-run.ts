import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../game/errors.ts';
import { followedTrace } from '../../game/prompt/prompt.ts';
import type { RollCall } from '../../game/roster/calls.ts';
import { awaitsRollCall, isChecked } from '../../game/roster/whereabouts.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { Job } from '../../models/pool/pool.ts';
import { Stragglers } from '../../models/pool/stragglers.ts';
import type { Budget } from '../calls/budget.ts';
import type { CacheWarmer, Hold, Prefix } from '../calls/cache-warmer.ts';
import type { Uploads } from '../calls/uploads.ts';
import { type Core, changeTurn } from '../core.ts';
import { askPiece } from './ask-piece.ts';
import { callRoll, ROLL_CALLS_WORTH_WARMING, rollCallModel, rollCallRequest } from './call-roll.ts';
import { applyRoster } from './roster.ts';
import { storeAnswer } from './store-answer.ts';
import { TurnInputs } from './turn-inputs.ts';

const STORE_AGAIN_MS = 1000;

/** What the runs of all turns share. */
export interface RunContext {
  core: Core;
  budget: Budget;
  warmer: CacheWarmer;
  uploads: Uploads;
  /** Keeps track of work, which may outlast its turn, so that it can be aborted and waited for. */
  track(work: Promise<unknown>, run: TurnRun): void;
  onDone(run: TurnRun): void;
}

function groupBy<T>(things: T[], keyOf: (thing: T) => string): [key: string, things: [T, ...T[]]][] {
  const keys = [...new Set(things.map(keyOf))];
  return keys.map((key) => [key, things.filter((thing) => keyOf(thing) === key) as [T, ...T[]]]);
}

/** One running turn. After each thing that it stores, it asks the roster what is due, and starts that. */
export class TurnRun {
  /** What each piece that is thinking has written so far, by the id of its move. */
  readonly thinking = new Map<number, string>();
  readonly #controller = new AbortController();
  readonly #inputs: TurnInputs;
  /** The pending moves that are known. Each has its money set aside and its cache warmed, even while it waits. */
  readonly #known = new Map<number, { hold: Hold; stragglers: Stragglers; asked: boolean; free(): void }>();
  readonly #rollCalls = new Set<RollCall>();
  #stragglers = new Stragglers(0);
  #needsRoster = false;

  constructor(
    private readonly context: RunContext,
    readonly turn: Turn,
  ) {
    setMaxListeners(0, this.signal);
    this.#inputs = new TurnInputs(context.core.store, context.uploads, turn);
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  /** Takes up the turn's pending moves, with any that have been added since the last time. */
  advance(): void {
    const { store } = this.context.core;
    this.#needsRoster ||= store.moves.all(this.turn.id).some(({ piece }) => isChecked(piece));
    const pending = store.moves.pending(this.turn.id);
    this.#stragglers = new Stragglers(pending.length);
    if (this.#needsRoster || pending.length === 0) this.context.track(this.#store(), this);
    else this.#askPieces(pending);
  }

  abort(): void {
    this.#controller.abort();
    for (const { free } of this.#known.values()) free();
  }

  /** Stores a result with all that follows from it. It has been paid for, so on a full disk it waits until there is room. */
  async #store(save?: () => void, ended?: RollCall): Promise<void> {
    const { core, onDone } = this.context;
    const { store, log } = core;
    for (let tries = 0; ; tries++) {
      this.signal.throwIfAborted();
      const underWay = [...this.#rollCalls].filter((call) => call !== ended);
      try {
        const { calls, pending, isOver } = changeTurn(core, this.turn, () => {
          save?.();
          const busy = new Set(underWay.flatMap(({ groups }) => groups));
          const calls = this.#needsRoster ? applyRoster(store, this.turn, busy) : [];
          const pending = store.moves.pending(this.turn.id);
          const isOver = pending.length + calls.length + underWay.length === 0;
          if (isOver) store.turns.setStatus(this.turn.id, 'done');
          return { calls, pending, isOver };
        });
        if (ended) this.#rollCalls.delete(ended);
        // Roll calls go first, so that they are ahead of the pieces in a server's queue.
        this.#callRolls(calls);
        this.#askPieces(pending);
        if (isOver) onDone(this);
        return;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        if (tries === 0)
          log.error({ turnId: this.turn.id }, 'The disk is full. Free some space, and this move will follow.');
        await sleep(STORE_AGAIN_MS, undefined, { signal: this.signal });
      }
    }
  }

  #warm(model: string, prefix: Prefix): Hold {
    const { hold, finished } = this.context.warmer.warm(this.#inputs, prefix, this.#job(model, null));
    this.context.track(finished, this);
    return hold;
  }

  #callRolls(calls: RollCall[]): void {
    if (calls.length === 0) return;
    const { core, track } = this.context;
    const wishes = [
      core.store.games.get(this.turn.gameId)?.settings.model ?? null,
      ...core.store.moves.current(this.turn.id).map(({ piece }) => piece.model),
    ];
    const model = rollCallModel(core, wishes);
    for (const [key, alike] of groupBy(
      calls,
      ({ earlier }) => `roll call ${this.turn.id} ${earlier?.turnId} ${model}`,
    )) {
      const isShared = alike.length >= ROLL_CALLS_WORTH_WARMING;
      const request = (): ReturnType<Prefix['request']> => rollCallRequest(this.#inputs, alike[0], model, true);
      const hold = this.#warm(model, { key, isShared, request });
      for (const call of alike) {
        this.#rollCalls.add(call);
        track(this.#callRoll(call, { ...this.#job(model, null), stragglers: this.#stragglers }, hold), this);
      }
    }
  }

  async #callRoll(call: RollCall, job: Job, hold: Hold): Promise<void> {
    const { core } = this.context;
    const sighting = await callRoll(core, this.#inputs, call, job, await hold());
    await this.#store(() => core.store.roster.addSighting(this.turn.id, sighting), call);
  }

  #askPieces(pending: Move[]): void {
    const { budget, track } = this.context;
    for (const [id, { free }] of this.#known) {
      if (pending.some((move) => move.id === id)) continue;
      free();
      this.#known.delete(id);
    }
    const added = pending.filter(({ id }) => !this.#known.has(id));
    const prefixKey = ({ piece }: Move): string => `${this.turn.id} ${followedTrace(piece)?.turnId} ${piece.model}`;
    for (const [key, alike] of groupBy(added, prefixKey)) {
      const { model } = alike[0].piece;
      const request: Prefix['request'] = ({ thinksAloud }) =>
        this.#inputs.opening(alike[0], { model, thinksAloud }, true);
      const hold = this.#warm(model, { key, isShared: alike.length > 1, request });
      for (const move of alike) {
        const free = budget.reserve(move, this.#inputs.rules);
        this.#known.set(move.id, { hold, stragglers: this.#stragglers, asked: false, free });
      }
    }
    for (const move of pending) {
      const known = this.#known.get(move.id);
      if (!known || known.asked || awaitsRollCall(move)) continue;
      known.asked = true;
      track(
        this.#ask(move, { ...this.#job(move.piece.model, move.id), stragglers: known.stragglers }, known.hold),
        this,
      );
    }
  }

  async #ask(move: Move, job: Job, hold: Hold): Promise<void> {
    const { core } = this.context;
    const onText = (text: string): void => {
      this.thinking.set(move.id, text);
      core.events.emit('thinking', this.turn.gameId);
    };
    try {
      const answer = await askPiece(core, this.#inputs, move, { ...job, onText }, await hold());
      await this.#store(() => storeAnswer(core.store, move, answer));
    } finally {
      this.thinking.delete(move.id);
    }
  }

  #job(model: string, moveId: number | null): Job {
    const { core, budget } = this.context;
    const { gameId, id: turnId } = this.turn;
    return {
      gameId,
      model,
      signal: this.signal,
      onSend: () => (call) => budget.record(call, { gameId, turnId, moveId }),
      onDelay: () => this.signal.aborted || core.events.emit('changed', gameId, 'turn'),
    };
  }
}
