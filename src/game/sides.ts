// Sides: named teams of pieces, which one or more players own.
import { groupOf } from './roster/whereabouts.ts';
import { nameKey } from './text.ts';
import type { Piece, PieceOrder, Player, Settings, Side } from './types.ts';

type Owned = Pick<Piece, 'id' | 'side' | 'ownerId'>;
type Seat = Pick<Player, 'id' | 'side'>;

export interface SideState<P> {
  /** Empty for the pieces on no side. */
  name: string;
  pieces: P[];
  waiting: P[];
}

/**
 * Lists the sides in the order that they were made. Pieces on no side come last, and only if one of them is waiting.
 */
export function sidesOf<P extends Owned>(pieces: P[]): SideState<P>[] {
  const names = [...new Set(pieces.map(({ side }) => side).filter(Boolean)), ''];
  return names
    .map((name) => {
      const own = pieces.filter(({ side }) => side === name);
      return { name, pieces: own, waiting: own.filter(({ ownerId }) => ownerId === null) };
    })
    .filter(({ name, waiting }) => name || waiting.length > 0);
}

/** Groups pieces by type, in the order that the types first come. */
export function byType<P extends Pick<Piece, 'typeId'>>(pieces: P[]): [P, ...P[]][] {
  const typeIds = [...new Set(pieces.map(({ typeId }) => typeId))];
  return typeIds.map((id) => pieces.filter(({ typeId }) => typeId === id) as [P, ...P[]]);
}

/** The players who have pieces of a side, or who have joined it and have none yet. */
export function teamOf<S extends Seat>({ name, pieces }: SideState<Owned>, players: S[]): S[] {
  return players.filter(
    ({ id, side }) => (name !== '' && side === name) || pieces.some(({ ownerId }) => ownerId === id),
  );
}

/** Whether a new piece has to be on the side to play as one of it, because sides look different or take turns. */
export function needsMembers({ name, pieces }: SideState<Pick<Piece, 'looks'>>, { takeTurns }: Settings): boolean {
  return name !== '' && (takeTurns || Boolean(pieces[0]?.looks));
}

/** Says who has how many of a side's pieces, as in "Ana 8, Ben 4, 4 waiting". */
export function describeHolders(side: SideState<Owned>, players: Player[]): string {
  const { pieces, waiting } = side;
  const held = teamOf(side, players).map(
    ({ id, name }) => `${name} ${pieces.filter(({ ownerId }) => ownerId === id).length}`,
  );
  return [...held, ...(waiting.length > 0 ? [`${waiting.length} waiting`] : [])].join(', ');
}

/** The pieces that a player gets who joins a side whose pieces all have owners, so that its team has even shares. */
export function shareOf<P extends Owned & Pick<Piece, 'instruction'>>(pieces: P[]): P[] {
  const owners = [...new Set(pieces.map(({ ownerId }) => ownerId))];
  // Every other piece goes first, so that each player has some of every type; and one with an instruction goes last.
  const hands = owners.map((id) => {
    const hand = pieces.filter(({ ownerId }) => ownerId === id);
    const keenness = (piece: P): number => (piece.instruction ? 2 : 0) + (hand.indexOf(piece) % 2 === 1 ? 0 : 1);
    return hand.toSorted((a, b) => keenness(a) - keenness(b));
  });
  const share: P[] = [];
  for (;;) {
    const [fullest = []] = hands.sort((a, b) => b.length - a.length);
    if (fullest.length < share.length + 2) return share.sort((a, b) => a.id - b.id);
    share.push(...fullest.splice(0, 1));
  }
}

export function isInPlay({ benched, ownerId }: Pick<Piece, 'benched' | 'ownerId'>): boolean {
  return !benched && ownerId !== null;
}

/** The side that plays after `last`: the next in order that has a piece in play. It is empty if no side has one. */
export function sideAfter(last: string, pieces: (Owned & Pick<Piece, 'benched'>)[]): string {
  const sides = sidesOf(pieces).filter(({ name }) => name);
  const from = sides.findIndex(({ name }) => name === last) + 1;
  const inOrder = [...sides.slice(from), ...sides.slice(0, from)];
  return inOrder.find((side) => side.pieces.some(isInPlay))?.name ?? '';
}

/** A piece is named after its group, so that "Orange warband 2" says whose it is. */
function hasOwnName(piece: Piece): boolean {
  const usual = [piece.typeName, groupOf(piece)].map(nameKey);
  return ![piece.name, piece.name.replace(/ \d+$/, '')].some((name) => usual.includes(nameKey(name)));
}

/** The sides as a game file writes them. A piece with a name or a marker of its own gets a line to itself. */
export function describeSides(pieces: Piece[]): Side[] {
  return sidesOf(pieces)
    .filter(({ name }) => name)
    .map(({ name, pieces }) => ({
      name,
      ...(pieces[0]?.sideColour && { colour: pieces[0].sideColour }),
      ...(pieces[0]?.looks && { looks: pieces[0].looks }),
      pieces: byType(pieces).flatMap((kind): PieceOrder[] => {
        const type = kind[0].typeName;
        const special = kind.filter((piece) => hasOwnName(piece) || piece.marker);
        const count = kind.length - special.length;
        return [
          ...(count > 0 ? [{ type, ...(count > 1 && { count }) }] : []),
          ...special.map((piece) => ({
            type,
            ...(hasOwnName(piece) && { name: piece.name }),
            ...(piece.marker && { marker: piece.marker }),
          })),
        ];
      }),
    }));
}

function least<T>(things: T[], measure: (thing: T) => number): T | undefined {
  return things.toSorted((a, b) => measure(a) - measure(b))[0];
}

/**
 * Gives every waiting piece an owner. A player with no side joins the one that is shortest of players. A side that is
 * left with none goes whole to whoever has the least. Within a side, each piece goes to the member who has the least.
 */
export function dealPieces<P extends Owned>(pieces: P[], playerIds: number[], joined: Seat[] = []): Map<P, number> {
  const sides = sidesOf(pieces).map((side) => ({
    ...side,
    members: playerIds.filter(
      (id) => !side.name || teamOf(side, [joined.find((seat) => seat.id === id) ?? { id, side: '' }]).length > 0,
    ),
  }));
  for (const id of playerIds.filter((each) => !sides.some(({ name, members }) => name && members.includes(each)))) {
    const open = sides.filter(({ name, waiting, members, pieces }) => {
      const newcomers = members.filter((member) => !pieces.some(({ ownerId }) => ownerId === member));
      return name && waiting.length > newcomers.length;
    });
    least(open, ({ members, pieces }) => members.length / pieces.length)?.members.push(id);
  }
  const dealt = new Map<P, number>();
  const holding = (id: number): number => pieces.filter((piece) => (dealt.get(piece) ?? piece.ownerId) === id).length;
  const order = ({ name, members }: (typeof sides)[number]): number => (!name ? 2 : members.length > 0 ? 0 : 1);
  for (const { waiting, members } of sides.toSorted((a, b) => order(a) - order(b))) {
    const takers = members.length > 0 ? members : [least(playerIds, holding) ?? []].flat();
    for (const piece of waiting) {
      const taker = least(takers, holding);
      if (taker !== undefined) dealt.set(piece, taker);
    }
  }
  return dealt;
}
