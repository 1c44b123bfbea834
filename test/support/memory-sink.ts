import type { Alignment } from '../../src/game/alignment.ts';
import type { TurnRecord } from '../../src/game/roster/roster.ts';
import type { Answer, Bystander, Habits, Move, Reasking, Sighting } from '../../src/game/types.ts';
import type { Sink } from '../../src/services/runner/sink.ts';

/** Keeps a run's results to itself. */
export class MemorySink implements Sink {
  isFinished = false;

  constructor(private record: TurnRecord) {}

  read() {
    return this.record;
  }

  pending() {
    return this.record.moves.filter(({ answer }) => !answer);
  }

  change<T>(work: () => T) {
    return work();
  }

  update(id: number, changes: Partial<Move>) {
    const moves = this.record.moves.map((move) => (move.id === id ? { ...move, ...changes } : move));
    this.record = { ...this.record, moves };
  }

  answer({ id }: Move, answer: Answer) {
    this.update(id, { answer });
  }

  savePiece({ id, piece }: Move) {
    this.update(id, { piece });
  }

  replace(move: Move, replaced: Reasking) {
    this.update(move.id, { replaced });
    const { moves } = this.record;
    const next = { ...move, id: Math.max(...moves.map(({ id }) => id)) + 1, answer: null, ticked: false };
    this.record = { ...this.record, moves: [...moves, next] };
    return next;
  }

  addSighting(sighting: Omit<Sighting, 'id'>) {
    const { sightings } = this.record;
    this.record = { ...this.record, sightings: [...sightings, { ...sighting, id: sightings.length + 1 }] };
  }

  setAlignment(alignment: Alignment) {
    const others = this.record.alignments.filter(({ fromId }) => fromId !== alignment.fromId);
    this.record = { ...this.record, alignments: [...others, alignment] };
  }

  setHabits(habits: Habits) {
    this.record = { ...this.record, habits };
  }

  bringBack({ pieceId }: Bystander, back: Bystander['move']) {
    const { moves, bystanders } = this.record;
    const [id, slot] = [moves.length + 1, Math.max(...moves.map((move) => move.slot)) + 1];
    const move = back && { ...moves[0], ...back, id, slot, pieceId, answer: null, replaced: null };
    this.record = {
      ...this.record,
      moves: move ? [...moves, move] : moves,
      bystanders: bystanders.filter((each) => each.pieceId !== pieceId),
    };
  }

  finish() {
    this.isFinished = true;
  }

  onThinking() {}
}
