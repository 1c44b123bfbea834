import { UserError } from '../../game/errors.ts';
import { lookAlikes } from '../../game/pieces.ts';
import { needsMembers, sidesOf, teamOf } from '../../game/sides.ts';
import { chooseFrom, clip, optionalText } from '../../game/text.ts';
import type { Move, Piece, Player } from '../../game/types.ts';
import { type Core, changeGame } from '../core.ts';
import { type Actor, mayHandle, owns, requireHandler, requireNotEnded, requirePlayer } from '../people/actor.ts';
import { namedSide } from '../turns/snapshot.ts';
import { checkCount, checkPieceName, insertPiece, nameOrder, requireRoom, withOwner } from './new-pieces.ts';
import type { PieceTypes } from './piece-types.ts';

/** An id, or the name as someone typed it. */
type Ref = number | string;

export interface NewPieces {
  type: Ref;
  count?: number;
  name?: string;
  marker?: string;
  instruction?: string;
  /** The side that they reinforce, or empty for none. If it is left out, they are on their owner's side. */
  side?: string;
}

export class Pieces {
  constructor(
    private readonly core: Core,
    private readonly types: PieceTypes,
  ) {}

  /** The actor's own pieces, with their instructions, which only the owner sees. */
  mine(actor: Actor): Piece[] {
    return this.core.store.pieces.list(actor.game.id).filter((piece) => owns(actor, piece));
  }

  /** The pieces that this person may change. Other people's instructions are blanked. */
  handled(actor: Actor): Piece[] {
    return this.core.store.pieces
      .list(actor.game.id)
      .filter((piece) => mayHandle(actor, piece))
      .map((piece) => (owns(actor, piece) ? piece : { ...piece, instruction: '' }));
  }

  /** The actor's own look-alikes that have no marker yet. */
  unmarked(actor: Actor): Piece[] {
    return lookAlikes(this.core.store.pieces.list(actor.game.id)).filter((piece) => owns(actor, piece));
  }

  #find(actor: Actor, ref: Ref): Piece {
    const { pieces } = this.core.store;
    const gameId = actor.game.id;
    // A button from before a rematch carries the id that its piece had then.
    const piece =
      typeof ref === 'number' ? (pieces.get(gameId, ref) ?? pieces.successor(gameId, ref)) : pieces.byName(gameId, ref);
    if (piece) return piece;
    const cause = typeof ref === 'number' ? 'That piece has been removed' : `There is no piece "${clip(ref, 80)}"`;
    const next = chooseFrom(this.handled(actor), 'Add a piece first');
    throw new UserError(`${cause}. ${next}.`, 'missing');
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
    const { store } = this.core;
    const type = this.types.find(game, input.type);
    const count = checkCount(input.count ?? 1);
    const all = store.pieces.list(game.id);
    const teams = sidesOf(all).filter((side) => side.name && teamOf(side, [owner]).length > 0);
    const ownSides = new Set(teams.map(({ name }) => name));
    const [team] = teams.length === 1 ? teams.filter((each) => needsMembers(each, game.settings)) : [];
    const side = input.side ? namedSide(store, game, input.side) : (input.side ?? team?.name ?? '');
    const looks = all.find((piece) => side && piece.side === side)?.looks ?? '';
    const isAnySide = !side && input.side === undefined;
    const waiting = all
      .filter((piece) => piece.typeId === type.id && piece.ownerId === null && (isAnySide || piece.side === side))
      .sort((a, b) => Number(ownSides.has(b.side)) - Number(ownSides.has(a.side)))
      .slice(0, count);
    requireRoom(store, game.id, count - waiting.length);
    const marker = optionalText('marker', input.marker);
    const instruction = optionalText('instruction', input.instruction);
    const instructedAt = instruction ? Date.now() : 0;
    // Waiting pieces keep their names, unless a name is given.
    const kept = optionalText('pieceName', input.name) ? [] : waiting.map(({ name }) => name);
    const names = [...kept, ...nameOrder(store, type, { name: input.name, count: count - kept.length, side, looks })];
    return changeGame(this.core, game.id, () =>
      names.map((name, index) => {
        const taken = waiting[index];
        const base = taken
          ? {
              ...withOwner(taken, owner.id),
              name: checkPieceName(store, game.id, name, taken.id),
              marker: marker || taken.marker,
            }
          : insertPiece(store, type, { name, marker, side, ownerId: owner.id });
        const piece = { ...base, instruction, instructedAt };
        store.pieces.save(piece);
        return piece;
      }),
    );
  }

  #save(piece: Piece): Piece {
    changeGame(this.core, piece.gameId, () => this.core.store.pieces.save(piece));
    return piece;
  }

  edit(actor: Actor, ref: Ref, changes: { name?: string; marker?: string }): Piece {
    const piece = this.toHandle(actor, ref, 'edit it');
    return this.#save({
      ...piece,
      name: checkPieceName(this.core.store, actor.game.id, changes.name ?? piece.name, piece.id),
      marker: optionalText('marker', changes.marker ?? piece.marker),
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
    return this.core.store.transaction(() => mine.map(({ id }) => this.instruct(actor, id, text)));
  }

  /** The piece's last move, if it has had one. */
  lastMove({ id }: Piece): Move | undefined {
    return this.core.store.moves.latestOf(id);
  }

  bench(actor: Actor, ref: Ref, benched: boolean): Piece {
    const piece = this.toHandle(actor, ref, benched ? 'bench it' : 'bring it back');
    if (!benched && piece.ownerId === null) {
      throw new UserError(`${piece.name} has no owner. Give it to a player first.`, 'conflict');
    }
    return this.#save({ ...piece, benched, parked: false });
  }

  give(actor: Actor, ref: Ref, to: Player): Piece {
    const piece = this.toHandle(actor, ref, 'give it away');
    if (piece.ownerId === to.id) throw new UserError(`${piece.name} is ${to.name}'s already. Choose another player.`);
    const { turns, posts } = this.core.store;
    // The latest sheet says who can point a lost piece out.
    const turn = turns.latest(actor.game.id);
    if (turn) posts.markUndrawn(turn.gameId, turn.id);
    return this.#save(withOwner(piece, to.id));
  }

  remove(actor: Actor, ref: Ref): Piece {
    const piece = this.toHandle(actor, ref, 'remove it');
    changeGame(this.core, piece.gameId, () => this.core.store.pieces.delete(piece.id));
    return piece;
  }
}
