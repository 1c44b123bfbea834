import type { Store } from '../../db/store.ts';
import { UserError } from '../../game/errors.ts';
import { dealPieces, shareOf } from '../../game/sides/deal.ts';
import { type SideState, sideStates } from '../../game/sides/sides.ts';
import { chooseFrom, findByName, nameKey, plural } from '../../game/text.ts';
import type { Game, Piece, PieceType } from '../../game/types.ts';
import { owns } from '../../game/view/viewer.ts';
import { notFound, type Ref, requireFreeName } from '../names.ts';
import { type Actor, requireEditor, requirePlayer } from '../people/actor.ts';
import { checkCount, withOwner } from '../pieces/new-pieces.ts';
import { Service } from '../service.ts';
import { checkSide, dismiss, followRename, lowerCount, raiseCount, restock, type SideInput } from './setup.ts';

/** A side's name as someone typed it, or its id. Buttons and forms of earlier releases give one of its pieces. */
export type SideRef = Ref | { pieceId: number };

export function listSides(store: Store, gameId: number): SideState[] {
  return sideStates(store.sides.list(gameId), store.pieces.list(gameId), store.players.list(gameId));
}

/** Taking, joining, dealing and editing sides. */
export class Sides extends Service {
  /** In the order of turns. */
  list(game: Game): SideState[] {
    return listSides(this.store, game.id);
  }

  find(game: Game, ref: SideRef): SideState {
    const sides = this.list(game);
    const sideId = typeof ref === 'object' ? this.store.pieces.get(game.id, ref.pieceId)?.sideId : ref;
    const side = typeof ref === 'string' ? findByName(sides, ref) : sides.find(({ id }) => id === sideId);
    if (side) return side;
    throw notFound('side', typeof ref === 'object' ? ref.pieceId : ref, sides, 'This game has no sides');
  }

  /** Gives each piece to its new owner. With null, it waits for one. */
  #hand(game: Game, given: Piece[], ownerOf: (piece: Piece) => number | null): Piece[] {
    const pieces = given.map((piece) => withOwner(piece, ownerOf(piece)));
    this.changeGame(game.id, () => {
      for (const piece of pieces) this.store.pieces.save(piece);
    });
    return pieces;
  }

  /**
   * The actor joins a side, and gets all of its pieces that still wait. If none waits, they get an even share before
   * the first turn, and nothing after it. Returns the pieces that they got. Taking a side twice is harmless.
   */
  takeSide(actor: Actor, ref: SideRef): Piece[] {
    const player = requirePlayer(actor);
    const { id, pieces, waiting } = this.find(actor.game, ref);
    const theirs = pieces.filter((piece) => owns(actor, piece));
    if (waiting.length === 0 && theirs.length > 0) return theirs;
    const got = waiting.length > 0 || this.store.turns.latest(actor.game.id) ? waiting : shareOf(pieces);
    this.store.players.update(player.id, { sideId: id });
    return this.#hand(actor.game, got, () => player.id);
  }

  /** If another guest was quicker, a waiting piece of the same type and side does as well. */
  takePiece(actor: Actor, ref: Ref): Piece {
    const player = requirePlayer(actor);
    const all = this.store.pieces.list(actor.game.id);
    const waiting = all.filter(({ ownerId }) => ownerId === null);
    const wanted = all.find(({ id, name }) => (typeof ref === 'string' ? nameKey(name) === nameKey(ref) : id === ref));
    const piece =
      waiting.find((each) => each === wanted) ??
      waiting.find(({ typeId, sideId }) => typeId === wanted?.typeId && sideId === wanted.sideId);
    if (!piece) {
      const cause = wanted ? `${wanted.name} has been taken` : 'There is no such piece';
      const next = chooseFrom(waiting, 'None is waiting, so make a new piece');
      throw new UserError(`${cause}. ${next}.`, wanted ? 'conflict' : 'missing');
    }
    return this.#hand(actor.game, [piece], () => player.id)[0] as Piece;
  }

  /** For a wrong tap: their pieces that belong to sides wait again. It is refused once play has begun. */
  putBack(actor: Actor): Piece[] {
    const player = requirePlayer(actor);
    if (this.store.turns.latest(actor.game.id)) {
      throw new UserError(
        'Play has begun, so pieces can no longer be put back. Give them to another player.',
        'conflict',
      );
    }
    this.store.players.update(player.id, { sideId: null });
    const theirs = this.store.pieces.list(actor.game.id).filter((piece) => piece.side && owns(actor, piece));
    return this.#hand(actor.game, theirs, () => null);
  }

  /** Returns the pieces that were dealt. */
  deal(actor: Actor): Piece[] {
    requireEditor(actor, 'deal the pieces out');
    const players = this.store.players.list(actor.game.id);
    if (players.length === 0) throw new UserError('Nobody has joined yet. Deal once the players are in.', 'conflict');
    const dealt = dealPieces(this.store.sides.order(actor.game.id), this.store.pieces.list(actor.game.id), players);
    if (dealt.size === 0) throw new UserError('No piece is waiting: every one has an owner already.', 'conflict');
    return this.#hand(actor.game, [...dealt.keys()], (piece) => dealt.get(piece) ?? null);
  }

  /**
   * Changes a side, and how many of each type it starts with. With no `ref`, it adds one. Returns the pieces that have
   * owners, and have left play because the counts are lower.
   */
  save(actor: Actor, ref: SideRef | undefined, input: SideInput, counts: [PieceType, number][]): Piece[] {
    requireEditor(actor);
    const { game } = actor;
    const old = ref === undefined ? undefined : this.find(game, ref);
    const { name = old?.name, colour = old?.colour, looks = old?.looks } = input;
    const checked = checkSide({ name, colour, looks });
    requireFreeName('side', findByName(this.store.sides.list(game.id), checked.name), old?.id);
    for (const [, count] of counts) checkCount(count, 0);
    return this.changeGame(game.id, () => {
      const side = old ? { ...old, ...checked } : this.store.sides.add({ ...checked, gameId: game.id });
      if (old) {
        this.store.sides.update(side.id, checked);
        followRename(this.store, old, side);
      }
      // Counts are lowered first, so that a full game has room for the pieces that take their place.
      const spares = counts.flatMap(([type, count]) => lowerCount(this.store, side, type, count));
      for (const [type, count] of counts) raiseCount(this.store, side, type, count);
      if (!this.store.turns.latest(game.id)) restock(this.store, this.find(game, side.id), null);
      return spares;
    });
  }

  /** Gives a side this place in the order of turns, counted from 1. */
  move(actor: Actor, ref: SideRef, position: number): void {
    requireEditor(actor, 'change the order of the sides');
    const [{ id }, sides] = [this.find(actor.game, ref), this.list(actor.game)];
    if (!Number.isInteger(position) || position < 1 || position > sides.length) {
      throw new UserError(`This game has ${plural(sides.length, 'side')}. Give a position from 1 to ${sides.length}.`);
    }
    if (sides[position - 1]?.id === id) return;
    const follower = sides.filter((side) => side.id !== id)[position - 1];
    const order = this.store.sides.order(actor.game.id).filter((each) => each !== id);
    order.splice(follower ? order.indexOf(follower.id) : order.length, 0, id);
    this.changeGame(actor.game.id, () => this.store.sides.setOrder(order));
  }

  /** Its pieces leave play with it. Returns those that have owners, who keep them on the bench. */
  remove(actor: Actor, ref: SideRef): Piece[] {
    requireEditor(actor);
    const side = this.find(actor.game, ref);
    return this.changeGame(side.gameId, () => {
      for (const { id } of side.setup) this.store.setupPieces.delete(id);
      this.store.sides.remove(side);
      return dismiss(this.store, side.pieces);
    });
  }
}
