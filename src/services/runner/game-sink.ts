import type { Store } from '../../db/store.ts';
import type { TurnRecord } from '../../game/roster/roster.ts';
import type { Answer, Move, Reasking, Sighting, Turn } from '../../game/types.ts';
import { type Core, changeTurn } from '../core.ts';
import type { Sink } from './sink.ts';

export function readRecord(store: Store, turn: Turn): TurnRecord {
  const [bystanders = [], sightings] = [store.roster.bystanders(turn.id), store.roster.sightings(turn.id)];
  return { turn, moves: store.moves.all(turn.id), bystanders, sightings };
}

/** The sink of a turn that is really played. It stores each result in the game, and announces it to the tables. */
export class GameSink implements Sink {
  constructor(
    private readonly core: Core,
    private readonly turn: Turn,
  ) {}

  read(): TurnRecord {
    return readRecord(this.core.store, this.turn);
  }

  pending(): Move[] {
    return this.core.store.moves.pending(this.turn.id);
  }

  change<T>(work: () => T): T {
    return changeTurn(this.core, this.turn, work);
  }

  /** An answer that was asked for in place of a move takes that place only if the piece really gave it. */
  answer(move: Move, answer: Answer): void {
    const { moves } = this.core.store;
    const standing = moves.answer(move.id, answer) ? moves.standingFor(move) : undefined;
    if (!standing?.reasked) return;
    const { state, text, advice } = answer;
    if (state === 'cancelled') moves.revise(standing.id, { reasked: null });
    else if (state === 'failed' || state === 'no-move') {
      moves.revise(standing.id, { reasked: { ...standing.reasked, failure: { text, advice } } });
    } else {
      moves.revise(standing.id, { replaced: { by: standing.reasked.by, how: standing.reasked.how }, reasked: null });
      moves.update(move.id, { aside: false });
    }
  }

  savePiece(move: Move): void {
    this.core.store.moves.revise(move.id, { piece: move.piece });
  }

  replace(move: Move, replaced: Reasking): Move {
    const { moves } = this.core.store;
    moves.revise(move.id, { replaced, reasked: null });
    return moves.add(move);
  }

  addSighting(sighting: Omit<Sighting, 'id'>): void {
    this.core.store.roster.addSighting(this.turn.id, sighting);
  }

  finish(): void {
    this.core.store.turns.setStatus(this.turn.id, 'done');
  }

  onThinking(): void {
    this.core.events.emit('thinking', this.turn.gameId);
  }
}
