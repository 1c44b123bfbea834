import { groupBy } from '../../game/lists.ts';
import { followedTrace } from '../../game/prompt/prompt.ts';
import { awaitsRollCall, isAbsent, toldPoint } from '../../game/roster/whereabouts.ts';
import type { Answer, Move, Point } from '../../game/types.ts';
import type { Stragglers } from '../../models/pool/stragglers.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { PlannedCall, Reservation } from '../calls/budget.ts';
import type { CacheWait } from '../calls/cache-warmer.ts';
import type { Task } from '../calls/task.ts';
import { askPiece } from './ask-piece.ts';
import { withWhereabouts } from './roster.ts';
import type { TurnInputs } from './turn-inputs.ts';

/** One asking of a piece. Nobody sees anything of it until it is known to be from the right place. */
interface Attempt {
  /** The point that it was asked from, if that was only a guess. */
  guess: Point | undefined;
  answer: Promise<Answer>;
  thinking: string;
  stop: AbortController;
}

/** A pending move, whose money is set aside and whose cache is being warmed. */
interface Pending {
  planned: PlannedCall;
  reservation: Reservation;
  cacheWait: CacheWait;
  stragglers: Stragglers;
  attempt?: Attempt;
  /** The attempt's answer will be stored. */
  counts: boolean;
}

export interface Listener {
  onThinking(): void;
  /** Resolves once the answer is stored. */
  onAnswer(move: Move, answer: Answer): Promise<void>;
}

/**
 * Asks a run's pieces. One that waits for a roll call may be given a head start, from where it is expected. If the roster
 * then puts it there, that call counts. Otherwise the call is stopped, and the piece is asked again.
 */
export class PieceCalls {
  /** By the ids of their moves. */
  readonly #pending = new Map<number, Pending>();

  constructor(
    private readonly task: Task,
    private readonly inputs: TurnInputs,
    private readonly listener: Listener,
  ) {}

  thinkingOf(moveId: number): string {
    const { counts, attempt } = this.#pending.get(moveId) ?? {};
    return (counts && attempt?.thinking) || '';
  }

  /** The points from which pieces have a head start, by the ids of their moves. */
  get headStarts(): Map<number, Point> {
    return new Map([...this.#pending].flatMap(([id, { attempt }]) => (attempt?.guess ? [[id, attempt.guess]] : [])));
  }

  /** Takes up the moves that have no answer. `guesses` says where those that wait are expected. */
  update(moves: Move[], guesses: ReadonlyMap<number, Point>, stragglers: Stragglers): void {
    // The roster answers for a piece that it cannot find.
    for (const [id, { reservation, attempt }] of this.#pending) {
      if (moves.some((move) => move.id === id)) continue;
      attempt?.stop.abort();
      reservation.free();
      this.#pending.delete(id);
    }
    this.#prepare(
      moves.filter(({ id }) => !this.#pending.has(id)),
      stragglers,
    );
    // A roll that was made in a call that is thrown away would be hidden from the players.
    const mayGuess = ({ piece }: Move): boolean =>
      !this.inputs.turn.dice && this.task.core.models.hasRoomFor(piece.model, 2 * moves.length);
    const guessed = moves.filter((move) => guesses.has(move.id) && mayGuess(move));
    for (const move of moves) {
      const pending = this.#pending.get(move.id);
      if (!pending || pending.counts) continue;
      if (!awaitsRollCall(move)) this.task.track(this.#answer(move, pending));
      else if (!pending.attempt && guessed.includes(move)) this.#begin(move, pending, guesses.get(move.id));
    }
  }

  #prepare(moves: Move[], stragglers: Stragglers): void {
    const { turn, source } = this.inputs;
    const likely = { ...TYPICAL_USAGE, input: TYPICAL_USAGE.input + Math.ceil(source.rules.length / 4) };
    for (const [key, alike] of groupBy(moves, ({ piece }) => `${followedTrace(piece)?.turnId} ${piece.model}`)) {
      const { model } = alike[0].piece;
      const cacheWait = this.task.warm({
        // Two runs on one photo may have different rules.
        key: `${turn.id} ${key} ${source.rules}`,
        model,
        photoSize: turn.photoSize,
        isShared: alike.length > 1,
        request: ({ thinksAloud }) => this.inputs.opening(alike[0], { model, thinksAloud }),
      });
      const planned = { purpose: 'piece', model, likely } as const;
      for (const { id } of alike)
        this.#pending.set(id, {
          planned,
          reservation: this.task.reserve(planned),
          cacheWait,
          stragglers,
          counts: false,
        });
    }
  }

  #begin(move: Move, pending: Pending, guess?: Point): Attempt {
    if (pending.attempt) {
      pending.attempt.stop.abort();
      pending.reservation = this.task.reserve(pending.planned);
    }
    const { reservation, stragglers, cacheWait } = pending;
    const stop = new AbortController();
    const onText = (text: string): void => {
      attempt.thinking = text;
      if (pending.counts) this.listener.onThinking();
    };
    const asked = guess ? withWhereabouts(move, { ...move.piece.whereabouts, by: 'roll-call', found: guess }) : move;
    const answer = cacheWait().then((cache) =>
      askPiece(this.task, this.inputs, asked, { reservation, stragglers, onText, cache, signal: stop.signal }),
    );
    // A piece that cannot find itself at the guess gets the roll call's own point. Only a call that is stopped rejects.
    const dropGuess = (given: Answer): void => {
      if (isAbsent({ answer: given })) attempt.guess = undefined;
    };
    this.task.track(answer.then(dropGuess, () => {}));
    const attempt = { guess, answer, thinking: '', stop };
    pending.attempt = attempt;
    return attempt;
  }

  async #answer(move: Move, pending: Pending): Promise<void> {
    pending.counts = true;
    const [guess, told] = [pending.attempt?.guess, toldPoint(move)];
    const early = guess && guess.x === told?.x && guess.y === told.y ? pending.attempt : undefined;
    if (early?.thinking) this.listener.onThinking();
    await this.listener.onAnswer(move, await (early ?? this.#begin(move, pending)).answer);
  }
}
