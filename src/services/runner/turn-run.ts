import { setTimeout as sleep } from 'node:timers/promises';
import { UserError } from '../../game/errors.ts';
import { groupBy } from '../../game/lists.ts';
import type { RollCall } from '../../game/roster/calls.ts';
import { isAbsent } from '../../game/roster/whereabouts.ts';
import { isCurrent } from '../../game/turn/status.ts';
import { Stragglers } from '../../models/pool/stragglers.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import { alignPhotos } from '../../photos/align/aligner.ts';
import type { Task } from '../calls/task.ts';
import {
  callRoll,
  ROLL_CALL_OUTPUT_TOKENS,
  ROLL_CALLS_WORTH_WARMING,
  rollCallModel,
  rollCallRequest,
} from './call-roll.ts';
import { PieceCalls } from './piece-calls.ts';
import { applyRoster } from './roster.ts';
import type { Sink } from './sink.ts';
import { TurnInputs, type TurnSource } from './turn-inputs.ts';

const STORE_AGAIN_MS = 1000;

/**
 * Makes the piece calls, the roll calls and the alignments for one photo, and hands their results to a sink. After each
 * result it asks the roster what is due, and starts that. It finishes its task once nothing is.
 */
export class TurnRun {
  readonly pieces: PieceCalls;
  readonly #inputs: TurnInputs;
  readonly #rollCalls = new Set<RollCall>();
  /** The earlier photos whose alignment has been started. */
  readonly #aligned = new Set<number>();
  #stragglers = new Stragglers(0);
  /** Pieces that all find themselves need no roster, and a big turn's answers are stored quicker without one. */
  #needsRoster = false;

  constructor(
    readonly task: Task,
    source: TurnSource,
    private readonly sink: Sink,
  ) {
    this.#inputs = new TurnInputs(source);
    this.pieces = new PieceCalls(task, this.#inputs, {
      onThinking: () => sink.onThinking(),
      onAnswer: (move, answer) => {
        this.#needsRoster ||= isAbsent({ answer });
        return this.#store(() => sink.answer(move, answer));
      },
    });
  }

  /** Takes up the sink's pending moves, with any that have been added since the last time. */
  advance(): void {
    if (this.task.isOver) return;
    const { moves, bystanders } = this.sink.read();
    this.#needsRoster ||=
      moves.some((move) => move.piece.whereabouts?.by === 'roll-call' || isAbsent(move)) ||
      bystanders.some(({ benched }) => benched);
    const pending = this.sink.pending();
    this.#stragglers = new Stragglers(pending.length);
    if (this.#needsRoster || pending.length === 0) this.task.track(this.#store());
    else this.pieces.update(pending, new Map(), this.#stragglers);
  }

  /** Stores a result with all that follows from it. It has been paid for, so on a full disk it waits until there is room. */
  async #store(save?: () => void, ended?: RollCall): Promise<void> {
    const { sink, task } = this;
    for (let tries = 0; ; tries++) {
      task.signal.throwIfAborted();
      const underWay = {
        calls: [...this.#rollCalls].filter((call) => call !== ended),
        headStarts: this.pieces.headStarts,
      };
      try {
        const { calls, aligning, guesses, pending, isOver } = sink.change(() => {
          save?.();
          const {
            calls = [],
            aligning = [],
            guesses = new Map(),
          } = this.#needsRoster ? applyRoster(sink, underWay) : {};
          const pending = sink.pending();
          const isOver = pending.length + calls.length + aligning.length + underWay.calls.length === 0;
          if (isOver) sink.finish();
          return { calls, aligning, guesses, pending, isOver };
        });
        if (ended) this.#rollCalls.delete(ended);
        for (const fromId of aligning) if (!this.#aligned.has(fromId)) task.track(this.#align(fromId));
        // Roll calls go first, so that they are ahead of the pieces in a server's queue.
        this.#callRolls(calls);
        this.pieces.update(pending, guesses, this.#stragglers);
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

  async #align(fromId: number): Promise<void> {
    this.#aligned.add(fromId);
    const { task } = this;
    const { turn, source } = this.#inputs;
    const aligned = await alignPhotos(
      () => source.photo(fromId),
      () => source.photo(turn.id),
      task.signal,
    ).catch((err: unknown) => {
      task.signal.throwIfAborted();
      task.core.log.warn(
        { err, turnId: turn.id },
        'Two photos could not be compared, so a roll call follows the pieces',
      );
      return { homography: null, changes: null };
    });
    await this.#store(() => this.sink.setAlignment({ ...aligned, fromId, turnId: turn.id }));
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
        const asking = { reservation, stragglers: this.#stragglers };
        task.track(
          cacheWait()
            .then((cache) => callRoll(task, this.#inputs, call, { ...asking, cache }))
            .then((sighting) => this.#store(() => this.sink.addSighting(sighting), call)),
        );
      }
    }
  }
}
