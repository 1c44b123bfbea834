import { UserError } from '../../game/errors.ts';
import { SCRIPTED_MODEL } from '../../game/turn/summary.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import { Service } from '../service.ts';
import { noAnswer } from './ask-piece.ts';
import { GameSink } from './game-sink.ts';
import { withWhereabouts } from './roster.ts';
import { storedSource } from './turn-inputs.ts';
import { TurnRun } from './turn-run.ts';

/** After longer than this, the table has probably played on without us. */
const RESUME_WITHIN_MS = 10 * 60_000;

const HALTED = {
  cancelled: 'The turn was cancelled before this piece had answered.',
  undone: 'The turn was undone before this piece had answered.',
  interrupted: 'Piecemind was stopped before this piece had answered.',
} as const;

/** Starts and halts the runs whose results go into a game. */
export class Runner extends Service<'calls'> {
  /** By turn id. */
  readonly #running = new Map<number, TurnRun>();

  modelFor(game: Game, ...wishes: (string | null)[]): string {
    return game.demo ? SCRIPTED_MODEL : this.core.models.choose(...wishes, game.settings.model);
  }

  /** What a piece that is still thinking has written so far. */
  thinkingOf(turnId: number, moveId: number): string {
    return this.#running.get(turnId)?.pieces.thinkingOf(moveId) ?? '';
  }

  /** Why some of a turn's pieces are waiting, if a provider has told them to. Otherwise it is empty. */
  delayOf(turnId: number): string {
    const run = this.#running.get(turnId);
    return run ? this.core.models.delayOf(run.task.gameId) : '';
  }

  /** Refuses work that no model could do, or that the budget does not cover. */
  requireReady(game: Game, moves: Pick<Move, 'piece'>[]): void {
    if (game.demo) return;
    const { models } = this.core;
    const lacking = moves.map(({ piece }) => models.lacks(piece.model));
    if (lacking.every(Boolean)) {
      throw new UserError(`The host has not set up a model yet. ${lacking[0]}`, 'unavailable');
    }
    this.services.calls.budget.requireSome(moves.map(({ piece }) => piece.model));
  }

  /** Asks the turn's pending moves. It returns at once; the answers arrive as events. */
  start(turn: Turn): void {
    (this.#running.get(turn.id) ?? this.#begin(turn)).advance();
  }

  #begin(turn: Turn): TurnRun {
    const { core } = this;
    const onDelay = (): void => void core.events.emit('changed', turn.gameId, 'turn');
    const task = this.services.calls.begin({ gameId: turn.gameId, turnId: turn.id, onDelay });
    const run = new TurnRun(task, storedSource(core.store, turn), new GameSink(core, turn));
    this.#running.set(turn.id, run);
    task.onOver(() => this.#running.delete(turn.id));
    return run;
  }

  /** Ends a turn now: cancels its calls, and marks the pieces that have not answered. */
  halt(turn: Turn, status: keyof typeof HALTED, by: string | null): void {
    const sink = new GameSink(this.core, turn);
    sink.change(() => {
      for (const move of sink.pending()) sink.answer(move, noAnswer(move, 'cancelled', HALTED[status]));
      for (const move of this.store.moves.current(turn.id)) {
        const { whereabouts } = move.piece;
        if (whereabouts?.doubted) sink.savePiece(withWhereabouts(move, { ...whereabouts, doubted: false }));
      }
      // Stopping a retry or a rethink does not cancel the turn that had been played before it.
      const rested = status === 'undone' ? undefined : this.store.turns.rested(turn.id);
      this.store.turns.setStatus(turn.id, rested?.status ?? status, rested ? rested.stoppedBy : by);
    });
    this.#running.get(turn.id)?.task.cancel();
  }

  /** Picks up the turns that were running when the last process ended. Stored answers are not bought again. */
  resume(): void {
    this.services.calls.uploads.resume();
    const { turns, moves } = this.store;
    for (const turn of turns.running()) {
      if (moves.all(turn.id).some(({ askedAt }) => Math.abs(Date.now() - askedAt) < RESUME_WITHIN_MS)) this.start(turn);
      else this.halt(turn, 'interrupted', null);
    }
  }
}
