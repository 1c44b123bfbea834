// What a draft would add to a game. It never changes what the game has already.
import { LIMITS } from '../limits.ts';
import { listNames, nameKey, plural } from '../text.ts';
import type { Blueprint, SideBlueprint } from '../types.ts';
import { answerOf, type Draft, type DraftSide, type DraftType } from './draft.ts';

export interface Additions {
  pieceTypes: Blueprint['pieceTypes'];
  /** A side that the game has already is given as it is there, with only the pieces that it gains. */
  sides: SideBlueprint[];
  houseRules: string[];
}

export function named<T extends { name: string }>(things: T[] | undefined, name: string): T | undefined {
  return things?.find((thing) => nameKey(thing.name) === nameKey(name));
}

/** How many pieces of the type the game's side of that name has already. If it has any, the draft's count is not used. */
export function countInGame(game: Blueprint, side: DraftSide, type: DraftType): number {
  const orders = named(game.sides, side.name)?.pieces ?? [];
  return orders.reduce((sum, order) => sum + (nameKey(order.type) === nameKey(type.name) ? (order.count ?? 1) : 0), 0);
}

/** Whether the draft may say that sides take turns. A game that has sides has been set up either way already. */
export function decidesTurns(game: Blueprint): boolean {
  return !game.sides?.length && !game.settings.takeTurns;
}

export function additionsOf(draft: Draft, game: Blueprint): Additions {
  const sides = draft.sides.map((side): SideBlueprint => {
    const { name, colour, looks } = named(game.sides, side.name) ?? side;
    const pieces = draft.types.flatMap((type, at) => {
      const count = side.counts[at];
      return count && !type.dropped && countInGame(game, side, type) === 0 ? { type: type.name, count } : [];
    });
    return { name, ...(colour && { colour }), ...(looks && { looks }), pieces };
  });
  return {
    pieceTypes: draft.types
      .filter(({ name, dropped }) => !dropped && !named(game.pieceTypes, name))
      .map(({ name, description }) => ({ name, description, model: null })),
    sides: sides.filter(({ pieces }) => pieces.length > 0),
    houseRules: draft.questions.filter(answerOf).map((each) => `${each.question} ${answerOf(each)}`),
  };
}

function piecesIn(sides: SideBlueprint[]): number {
  return sides.flatMap(({ pieces }) => pieces).reduce((sum, { count = 1 }) => sum + count, 0);
}

/** As in "4 piece types, 18 pieces on 2 sides and 1 house rule". */
export function describeAdditions({ pieceTypes, sides, houseRules }: Additions): string {
  const parts = [
    pieceTypes.length > 0 && plural(pieceTypes.length, 'piece type'),
    sides.length > 0 && `${plural(piecesIn(sides), 'piece')} on ${plural(sides.length, 'side')}`,
    houseRules.length > 0 && plural(houseRules.length, 'house rule'),
  ].filter((part) => part !== false);
  return new Intl.ListFormat('en-GB').format(parts) || 'nothing';
}

/** What the manager should look at before accepting, as sentences. */
export function cautionsOf(draft: Draft, game: Blueprint): string[] {
  const { sides } = additionsOf(draft, game);
  const unsure = draft.types.filter(
    (type, at) =>
      !type.dropped && draft.sides.some((side) => side.counts[at] === null && !countInGame(game, side, type)),
  );
  const empty = draft.sides.filter(({ name }) => !named(sides, name) && !named(game.sides, name));
  const sharesType = (side: SideBlueprint): boolean =>
    sides.some(
      (other) => other !== side && other.pieces.some(({ type }) => side.pieces.some((own) => own.type === type)),
    );
  const alike = sides.filter((side) => !side.looks && sharesType(side));
  const total = piecesIn([...sides, ...(game.sides ?? [])]);
  return [
    unsure.length > 0 &&
      `The model could not tell how many there are of: ${listNames(unsure, 4)}. A count that is left open makes none.`,
    empty.length > 0 && `A side with no pieces is not made: ${listNames(empty, 4)}.`,
    alike.length > 0 && `Give these sides their looks, or their pieces cannot be told apart: ${listNames(alike, 4)}.`,
    total > LIMITS.pieces && `That makes ${total} pieces, and a game can have ${LIMITS.pieces}. Lower some counts.`,
  ].filter((caution) => caution !== false);
}
