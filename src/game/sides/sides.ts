// Sides: named teams of pieces, which one or more players own.

import { groupBy } from '../lists.ts';
import { isInPlay } from '../pieces.ts';
import { listNames, listSome, plural } from '../text.ts';
import type { Piece, PieceOrder, Player, Settings, Side, SideBlueprint } from '../types.ts';

/** Pieces that are taken or dealt together: a side's, or those on no side. */
export interface Squad {
  pieces: Piece[];
  waiting: Piece[];
  /** The players who have some of the pieces, or who have joined the side and have none yet. */
  team: Player[];
}

export type SideState = Side & Squad;

/** With null for `sideId`, it gives the pieces that are on no side. */
export function squadOf(sideId: number | null, all: Piece[], players: Player[]): Squad {
  const pieces = all.filter((piece) => piece.sideId === sideId);
  const isOnTeam = (player: Player): boolean =>
    (sideId !== null && player.sideId === sideId) || pieces.some(({ ownerId }) => ownerId === player.id);
  return { pieces, waiting: pieces.filter(({ ownerId }) => ownerId === null), team: players.filter(isOnTeam) };
}

export function sideStates(sides: Side[], pieces: Piece[], players: Player[]): SideState[] {
  return sides.map((side) => ({ ...side, ...squadOf(side.id, pieces, players) }));
}

/** Groups pieces by type, in the order that the types first come. */
export function byType<P extends Pick<Piece, 'typeId'>>(pieces: P[]): [P, ...P[]][] {
  return [...groupBy(pieces, ({ typeId }) => typeId).values()];
}

/** The sides that a new piece has to be on to play as one of them, because they look different or take turns. */
export function sidesToReinforce(sides: SideState[], { takeTurns }: Settings): SideState[] {
  return sides.filter(({ looks }) => takeTurns || looks);
}

export function sidesOfPlayer(sides: SideState[], player: Pick<Player, 'id'> | undefined): SideState[] {
  return sides.filter(({ team }) => team.some(({ id }) => id === player?.id));
}

/** Says who has how many of a side's pieces, as in "Ana 8, Ben 4, 4 waiting". */
export function describeHolders({ pieces, waiting, team }: Squad): string {
  const held = team.map(({ id, name }) => `${name} ${pieces.filter(({ ownerId }) => ownerId === id).length}`);
  return [...held, ...(waiting.length > 0 ? [`${waiting.length} waiting`] : [])].join(', ') || 'no pieces';
}

/** The id of the side that plays after `last`: the next in `order` that has a piece in play, if any has. */
export function sideAfter(last: number | null, order: number[], pieces: Piece[]): number | null {
  const from = last === null ? 0 : order.indexOf(last) + 1;
  const hasPiece = (id: number): boolean => pieces.some((piece) => piece.sideId === id && isInPlay(piece));
  return [...order.slice(from), ...order.slice(0, from)].find(hasPiece) ?? null;
}

/** A side as a game file writes it. A piece with a name or a marker of its own gets a line to itself. */
export function blueprintOf({ name, colour, looks, setup }: Side): SideBlueprint {
  const pieces = byType(setup).flatMap((kind): PieceOrder[] => {
    const type = kind[0].typeName;
    const special = kind.filter((piece) => piece.name || piece.marker);
    const count = kind.length - special.length;
    return [
      ...(count > 0 ? [{ type, ...(count > 1 && { count }) }] : []),
      ...special.map(({ name, marker }) => ({ type, ...(name && { name }), ...(marker && { marker }) })),
    ];
  });
  return { name, ...(colour && { colour }), ...(looks && { looks }), pieces };
}

/** What else goes when a piece type is removed, as a sentence. It is empty if no set-up has the type. */
export function describeLossOf(typeId: number, sides: Side[]): string {
  const losses = sides.flatMap(({ name, setup }) => {
    const { length } = setup.filter((piece) => piece.typeId === typeId);
    return length > 0 ? `${plural(length, 'piece')} of ${name}` : [];
  });
  return losses.length > 0 ? `The pieces of this type go with it: ${listSome(losses, 8)}.` : '';
}

/** Tells the manager of pieces that have owners, and have left play because no set-up has them now. */
export function describeSpares(spares: Piece[]): string {
  if (spares.length === 0) return '';
  const [have, them] = spares.length === 1 ? ['has', 'it'] : ['have', 'them'];
  return `${listNames(spares, 8)} ${have} left play. Take ${them} off the board; the owner still has ${them}, on the bench.`;
}
