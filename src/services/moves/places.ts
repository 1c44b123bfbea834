import { UserError } from '../../game/errors.ts';
import type { Roster } from '../../game/roster/roster.ts';
import { groupOf, toldPoint } from '../../game/roster/whereabouts.ts';
import { requiredText } from '../../game/text.ts';
import { awaitsBench, hasLeft, isThinking } from '../../game/turn/status.ts';
import type { Move, Point, Turn, Whereabouts } from '../../game/types.ts';
import type { MoveAction } from '../../game/view/actions.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { type Actor, requireAtTable } from '../people/actor.ts';
import { benchMovers } from '../pieces/bench.ts';
import { readRoster } from '../runner/roster.ts';
import { Service } from '../service.ts';
import type { FoundMove } from './moves.ts';

/** Which piece a move's is: a point in its turn's photo, or words. */
export interface Pin {
  moveId: number;
  where: Point | string;
}

/** How long the closing message waits for someone who is pointing pieces out one after another. */
const POINTING_MS = 30_000;

function pinned(move: Move, where: Pin['where'], stacked?: boolean): Move {
  if (typeof where !== 'string' && ![where.x, where.y].every((share) => share >= 0 && share <= 1)) {
    throw new UserError('That is not a place in the photo. Tap the piece, and try again.');
  }
  const given = typeof where === 'string' ? { words: requiredText('pin', where) } : { found: where };
  // Words may not be enough to find it by, so the piece keeps its trace.
  const { earlier, swapped } = move.piece.whereabouts ?? {};
  const whereabouts: Whereabouts = { by: 'pin', pinned: true, earlier, swapped, stacked, ...given };
  // Objections to what it chose in the wrong place no longer apply.
  return { ...move, rethinks: [], piece: { ...move.piece, whereabouts } };
}

/** What people can tell the roster: where a piece stands, that it was captured, and that it was not. */
export class Places extends Service<'moves' | 'turns'> {
  readonly #pointing = new Map<number, NodeJS.Timeout>();

  /** Tells pieces which ones they are. They answer again, and are followed from then on. If one is refused, all are. */
  pointOut(actor: Actor, pins: Pin[]): Move[] {
    const once = [...new Map(pins.map((pin) => [pin.moveId, pin])).values()];
    const found = once.map(({ moveId, where }) => ({ ...this.services.moves.allow(actor, moveId, 'point'), where }));
    if (!found[0]) throw new UserError('No piece was pointed out. Tap one on the photo, and try again.');
    this.#askBack(
      actor,
      found[0].turn,
      found.map(({ move, where }) => pinned(move, where)),
      'pin',
    );
    return found.map(({ move }) => move);
  }

  /** Says that a piece and the one that it may have been taken for each stand in the other's place. */
  swap(actor: Actor, moveId: number): void {
    const { turn, move } = this.services.moves.allow(actor, moveId, 'swap');
    const [{ at, other }, own] = [move.piece.whereabouts?.query ?? {}, toldPoint(move)];
    // The other may not play this turn, or may be missing. One pin is then enough, and the roster does the rest.
    const rival = this.store.moves.current(turn.id).find(({ pieceId }) => pieceId === other?.pieceId);
    if (rival && isThinking(rival))
      throw new UserError(`${rival.piece.name} is still thinking. Wait for its move.`, 'conflict');
    const pins = [at && pinned(move, at), rival && own && pinned(rival, own)];
    this.#askBack(
      actor,
      turn,
      pins.filter((pin) => pin !== undefined),
      'pin',
    );
  }

  /** Says that a missing piece stands on one spot with the look-alike that is there. */
  stack(actor: Actor, moveId: number): void {
    const { turn, move } = this.services.moves.allow(actor, moveId, 'stacked');
    this.#askBack(actor, turn, [pinned(move, move.piece.whereabouts?.query?.at ?? '', true)], 'pin');
  }

  /** Says that a missing piece is on the board. It is looked for again, or else asked from where it was expected. */
  stillThere(actor: Actor, moveId: number): void {
    this.#lookAgain(actor, this.services.moves.allow(actor, moveId, 'still-there'));
  }

  #lookAgain(actor: Actor, { turn, move }: FoundMove): void {
    const whereabouts: Whereabouts = {
      by: 'looks',
      ...move.piece.whereabouts,
      present: true,
      missed: 0,
      query: undefined,
    };
    this.#askBack(actor, turn, [{ ...move, piece: { ...move.piece, whereabouts } }], 'retry');
  }

  /** A piece that was benched for being off the board is in play again, once somebody has seen it there. */
  #askBack(actor: Actor, turn: Turn, moves: Move[], how: 'pin' | 'retry'): void {
    this.services.moves.askAgain(actor, turn, moves, how);
    const benched = moves.filter((move) => move.benched && hasLeft(move));
    if (benched.length > 0) this.#setBenched(actor, benched, false);
  }

  #setBenched({ game, name }: Actor, moves: Move[], benched: boolean): void {
    this.changeGame(game.id, () => benchMovers(this.store, game.id, moves, benched, { cause: 'player', by: name }));
  }

  /** The turn's moves with which this person may take an action. */
  offering(actor: Actor, turnId: number, action: MoveAction): MoveView[] {
    requireAtTable(actor);
    const { moves } = this.services.turns.view(actor.game, turnId).seenBy(actor);
    return moves.filter(({ actions }) => actions.includes(action));
  }

  /** The lost pieces of the latest turn that this person may point out, with their own first. */
  lost(actor: Actor, turnId?: number): MoveView[] {
    const isOthers = ({ ownerIdNow }: Move): number => Number(ownerIdNow !== actor.player?.id);
    return this.offering(actor, this.services.turns.latest(actor, turnId).id, 'point')
      .filter(({ status }) => status === 'lost')
      .sort((a, b) => isOthers(a) - isOthers(b));
  }

  /** The spots that are known for a piece's group in this photo, and which other piece stands on each. */
  spots({ turn, move }: FoundMove): ReturnType<Roster['spotsOf']> {
    const spots = readRoster(this.store, turn).spotsOf(groupOf(move.piece));
    return spots.map(({ at, holder }) => ({ at, holder: holder?.slot === move.slot ? undefined : holder }));
  }

  /** Says whether someone has more pieces to point out. Meanwhile a table need not draw a new map for each. */
  setPointing(turn: Turn, hasMore: boolean): void {
    const timer = this.#pointing.get(turn.id);
    clearTimeout(timer);
    this.#pointing.delete(turn.id);
    if (hasMore) this.#pointing.set(turn.id, setTimeout(() => this.setPointing(turn, false), POINTING_MS).unref());
    else if (timer && this.store.isWorking()) this.core.events.emit('changed', turn.gameId, 'turn');
  }

  isPointing(turnId: number): boolean {
    return this.#pointing.has(turnId);
  }

  /** Benches a piece that was captured in this move, or since. */
  capture(actor: Actor, moveId: number): Move {
    const { move } = this.services.moves.allow(actor, moveId, 'capture');
    this.#setBenched(actor, [move], true);
    return move;
  }

  /** Benches every piece that is missing in the latest turn, without waiting for more photos. */
  benchOffBoard(actor: Actor, turnId?: number): Move[] {
    const off = this.store.moves.current(this.services.turns.latest(actor, turnId).id).filter(awaitsBench);
    if (off.length === 0) throw new UserError('Every missing piece is benched already.', 'conflict');
    this.#setBenched(actor, off, true);
    return off;
  }

  /**
   * Takes a capture back. In the latest turn, a piece that was said to be off the board is looked for again at once.
   * Otherwise it comes off the bench, and is found in the next photo. Returns whether it is being looked for now.
   */
  bringBack(actor: Actor, moveId: number): boolean {
    const { turn, move } = this.services.moves.allow(actor, moveId, 'bring-back');
    if (!hasLeft(move) || this.store.turns.latest(turn.gameId)?.id !== turn.id) {
      this.#setBenched(actor, [move], false);
      return false;
    }
    this.#lookAgain(actor, { turn, move });
    return true;
  }
}
