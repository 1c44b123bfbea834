import type { Store } from '../../db/store.ts';
import { checkColour } from '../../game/colours.ts';
import { UserError } from '../../game/errors.ts';
import { groupOf } from '../../game/roster/whereabouts.ts';
import { dealPieces, type SideState, shareOf, sidesOf } from '../../game/sides.ts';
import { chooseFrom, clip, nameKey, optionalText, requiredText } from '../../game/text.ts';
import type { Game, Piece, PieceType, Side } from '../../game/types.ts';
import { type Core, changeGame } from '../core.ts';
import { type Actor, owns, requireEditor, requirePlayer } from '../people/actor.ts';
import { checkCount, insertPiece, nameOrder, requireRoom, withOwner } from '../pieces/new-pieces.ts';

export type SideInput = Partial<Pick<Side, 'name' | 'colour' | 'looks'>>;

/** Makes new sides, with their pieces. */
export function insertSides(store: Store, game: Game, sides: Side[]): void {
  const orders = sides.flatMap(({ name, colour, pieces, ...given }) => {
    const [side, looks] = [requiredText('sideName', name), optionalText('looks', given.looks)];
    store.sides.save(game.id, side, checkColour(colour), looks);
    return pieces.map((order) => ({ ...order, side, looks }));
  });
  const groupKey = ({ type, side, looks }: (typeof orders)[number]): string =>
    nameKey(groupOf({ typeName: type, side, looks }));
  for (const order of orders) {
    const type = store.types.byName(game.id, order.type);
    if (!type)
      throw new UserError(
        `The side ${order.side} has a "${clip(order.type, 80)}", which is no piece type. Add that type.`,
      );
    requireRoom(store, game.id, checkCount(order.count ?? 1));
    const several = orders.filter((other) => groupKey(other) === groupKey(order)).length > 1;
    // Numbering goes round the names that the file gives to later pieces.
    const reserved = orders.flatMap((other) => (other !== order && other.name ? other.name : []));
    for (const name of nameOrder(store, type, order, several, reserved)) {
      insertPiece(store, type, { name, marker: order.marker ?? '', side: order.side, ownerId: null });
    }
  }
}

/** Taking, joining, dealing and editing sides. */
export class Sides {
  constructor(private readonly core: Core) {}

  #all(game: Game): Piece[] {
    return this.core.store.pieces.list(game.id);
  }

  /** Finds a side by its name as someone typed it, or by the id of one of its pieces. */
  find(game: Game, ref: string | number): SideState<Piece> {
    const sides = sidesOf(this.#all(game)).filter(({ name }) => name);
    const side = sides.find(({ name, pieces }) =>
      typeof ref === 'string' ? nameKey(name) === nameKey(ref) : pieces.some(({ id }) => id === ref),
    );
    if (side) return side;
    const cause =
      typeof ref === 'string' ? `There is no side "${clip(ref, 80)}"` : 'That side has been changed or removed';
    const next = chooseFrom(sides, 'This game has no sides');
    throw new UserError(`${cause}. ${next}.`, 'missing');
  }

  #save(gameId: number, pieces: Piece[]): Piece[] {
    changeGame(this.core, gameId, () => {
      for (const piece of pieces) this.core.store.pieces.save(piece);
    });
    return pieces;
  }

  /**
   * The actor joins a side, and gets all of its pieces that still wait. If none waits, they get an even share before
   * the first turn, and nothing after it. Returns the pieces that they got. Taking a side twice is harmless.
   */
  takeSide(actor: Actor, ref: string | number): Piece[] {
    const player = requirePlayer(actor);
    const { store } = this.core;
    const { name, pieces, waiting } = this.find(actor.game, ref);
    const theirs = pieces.filter((piece) => owns(actor, piece));
    if (waiting.length === 0 && theirs.length > 0) return theirs;
    const got = waiting.length > 0 || store.turns.latest(actor.game.id) ? waiting : shareOf(pieces);
    store.players.setSide(player.id, name);
    return this.#save(
      actor.game.id,
      got.map((piece) => withOwner(piece, player.id)),
    );
  }

  /** If another guest was quicker, a waiting piece of the same type and side does as well. */
  takePiece(actor: Actor, ref: string | number): Piece {
    const player = requirePlayer(actor);
    const all = this.#all(actor.game);
    const waiting = all.filter(({ ownerId }) => ownerId === null);
    const wanted = all.find(({ id, name }) => (typeof ref === 'string' ? nameKey(name) === nameKey(ref) : id === ref));
    const piece =
      waiting.find((each) => each === wanted) ??
      waiting.find(({ typeId, side }) => typeId === wanted?.typeId && side === wanted.side);
    if (!piece) {
      const cause = wanted ? `${wanted.name} has been taken` : 'There is no such piece';
      const next = chooseFrom(waiting, 'None is waiting, so make a new piece');
      throw new UserError(`${cause}. ${next}.`, wanted ? 'conflict' : 'missing');
    }
    const taken = withOwner(piece, player.id);
    this.#save(actor.game.id, [taken]);
    return taken;
  }

  /** For a wrong tap: their pieces that belong to sides wait again. It is refused once play has begun. */
  putBack(actor: Actor): Piece[] {
    const player = requirePlayer(actor);
    if (this.core.store.turns.latest(actor.game.id)) {
      throw new UserError(
        'Play has begun, so pieces can no longer be put back. Give them to another player.',
        'conflict',
      );
    }
    this.core.store.players.setSide(player.id, '');
    const theirs = this.#all(actor.game).filter((piece) => piece.side && owns(actor, piece));
    return this.#save(
      actor.game.id,
      theirs.map((piece) => ({ ...piece, ownerId: null, instruction: '', benched: false })),
    );
  }

  /** Returns the pieces that were dealt. */
  deal(actor: Actor): Piece[] {
    requireEditor(actor, 'deal the pieces out');
    const players = this.core.store.players.list(actor.game.id);
    const playerIds = players.map(({ id }) => id);
    if (playerIds.length === 0) throw new UserError('Nobody has joined yet. Deal once the players are in.', 'conflict');
    const dealt = dealPieces(this.#all(actor.game), playerIds, players);
    if (dealt.size === 0) throw new UserError('No piece is waiting: every one has an owner already.', 'conflict');
    return this.#save(
      actor.game.id,
      [...dealt].map(([piece, ownerId]) => withOwner(piece, ownerId)),
    );
  }

  /** Sets how many of each type a side has; with no `ref`, it is a new side. A piece with an owner is never deleted. */
  save(actor: Actor, ref: number | undefined, input: SideInput, counts: [PieceType, number][]): void {
    requireEditor(actor);
    const { game } = actor;
    const { store } = this.core;
    const old = ref === undefined ? undefined : this.find(game, ref);
    const side = requiredText('sideName', input.name ?? old?.name);
    const [sample] = old?.pieces ?? [];
    const [colour, looks] = [
      checkColour(input.colour ?? sample?.sideColour),
      optionalText('looks', input.looks ?? sample?.looks),
    ];
    if (this.#all(game).some((piece) => nameKey(piece.side) === nameKey(side) && piece.side !== old?.name)) {
      throw new UserError(`There is already a side called ${side}. Choose another name.`, 'conflict');
    }
    for (const [, count] of counts) checkCount(count, 0);
    if (!old && counts.every(([, count]) => count === 0))
      throw new UserError('A side needs pieces. Say how many of each type it has.');
    changeGame(this.core, game.id, () => {
      const members = (old?.pieces ?? []).map((piece) => ({ ...piece, side }));
      for (const piece of members) store.pieces.save(piece);
      const changes = counts.map(([type, count]) => {
        const have = members
          .filter(({ typeId }) => typeId === type.id)
          .sort((a, b) => Number(!a.ownerId) - Number(!b.ownerId));
        for (const piece of have.slice(count)) {
          if (piece.ownerId === null) store.pieces.delete(piece.id);
          else store.pieces.save({ ...piece, side: '' });
        }
        return { type, count: count - have.length };
      });
      for (const { type, count } of changes.filter((change) => change.count > 0)) {
        requireRoom(store, game.id, count);
        for (const name of nameOrder(store, type, { count, side, looks }))
          insertPiece(store, type, { name, marker: '', side, ownerId: null });
      }
      const remains = this.#all(game).some((piece) => piece.side === side);
      if (old) store.sides.rename(game.id, old.name, remains ? side : '');
      if (remains) store.sides.save(game.id, side, colour, looks);
    });
  }

  /** Its pieces that wait are deleted. Those that have owners stay theirs, on no side. */
  remove(actor: Actor, ref: string | number): SideState<Piece> {
    const side = this.find(actor.game, ref);
    const types = this.core.store.types.list(actor.game.id);
    this.save(
      actor,
      side.pieces[0]?.id,
      {},
      types.map((type) => [type, 0]),
    );
    return side;
  }
}
