import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../game/errors.ts';
import { groupBy } from '../../game/lists.ts';
import { followedTrace } from '../../game/prompt/prompt.ts';
import type { RollCall } from '../../game/roster/calls.ts';
import { awaitsRollCall, isChecked } from '../../game/roster/whereabouts.ts';
import { isCurrent } from '../../game/turn/status.ts';
import type { Move } from '../../game/types.ts';
import { Stragglers } from '../../models/pool/stragglers.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { CacheWait } from '../calls/cache-warmer.ts';
import type { Asking, Task } from '../calls/task.ts';
import { askPiece } from './ask-piece.ts';
import {
  callRoll,
  ROLL_CALL_OUTPUT_TOKENS,
  ROLL_CALLS_WORTH_WARMING,
  rollCallModel,
  rollCallRequest,
} from './call-roll.ts';
import { applyRoster } from './roster.ts';
import type { Sink } from './sink.ts';
import { TurnInputs, type TurnSource } from './turn-inputs.ts';

const STORE_AGAIN_MS = 1000;

/** A call that has its money set aside and its cache being warmed. */
interface Prepared extends Pick<Asking, 'reservation' | 'stragglers'> {
  cacheWait: CacheWait;
}

/**
 * Makes the piece calls and roll calls for one photo, and hands their results to a sink. After each result it asks the
 * roster what is due, and starts that. It finishes its task once nothing is.
 */
export class TurnRun {
  /** What each piece that is thinking has written so far, by the id of its move. */
  readonly thinking = new Map<number, string>();
  readonly #inputs: TurnInputs;
  /** The pending moves that are known, by id. Each is prepared at once, even if it must wait for a roll call. */
  readonly #known = new Map<number, Prepared & { asked: boolean }>();
  readonly #rollCalls = new Set<RollCall>();
  #stragglers = new Stragglers(0);
  #needsRoster = false;

  constructor(
    readonly task: Task,
    source: TurnSource,
    private readonly sink: Sink,
  ) {
    this.#inputs = new TurnInputs(source);
  }

  /** Takes up the sink's pending moves, with any that have been added since the last time. */
  advance(): void {
    if (this.task.isOver) return;
    this.#needsRoster ||= this.sink.read().moves.some(({ piece }) => isChecked(piece));
    const pending = this.sink.pending();
    this.#stragglers = new Stragglers(pending.length);
    if (this.#needsRoster || pending.length === 0) this.task.track(this.#store());
    else this.#askPieces(pending);
  }

  /** Stores a result with all that follows from it. It has been paid for, so on a full disk it waits until there is room. */
  async #store(save?: () => void, ended?: RollCall): Promise<void> {
    const { sink, task } = this;
    for (let tries = 0; ; tries++) {
      task.signal.throwIfAborted();
      const underWay = [...this.#rollCalls].filter((call) => call !== ended);
      try {
        const { calls, pending, isOver } = sink.change(() => {
          save?.();
          const busy = new Set(underWay.flatMap(({ groups }) => groups));
          const calls = this.#needsRoster ? applyRoster(sink, busy) : [];
          const pending = sink.pending();
          const isOver = pending.length + calls.length + underWay.length === 0;
          if (isOver) sink.finish();
          return { calls, pending, isOver };
        });
        if (ended) this.#rollCalls.delete(ended);
        // Roll calls go first, so that they are ahead of the pieces in a server's queue.
        this.#callRolls(calls);
        this.#askPieces(pending);
        if (isOver) task.finish();
        return;
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        const turnId = this.#inputs.turn.id;
        if (tries === 0)
          task.core.log.error({ turnId }, 'The disk is full. Free some space, and this move will follow.');
        await sleep(STORE_AGAIN_MS, undefined, { signal: task.signal });
      }
    }
  }

  #callRolls(calls: RollCall[]): void {
    if (calls.length === 0) return;
    const { task } = this;
    const { turn, source } = this.#inputs;
    const current = this.sink.read().moves.filter(isCurrent);
    const model = rollCallModel(task.core, [source.model, ...current.map(({ piece }) => piece.model)]);
    const likely = { ...TYPICAL_USAGE, output: ROLL_CALL_OUTPUT_TOKENS };
    for (const [key, alike] of groupBy(calls, ({ earlier }) => `roll call ${turn.id} ${earlier?.turnId} ${model}`)) {
      const cacheWait = task.warm({
        key,
        model,
        photoSize: turn.photoSize,
        isShared: alike.length >= ROLL_CALLS_WORTH_WARMING,
        request: () => rollCallRequest(this.#inputs, alike[0], model),
      });
      for (const call of alike) {
        this.#rollCalls.add(call);
        const reservation = task.reserve({ purpose: 'roll-call', model, likely });
        task.track(this.#callRoll(call, { reservation, stragglers: this.#stragglers, cacheWait }));
      }
    }
  }

  async #callRoll(call: RollCall, { reservation, stragglers, cacheWait }: Prepared): Promise<void> {
    const asking = { reservation, stragglers, cache: await cacheWait() };
    const sighting = await callRoll(this.task, this.#inputs, call, asking);
    await this.#store(() => this.sink.addSighting(sighting), call);
  }

  #askPieces(pending: Move[]): void {
    // The roster answers for a piece that it cannot find, and that piece is never asked.
    for (const [id, { reservation }] of this.#known) {
      if (pending.some((move) => move.id === id)) continue;
      reservation.free();
      this.#known.delete(id);
    }
    this.#prepare(pending.filter(({ id }) => !this.#known.has(id)));
    for (const move of pending) {
      const known = this.#known.get(move.id);
      if (!known || known.asked || awaitsRollCall(move)) continue;
      known.asked = true;
      this.task.track(this.#ask(move, known));
    }
  }

  #prepare(moves: Move[]): void {
    const { turn, source } = this.#inputs;
    const likely = { ...TYPICAL_USAGE, input: TYPICAL_USAGE.input + Math.ceil(source.rules.length / 4) };
    for (const [key, alike] of groupBy(moves, ({ piece }) => `${followedTrace(piece)?.turnId} ${piece.model}`)) {
      const { model } = alike[0].piece;
      const cacheWait = this.task.warm({
        // Two runs on one photo may have different rules.
        key: `${turn.id} ${key} ${source.rules}`,
        model,
        photoSize: turn.photoSize,
        isShared: alike.length > 1,
        request: ({ thinksAloud }) => this.#inputs.opening(alike[0], { model, thinksAloud }),
      });
      for (const { id } of alike) {
        const reservation = this.task.reserve({ purpose: 'piece', model, likely });
        this.#known.set(id, { reservation, stragglers: this.#stragglers, cacheWait, asked: false });
      }
    }
  }

  async #ask(move: Move, { reservation, stragglers, cacheWait }: Prepared): Promise<void> {
    const onText = (text: string): void => {
      this.thinking.set(move.id, text);
      this.sink.onThinking();
    };
    try {
      const asking = { reservation, stragglers, onText, cache: await cacheWait() };
      const answer = await askPiece(this.task, this.#inputs, move, asking);
      await this.#store(() => this.sink.answer(move, answer));
    } finally {
      this.thinking.delete(move.id);
    }
  }
}
