// Brings a game that may be in play into line with an edited game file.

import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { namePieces } from '../../game/pieces.ts';
import { clip, findByName, listNames, nameKey, playerHandle } from '../../game/text.ts';
import type { Blueprint, Game, Piece, Player } from '../../game/types.ts';
import type { Actor } from '../people/actor.ts';
import type { Services } from '../services.ts';
import { seatFor } from './unattended.ts';

/** One piece that the file asks for. `numbered` is for one of several that share a name. */
type Wanted = Omit<Blueprint['pieces'][number], 'count'> & { side?: string; numbered: boolean };

const same = (a: string, b: string): boolean => nameKey(a) === nameKey(b);
const isCalled = ({ name }: Player, typed: string): boolean => same(playerHandle(name), playerHandle(typed));

function reviseTypes({ types, pieces }: Services, actor: Actor, wanted: Blueprint['pieceTypes']): void {
  const before = types.list(actor.game);
  for (const type of before.filter(({ name }) => !wanted.some((each) => same(each.name, name)))) {
    if (pieces.handled(actor).some(({ typeId }) => typeId === type.id)) {
      throw new UserError(
        `The file leaves out the piece type ${type.name}, which still has pieces. Put it back under that name, or make a new game.`,
        'conflict',
      );
    }
    types.remove(actor, type.id);
  }
  for (const type of wanted) {
    const old = before.find(({ name }) => same(name, type.name));
    if (old) types.edit(actor, old.id, type);
    else types.add(actor, type);
  }
}

/** Of a file with both pieces and sides, the one that this game was made from counts. */
function goesBySides({ pieces, sides = [] }: Blueprint, existing: Piece[]): boolean {
  return pieces.length === 0 || (sides.length > 0 && existing.some(({ side }) => side));
}

function wantedBy(blueprint: Blueprint, existing: Piece[]): Wanted[] {
  const { pieces, sides = [] } = blueprint;
  const ofSides = sides.flatMap(({ name, pieces }) => pieces.map((order) => ({ ...order, side: name })));
  return (goesBySides(blueprint, existing) ? ofSides : pieces).flatMap(({ count = 1, ...order }) =>
    Array.from({ length: count }, () => ({ ...order, numbered: count > 1 })),
  );
}

/** Pieces may have been renamed or given away since, so each is paired with the likeliest line of its type. */
function pairUp(wanted: Wanted[], pieces: Piece[], players: Player[]): Map<Wanted, Piece> {
  const likenesses: ((want: Wanted, piece: Piece) => boolean)[] = [
    ({ name = '' }, piece) => same(name, piece.name),
    ({ side, owner }, piece) =>
      side
        ? same(side, piece.side)
        : players.some((player) => player.id === piece.ownerId && isCalled(player, owner || 'Player')),
    ({ side }, piece) => !side || !piece.side,
  ];
  const pairs = new Map<Wanted, Piece>();
  const free = new Set(pieces);
  for (const isLike of likenesses) {
    for (const want of wanted.filter((each) => !pairs.has(each))) {
      const piece = [...free].find((each) => same(each.typeName, want.type) && isLike(want, each));
      if (piece && free.delete(piece)) pairs.set(want, piece);
    }
  }
  return pairs;
}

function addPiece(services: Services, actor: Actor, want: Wanted, seatsSides: boolean): void {
  const { pieces, sides, types } = services;
  const before = pieces.handled(actor);
  const { side, marker, numbered } = want;
  const taken = before.map((piece) => piece.name);
  const name = want.name && numbered ? namePieces(want.name, 2, taken)[0] : want.name;
  if (!side) return void pieces.add(seatFor(services, actor.game, want.owner || 'Player'), { ...want, name });
  const type = types.find(actor.game, want.type);
  const { id: sideId, setup } = sides.find(actor.game, side);
  sides.save(actor, sideId, {}, [[type, setup.filter(({ typeId }) => typeId === type.id).length + 1]]);
  const { id } = pieces.handled(actor).at(-1) as Piece;
  pieces.edit(actor, id, { name: name || undefined, marker });
  if (seatsSides) sides.takePiece(seatFor(services, actor.game, clip(side, LIMITS.playerName)), id);
}

function revisePieces(services: Services, actor: Actor, blueprint: Blueprint): string[] {
  const [before, players] = [services.pieces.handled(actor), services.players.list(actor.game)];
  const wanted = wantedBy(blueprint, before);
  const pairs = pairUp(wanted, before, players);
  // Where each side plays under its own name, so do new pieces. Where people took the sides, new pieces wait for them.
  const seatsSides = before.every(({ side, ownerId }) =>
    players.some((player) => player.id === ownerId && (!side || isCalled(player, clip(side, LIMITS.playerName)))),
  );
  for (const want of wanted) if (!pairs.has(want)) addPiece(services, actor, want, seatsSides);
  const added = services.pieces.handled(actor).slice(before.length);
  const paired = new Set(pairs.values());
  const changed = [...pairs].filter(
    ([{ name, marker = '', numbered }, piece]) => marker !== piece.marker || (name && !numbered && name !== piece.name),
  );
  const news: Record<string, Piece[]> = {
    Added: added,
    'Waiting for an owner, and not playing until then': added.filter(({ ownerId }) => ownerId === null),
    'Kept, though not in the file': wanted.length > 0 ? before.filter((piece) => !paired.has(piece)) : [],
    'Kept with the name and marker from before': changed.map(([, piece]) => piece),
    // The stored ones are not compared with the file's, since that would tell whether a guess at a secret was right.
    'Kept with the instruction from before': [...pairs].flatMap(([want, piece]) => (want.instruction ? piece : [])),
  };
  return Object.entries(news).flatMap(([what, some]) => (some.length > 0 ? `${what}: ${listNames(some, 8)}.` : []));
}

/** A revision takes no turn, seat or piece away. Call it in a transaction, so that a refusal changes nothing. */
export function reviseGame(services: Services, actor: Actor, blueprint: Blueprint): { game: Game; notes: string[] } {
  const { name, rules, settings, pieceTypes } = blueprint;
  const game = services.games.edit(actor, { name, rules, rulesSource: 'file', settings });
  reviseTypes(services, { ...actor, game }, pieceTypes);
  const bySides = goesBySides(blueprint, services.pieces.handled(actor));
  for (const { name, colour = '', looks = '' } of blueprint.sides ?? []) {
    const side = findByName(services.sides.list(game), name);
    if (side || bySides)
      services.sides.save({ ...actor, game }, side?.id, { name: side?.name ?? name, colour, looks }, []);
  }
  return { game, notes: revisePieces(services, { ...actor, game }, blueprint) };
}
