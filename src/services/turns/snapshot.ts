import type { Store } from '../../db/store.ts';
import type { NewMove } from '../../db/turns/moves.ts';
import { sideColour } from '../../game/colours.ts';
import { UserError } from '../../game/errors.ts';
import { isInPlay, lookAlikes } from '../../game/pieces.ts';
import { isWatched, planWhereabouts } from '../../game/roster/whereabouts.ts';
import { sideAfter } from '../../game/sides/sides.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { canRetry, isStray, willBeBenched } from '../../game/turn/status.ts';
import type { Bystander, Game, Habits, Move, Piece, PieceSnapshot, Turn, TurnSnapshot } from '../../game/types.ts';
import type { Services } from '../services.ts';
import { whereLastSeen } from './last-seen.ts';

export interface Snapshot extends TurnSnapshot {
  moves: Omit<NewMove, 'turnId'>[];
  bystanders: Bystander[];
  habits: Habits;
  /** The moves whose pieces were missing twice running. Those pieces are benched when this turn begins. */
  toBench: Move[];
}

/** The game's pieces as the next photo will find them: with `auto_bench`, those that were missing twice are benched. */
export function piecesAtNextPhoto(
  store: Store,
  game: Game,
  turn: Turn | undefined,
): { pieces: Piece[]; toBench: Move[] } {
  const moves = turn && game.settings.autoBench ? store.moves.current(turn.id) : [];
  const toBench = moves.filter(willBeBenched);
  const isOff = ({ id }: Piece): boolean => toBench.some(({ pieceId }) => pieceId === id);
  const pieces = store.pieces.list(game.id);
  return {
    toBench,
    pieces: pieces.map((piece) => (isOff(piece) ? { ...piece, benched: true } : piece)),
  };
}

/** Whether the turn ended with nothing to carry out, as after an outage or a photo of something else. Its side has then not had its turn. */
function cameToNothing(store: Store, turn: Turn): boolean {
  const moves = turn.status === 'running' ? [] : store.moves.current(turn.id);
  return (
    moves.some((move) => canRetry(move) || isStray(move)) &&
    !moves.some(({ answer, ruling }) => answer?.state === 'moved' || ruling)
  );
}

/** The side that plays the next photo, unless another is named. It is null if every side does. */
export function nextSideId(store: Store, game: Game): number | null {
  if (!game.settings.takeTurns || game.ended) return null;
  const turn = store.turns.latest(game.id);
  const { pieces } = piecesAtNextPhoto(store, game, turn);
  const mayReplay = turn?.sideId && pieces.some((piece) => piece.sideId === turn.sideId && isInPlay(piece));
  if (mayReplay && cameToNothing(store, turn)) return turn.sideId;
  return sideAfter(turn?.sideId ?? null, store.sides.order(game.id), pieces);
}

function previousMove(store: Store, pieceId: number): PieceSnapshot['previous'] {
  const move = store.moves.lastStanding(pieceId);
  if (!move) return null;
  return { move: move.ruling?.text ?? move.answer?.text ?? '', position: move.answer?.position ?? '' };
}

/**
 * Each piece keeps the number of its last move. Earlier releases numbered each turn afresh, so two may have last shown
 * the same number: the later one keeps it.
 */
function numbersGiven(store: Store, pieces: Piece[]): Map<number | null, number> {
  const last = pieces.flatMap(({ id }) => store.moves.latestOf(id) ?? []).sort((a, b) => a.turnId - b.turnId);
  const holders = new Map(last.map((move) => [numberOf(move), move.pieceId]));
  return new Map([...holders].map(([number, pieceId]) => [pieceId, number]));
}

/** Refuses a photo that cannot be played. It is synchronous, so that no edit can come between one piece and the next. */
export function takeSnapshot(
  { core: { store }, sides, runner }: Pick<Services, 'core' | 'sides' | 'runner'>,
  game: Game,
  { note, sideId: namedId }: Pick<TurnSnapshot, 'note' | 'sideId'>,
): Snapshot {
  if (!store.games.rules(game.rulebookId)) {
    throw new UserError(
      'This game has no rules yet. The manager must add them; then send the photo again.',
      'conflict',
    );
  }
  const players = new Map(store.players.list(game.id).map((player) => [player.id, player]));
  const types = new Map(store.types.list(game.id).map((type) => [type.id, type]));
  const turn = store.turns.latest(game.id);
  const { pieces, toBench } = piecesAtNextPhoto(store, game, turn);
  const numbers = numbersGiven(store, pieces);
  let lastNumber = Math.max(0, ...numbers.values());
  // Pieces that have yet to play are numbered in this order, which gives each owner a run of numbers.
  const rank = ({ id }: Piece): number => numbers.get(id) ?? lastNumber + 1;
  pieces.sort((a, b) => rank(a) - rank(b) || (a.ownerId ?? 0) - (b.ownerId ?? 0));
  const sideId = namedId ?? nextSideId(store, game);
  const { expected, habits } = whereLastSeen(store, game, turn, pieces);
  // A benched piece whose counter may be on the board is a look-alike to the rest of its group.
  const onBoard = expected.flatMap(({ piece, last, benched }) =>
    !benched || isWatched(last) ? { ...piece, benched: false } : [],
  );
  const alike = new Set(lookAlikes(onBoard).map(({ id }) => id));
  const [moves, bystanders]: [Snapshot['moves'], Bystander[]] = [[], []];
  for (const { piece, last, benched } of expected) {
    const owner = players.get(piece.ownerId ?? 0);
    const type = types.get(piece.typeId);
    if (!type) continue;
    const sought = {
      name: piece.name,
      typeName: type.name,
      description: type.description,
      marker: piece.marker,
      ...(piece.side && { side: piece.side, looks: piece.looks }),
    };
    const plays = owner && benched !== 'by-players' && !(sideId && piece.sideId && piece.sideId !== sideId);
    const move = plays
      ? {
          ownerId: owner.id,
          piece: {
            ...sought,
            number: numbers.get(piece.id) ?? ++lastNumber,
            typeId: type.id,
            instruction: piece.instruction,
            previous: game.settings.previousMove ? previousMove(store, piece.id) : null,
            whereabouts: planWhereabouts(
              last,
              { alike: alike.has(piece.id), marked: piece.marker !== '' },
              game.settings,
            ),
            ownerName: owner.name,
            colour: owner.colour,
            tint: sideColour(piece.side, piece.sideColour),
            model: runner.modelFor(game, type.model),
          },
        }
      : undefined;
    // A side with no piece in play has no turn of its own in which to be seen again.
    const isSideOut = !pieces.some((other) => other.sideId === piece.sideId && isInPlay(other));
    const isSought = benched === 'by-photo' && isWatched(last) && (move !== undefined || isSideOut);
    const pieceId = piece.id;
    if (move && !benched) moves.push({ ...move, slot: moves.length, pieceId, rethinks: [] });
    else
      bystanders.push({
        ...sought,
        pieceId,
        slot: -1 - bystanders.length,
        benched,
        isSought,
        move,
        whereabouts: { ...last, by: 'looks' },
      });
  }
  if (namedId && !pieces.some((piece) => piece.sideId === namedId && isInPlay(piece))) {
    const { name } = sides.find(game, namedId);
    throw new UserError(`${name} has no piece in play. Name another side, and send the photo again.`, 'conflict');
  }
  if (moves.length === 0) throw new UserError(whyNoPieces(types.size, pieces), 'conflict');
  runner.requireReady(game, moves);
  const { dice, zoom } = game.settings;
  return { rulebookId: game.rulebookId, note, dice, zoom, sideId, moves, bystanders, habits, toBench };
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
