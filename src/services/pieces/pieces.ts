import { UserError } from '../../game/errors.ts';
import { lookAlikes } from '../../game/pieces.ts';
import { sidesOfPlayer, sidesToReinforce } from '../../game/sides/sides.ts';
import { chooseFrom, optionalText } from '../../game/text.ts';
import { lineOf } from '../../game/turn/facts.ts';
import type { Piece, PieceOrder, Player, Side } from '../../game/types.ts';
import { mayHandle, owns, viewPiece } from '../../game/view/viewer.ts';
import { notFound, type Ref } from '../names.ts';
import { type Actor, requireHandler, requireNotEnded, requirePlayer } from '../people/actor.ts';
import { Service } from '../service.ts';
import type { SideRef } from '../sides/sides.ts';
import { setBenched } from './bench.ts';
import { checkCount, checkPieceName, insertPiece, nameOrder, requireRoom, withOwner } from './new-pieces.ts';

export interface NewPieces extends Omit<PieceOrder, 'type'> {
  type: Ref;
  instruction?: string;
  /** The side that they reinforce, or null for none. If it is left out, they are on their owner's side. */
  side?: SideRef | null;
}

/** The player is on several sides, so they have to say which one a new piece is for. */
export class WhichSideError extends UserError {
  constructor(sides: Side[]) {
    super(`You play more than one side, so say which side the new piece is on. ${chooseFrom(sides, '')}.`);
  }
}

export class Pieces extends Service<'sides' | 'types'> {
  /** The actor's own pieces, with their instructions, which only the owner sees. */
  mine(actor: Actor): Piece[] {
    return this.store.pieces.list(actor.game.id).filter((piece) => owns(actor, piece));
  }

  /** The pieces that this person may change. Other people's instructions are blanked. */
  handled(actor: Actor): Piece[] {
    return this.store.pieces
      .list(actor.game.id)
      .filter((piece) => mayHandle(actor, piece))
      .map((piece) => viewPiece(piece, actor));
  }

  /** The actor's own look-alikes that have no marker yet. */
  unmarked(actor: Actor): Piece[] {
    return lookAlikes(this.store.pieces.list(actor.game.id)).filter((piece) => owns(actor, piece));
  }

  #find(actor: Actor, ref: Ref): Piece {
    const { pieces } = this.store;
    const gameId = actor.game.id;
    // A button from before a rematch carries the id that its piece had then.
    const piece =
      typeof ref === 'number' ? (pieces.get(gameId, ref) ?? pieces.successor(gameId, ref)) : pieces.byName(gameId, ref);
    if (piece) return piece;
    throw notFound('piece', ref, this.handled(actor), 'Add a piece first');
  }

  /** A piece of the actor's own. Not even the manager may instruct another's. */
  own(actor: Actor, ref: Ref): Piece {
    requirePlayer(actor);
    const piece = this.#find(actor, ref);
    if (!owns(actor, piece)) {
      throw new UserError(`${piece.name} is not your piece. Only its owner can instruct it.`, 'forbidden');
    }
    return piece;
  }

  /** A piece that the actor owns, or any piece for the manager. */
  toHandle(actor: Actor, ref: Ref, doing: string): Piece {
    requireNotEnded(actor);
    const piece = this.#find(actor, ref);
    requireHandler(actor, piece, doing);
    return piece;
  }

  /** Takes waiting pieces of that type before it makes any, from the player's own side first. */
  add(actor: Actor, input: NewPieces): Piece[] {
    const owner = requirePlayer(actor);
    const { game } = actor;
    const type = this.services.types.find(game, input.type);
    const count = checkCount(input.count ?? 1);
    const ownSides = sidesOfPlayer(this.services.sides.list(game), owner);
    const candidates = input.side === undefined ? sidesToReinforce(ownSides, game.settings) : [];
    const side = input.side ? this.services.sides.find(game, input.side) : candidates[0];
    const isAmbiguous = candidates.length > 0 && ownSides.length > 1;
    const isAnySide = input.side === undefined && (!side || isAmbiguous);
    const isOwn = ({ sideId }: Piece): number => Number(ownSides.some(({ id }) => id === sideId));
    const sideId = side?.id ?? null;
    const waiting = this.store.pieces
      .list(game.id)
      .filter((piece) => piece.typeId === type.id && piece.ownerId === null && (isAnySide || piece.sideId === sideId))
      .sort((a, b) => isOwn(b) - isOwn(a))
      .slice(0, count);
    if (isAmbiguous && waiting.length < count) throw new WhichSideError(ownSides);
    requireRoom(this.store, game.id, count - waiting.length);
    const marker = optionalText('marker', input.marker);
    const instruction = optionalText('instruction', input.instruction);
    const instructedAt = instruction ? Date.now() : 0;
    // Waiting pieces keep their names, unless a name is given.
    const hasOwnName = optionalText('pieceName', input.name) !== '';
    const kept = hasOwnName ? [] : waiting.map(({ name }) => name);
    const names = [...kept, ...nameOrder(this.store, type, side, { name: input.name, count: count - kept.length })];
    return this.changeGame(game.id, () =>
      names.map((name, index) => {
        const given = { ownerId: owner.id, name, hasOwnName, marker, instruction, instructedAt };
        const taken = waiting[index];
        if (!taken) return insertPiece(this.store, { ...given, gameId: game.id, typeId: type.id, sideId });
        checkPieceName(this.store, game.id, name, taken.id);
        const piece = {
          ...taken,
          ...given,
          hasOwnName: hasOwnName || taken.hasOwnName,
          marker: marker || taken.marker,
        };
        this.store.pieces.save(piece);
        return piece;
      }),
    );
  }

  #save(piece: Piece): Piece {
    this.changeGame(piece.gameId, () => this.store.pieces.save(piece));
    return piece;
  }

  edit(actor: Actor, ref: Ref, changes: { name?: string; marker?: string }): Piece {
    const piece = this.toHandle(actor, ref, 'edit it');
    const name = checkPieceName(this.store, piece.gameId, changes.name ?? piece.name, piece.id);
    const marker = optionalText('marker', changes.marker ?? piece.marker);
    const hasOwnName = piece.hasOwnName || name !== piece.name;
    return this.changeGame(piece.gameId, () => {
      const edited = { ...piece, name, hasOwnName, marker };
      this.store.pieces.save(edited);
      // Until the first turn the table is still setting up, so the set-up gets the name and the marker too.
      if (piece.setupId && !this.store.turns.latest(piece.gameId))
        this.store.setupPieces.update(piece.setupId, { name: hasOwnName ? name : '', marker });
      return edited;
    });
  }

  /** Empty text clears the instruction. */
  instruct(actor: Actor, ref: Ref, text: string): Piece {
    const piece = this.own(actor, ref);
    const instruction = optionalText('instruction', text);
    if (instruction === piece.instruction) return piece;
    return this.#save({ ...piece, instruction, instructedAt: Math.max(Date.now(), piece.instructedAt + 1) });
  }

  /** One instruction for all of their pieces, in place of each one's own. Returns the pieces. */
  instructAll(actor: Actor, text: string): Piece[] {
    requirePlayer(actor);
    const mine = this.mine(actor);
    if (mine.length === 0) throw new UserError('You have no pieces yet. Take or add one first.', 'missing');
    return this.store.transaction(() => mine.map(({ id }) => this.instruct(actor, id, text)));
  }

  /** The line of the piece's last move. It is empty if it has had none. */
  lastLine({ id }: Piece): string {
    const move = this.store.moves.latestOf(id);
    return move ? lineOf(move) : '';
  }

  bench(actor: Actor, ref: Ref, benched: boolean): Piece {
    const piece = this.toHandle(actor, ref, benched ? 'bench it' : 'bring it back');
    if (!benched && piece.ownerId === null) {
      throw new UserError(`${piece.name} has no owner. Give it to a player first.`, 'conflict');
    }
    const reason = { cause: 'player', by: actor.name } as const;
    this.changeGame(piece.gameId, () => setBenched(this.store, piece, benched, reason));
    return { ...piece, benched };
  }

  give(actor: Actor, ref: Ref, to: Player): Piece {
    const piece = this.toHandle(actor, ref, 'give it away');
    if (piece.ownerId === to.id) throw new UserError(`${piece.name} is ${to.name}'s already. Choose another player.`);
    return this.#save(withOwner(piece, to.id));
  }

  remove(actor: Actor, ref: Ref): Piece {
    const piece = this.toHandle(actor, ref, 'remove it');
    this.changeGame(piece.gameId, () => this.store.pieces.delete(piece.id));
    return piece;
  }
}
