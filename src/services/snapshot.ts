import type { NewMove } from '../db/moves.ts';
import type { Store } from '../db/store.ts';
import { UserError } from '../game/errors.ts';
import { lookAlikes, mayBeOnBoard } from '../game/pieces.ts';
import { type LastSeen, planWhereabouts } from '../game/roster/whereabouts.ts';
import { hasLeft } from '../game/turn/summary.ts';
import type { Bystander, Game, Piece, PieceSnapshot, TurnSnapshot } from '../game/types.ts';
import { readRoster } from './roster.ts';

export interface Snapshot extends TurnSnapshot {
  moves: Omit<NewMove, 'turnId'>[];
  bystanders: Bystander[];
  /** The ids of the pieces that have left the board, and are benched when this turn begins. */
  toBench: number[];
}

/** What the last turn hands on: where each piece was last seen, and which pieces it took off the board. */
function handOver(store: Store, game: Game): { lastSeen: Map<number | null, LastSeen>; toBench: number[] } {
  const turn = store.turns.latest(game.id);
  const places = turn ? readRoster(store, turn).places : [];
  const moves = turn && game.settings.autoBench ? store.moves.current(turn.id) : [];
  const off = moves.filter(hasLeft);
  return {
    lastSeen: new Map(places.map(({ pieceId, lastSeen }) => [pieceId, lastSeen])),
    // A photo in which no piece at all is on the board was of something else.
    toBench: off.length < moves.length ? off.flatMap(({ pieceId }) => pieceId ?? []) : [],
  };
}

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
  const { lastSeen, toBench } = handOver(store, game);
  const pieces = store.pieces
    .list(game.id)
    .map((piece) => (toBench.includes(piece.id) ? { ...piece, benched: true, parked: false } : piece))
    // A piece's number on the map comes from its slot, so this gives each owner a run of numbers.
    .sort((a, b) => (a.ownerId ?? 0) - (b.ownerId ?? 0));
  const alike = new Set(lookAlikes(pieces));
  const [moves, bystanders]: [Snapshot['moves'], Bystander[]] = [[], []];
  for (const piece of pieces.filter(mayBeOnBoard)) {
    const owner = players.get(piece.ownerId ?? 0);
    const type = types.get(piece.typeId);
    if (!type) continue;
    const sought = { typeName: type.name, description: type.description, marker: piece.marker };
    const last = lastSeen.get(piece.id) ?? {};
    if (piece.benched || !owner) {
      bystanders.push({ ...sought, pieceId: piece.id, whereabouts: { ...last, by: 'looks' } });
      continue;
    }
    moves.push({
      slot: moves.length,
      pieceId: piece.id,
      ownerId: owner.id,
      rethinks: [],
      piece: {
        ...sought,
        name: piece.name,
        typeId: type.id,
        instruction: piece.instruction,
        previous: game.settings.previousMove ? previousMove(store, piece.id) : null,
        whereabouts: planWhereabouts(last, { alike: alike.has(piece), marked: piece.marker !== '' }, game.settings),
        ownerName: owner.name,
        colour: owner.colour,
        model: modelFor(type.model),
      },
    });
  }
  if (moves.length === 0) throw new UserError(whyNoPieces(types.size, pieces), 'conflict');
  const { dice, zoom } = game.settings;
  return { rulebookId: game.rulebookId, note, dice, zoom, moves, bystanders, toBench };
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
