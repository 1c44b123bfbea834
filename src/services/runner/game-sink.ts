import type { Store } from '../../db/store.ts';
import type { Alignment } from '../../game/alignment.ts';
import { FIRST_HABITS } from '../../game/roster/habits.ts';
import type { TurnRecord } from '../../game/roster/roster.ts';
import type { Answer, Bystander, Habits, Move, Reasking, Sighting, Turn } from '../../game/types.ts';
import { type Core, changeTurn } from '../core.ts';
import { setBenched } from '../pieces/bench.ts';
import type { Sink } from './sink.ts';

export function readRecord({ roster, moves }: Store, turn: Turn): TurnRecord {
  return {
    turn,
    moves: moves.all(turn.id),
    bystanders: roster.bystanders(turn.id) ?? [],
    sightings: roster.sightings(turn.id),
    alignments: roster.alignments(turn.id),
    habits: roster.habits(turn.id) ?? FIRST_HABITS,
  };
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

  setAlignment(alignment: Alignment): void {
    this.core.store.roster.setAlignment(alignment);
  }

  setHabits(habits: Habits): void {
    this.core.store.roster.setHabits(this.turn.id, habits);
  }

  bringBack({ pieceId }: Bystander, move: Bystander['move']): void {
    const { store } = this.core;
    const { id: turnId, gameId } = this.turn;
    const piece = store.pieces.get(gameId, pieceId);
    // Since the photo came, the players may have removed the piece, or said that it was captured.
    const mayReturn = piece && (!piece.benched || store.benchings.standing(gameId).get(pieceId)?.cause === 'photo');
    const bystanders = (store.roster.bystanders(turnId) ?? []).flatMap((each) => {
      if (each.pieceId !== pieceId) return each;
      const whereabouts = { ...each.whereabouts, by: 'looks', missed: 0, cameBack: true } as const;
      return mayReturn && !move ? { ...each, benched: undefined, isSought: false, whereabouts } : [];
    });
    store.roster.setBystanders(turnId, bystanders);
    if (!mayReturn) return;
    setBenched(store, piece, false, { cause: 'photo', by: '' });
    if (move) store.moves.add({ ...move, turnId, slot: store.moves.current(turnId).length, pieceId, rethinks: [] });
  }

  finish(): void {
    this.core.store.turns.setStatus(this.turn.id, 'done');
  }

  onThinking(): void {
    this.core.events.emit('thinking', this.turn.gameId);
  }
}
