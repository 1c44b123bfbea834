// Sharing pieces out among the players.
import type { Piece, Player } from '../types.ts';
import { squadOf } from './sides.ts';

/** The pieces that a player gets who joins a side whose pieces all have owners, so that its team has even shares. */
export function shareOf(pieces: Piece[]): Piece[] {
  const owners = [...new Set(pieces.map(({ ownerId }) => ownerId))];
  // Every other piece goes first, so that each player has some of every type; and one with an instruction goes last.
  const hands = owners.map((id) => {
    const hand = pieces.filter(({ ownerId }) => ownerId === id);
    const keenness = (piece: Piece): number => (piece.instruction ? 2 : 0) + (hand.indexOf(piece) % 2 === 1 ? 0 : 1);
    return hand.toSorted((a, b) => keenness(a) - keenness(b));
  });
  const share: Piece[] = [];
  for (;;) {
    const [fullest = []] = hands.sort((a, b) => b.length - a.length);
    if (fullest.length < share.length + 2) return share.sort((a, b) => a.id - b.id);
    share.push(...fullest.splice(0, 1));
  }
}

function least<T>(things: T[], measure: (thing: T) => number): T | undefined {
  return things.toSorted((a, b) => measure(a) - measure(b))[0];
}

/**
 * Gives every waiting piece an owner's id. A player with no side joins the one that is shortest of players. A side that
 * is left with none goes whole to whoever has the least. Within a side, each piece goes to the member who has the least.
 */
export function dealPieces(sideIds: number[], all: Piece[], players: Player[]): Map<Piece, number> {
  const sides = sideIds.map((id) => squadOf(id, all, players));
  for (const player of players.filter((each) => !sides.some(({ team }) => team.includes(each)))) {
    const open = sides.filter(({ waiting, team, pieces }) => {
      const newcomers = team.filter(({ id }) => !pieces.some(({ ownerId }) => ownerId === id));
      return waiting.length > newcomers.length;
    });
    least(open, ({ team, pieces }) => team.length / pieces.length)?.team.push(player);
  }
  const dealt = new Map<Piece, number>();
  const countOf = ({ id }: Player): number => all.filter((piece) => (dealt.get(piece) ?? piece.ownerId) === id).length;
  const teamsFirst = sides.toSorted((a, b) => Number(a.team.length === 0) - Number(b.team.length === 0));
  for (const { waiting, team } of [...teamsFirst, { ...squadOf(null, all, players), team: players }]) {
    const takers = team.length > 0 ? team : [least(players, countOf) ?? []].flat();
    for (const piece of waiting) {
      const taker = least(takers, countOf);
      if (taker) dealt.set(piece, taker.id);
    }
  }
  return dealt;
}
