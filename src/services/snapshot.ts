import type { NewMove } from '../db/moves.ts';
import type { Store } from '../db/store.ts';
import { UserError } from '../game/errors.ts';
import { lookAlikes } from '../game/pieces.ts';
import { planWhereabouts } from '../game/roster/whereabouts.ts';
import type { Game, Piece, PieceSnapshot, TurnSnapshot } from '../game/types.ts';

export interface Snapshot extends TurnSnapshot {
  moves: Omit<NewMove, 'turnId'>[];
}

/** How far back a piece's last known point is looked for. */
const TRACED_TURNS = 3;

function previousMove(store: Store, pieceId: number): PieceSnapshot['previous'] {
  const move = store.moves.lastStanding(pieceId);
  if (!move) return null;
  return { move: move.ruling?.text ?? move.answer?.text ?? '', position: move.answer?.position ?? '' };
}

/** Taking a snapshot is synchronous, so that no edit can come between one piece and the next. */
export function takeSnapshot(
  store: Store,
  game: Game,
  note: string,
  modelFor: (typeModel: string | null) => string,
): Snapshot {
  if (!store.games.rules(game.rulebookId)) {
    throw new UserError(
      'This game has no rules yet. The manager must add them; then send the photo again.',
      'conflict',
    );
  }
  const players = new Map(store.players.list(game.id).map((player) => [player.id, player]));
  const types = new Map(store.types.list(game.id).map((type) => [type.id, type]));
  // A piece's number on the map comes from its slot, so this gives each owner a run of numbers.
  const pieces = store.pieces.list(game.id).sort((a, b) => (a.ownerId ?? 0) - (b.ownerId ?? 0));
  const alike = new Set(lookAlikes(pieces));
  const recent = store.turns
    .lastPlayed(game.id, TRACED_TURNS)
    .map((turn) => ({ turn, moves: store.moves.current(turn.id) }));
  const moves: Snapshot['moves'] = [];
  for (const piece of pieces) {
    const owner = players.get(piece.ownerId ?? 0);
    const type = types.get(piece.typeId);
    if (piece.benched || !owner || !type) continue;
    moves.push({
      slot: moves.length,
      pieceId: piece.id,
      ownerId: owner.id,
      rethinks: [],
      piece: {
        name: piece.name,
        typeId: type.id,
        typeName: type.name,
        description: type.description,
        marker: piece.marker,
        instruction: piece.instruction,
        previous: game.settings.previousMove ? previousMove(store, piece.id) : null,
        whereabouts: planWhereabouts(
          piece.id,
          { alike: alike.has(piece), marked: piece.marker !== '' },
          recent,
          game.settings,
        ),
        ownerName: owner.name,
        colour: owner.colour,
        model: modelFor(type.model),
      },
    });
  }
  if (moves.length === 0) throw new UserError(whyNoPieces(types.size, pieces), 'conflict');
  return { rulebookId: game.rulebookId, note, dice: game.settings.dice, zoom: game.settings.zoom, moves };
}

function whyNoPieces(types: number, pieces: Piece[]): string {
  if (pieces.length > 0 && pieces.every(({ ownerId }) => ownerId === null)) {
    return 'Nobody has taken a piece yet. Take a side or a piece, or have the manager deal them out; then send the photo again.';
  }
  if (pieces.length > 0)
    return 'Every piece is benched. Bring one back (/piece unbench in Discord), then send the photo again.';
  const first = types === 0 ? 'The manager must first add a piece type (/piecetype add in Discord). ' : '';
  return `This game has no pieces yet. ${first}Add one with New piece (or /piece add), then send the photo again.`;
}
