import { UserError } from '../game/errors.ts';
import { lookAlikes } from '../game/pieces.ts';
import { showPrompt } from '../game/prompt/prompt.ts';
import { spotAt } from '../game/roster/spots.ts';
import { knownPoint, replanWhereabouts } from '../game/roster/whereabouts.ts';
import { optionalText, requiredText } from '../game/text.ts';
import { canRetry, isThinking, isUnsettled } from '../game/turn/summary.ts';
import type { Game, Move, Point, Reasking, Turn } from '../game/types.ts';
import { type Actor, mayHandle, requireAtTable, requireHandler } from './actor.ts';
import { type Core, changeGame, changeTurn } from './core.ts';
import { piecePrompt } from './runner/piece-prompt.ts';
import type { Runner } from './runner/runner.ts';
import type { Turns } from './turns.ts';

export interface FoundMove {
  turn: Turn;
  move: Move;
}

const OLD_PROMPT =
  '[An earlier release asked this piece. It was told all that is inside tags below, but the other words differed.]';

/** What people can do about a move once it is in. */
export class Moves {
  constructor(
    private readonly core: Core,
    private readonly turns: Turns,
    private readonly runner: Runner,
  ) {}

  find(game: Game, moveId: number): FoundMove {
    const move = this.core.store.moves.get(moveId);
    const turn = move && this.core.store.turns.get(move.turnId);
    if (!move || turn?.gameId !== game.id) {
      throw new UserError('That move belongs to a game that is no longer played here.', 'missing');
    }
    return { turn, move };
  }

  thinkingSoFar(move: Move): string {
    return this.runner.thinkingOf(move.reasked?.moveId ?? move.id);
  }

  /** The prompt holds the instruction, so only the piece's owner and the manager may read it. */
  prompt(actor: Actor, moveId: number): string {
    const { turn, move } = this.find(actor.game, moveId);
    requireHandler(actor, move, 'read its prompt');
    const rules = this.core.store.games.rules(turn.rulebookId);
    const { model = move.piece.model, thoughtAloud = false, oldPrompt } = move.answer ?? {};
    const prompt = showPrompt(piecePrompt({ ...turn, ...move, rules, thinkAloud: thoughtAloud, model }));
    return oldPrompt ? `${OLD_PROMPT}\n\n${prompt}` : prompt;
  }

  /** Finds a move that can be ruled on: it has been answered, and no other has taken its place. */
  toRuleOn(actor: Actor, moveId: number): FoundMove {
    requireAtTable(actor);
    const { turn, move } = this.find(actor.game, moveId);
    const { name } = move.piece;
    if (turn.status === 'undone') throw new UserError('That turn was undone, so its moves do not count.', 'conflict');
    if (move.replaced) throw new UserError(`${name} has been asked again since. Use its newer move.`, 'conflict');
    if (isThinking(move)) throw new UserError(`${name} is still thinking. Wait for its move.`, 'conflict');
    if (move.aside) throw new UserError(`The earlier move of ${name} stands. Use that one.`, 'conflict');
    return { turn, move };
  }

  toRethink(actor: Actor, moveId: number, doing = 'have it rethink'): FoundMove {
    const found = this.toRuleOn(actor, moveId);
    requireHandler(actor, found.move, doing);
    this.turns.latest(actor, found.turn.id);
    return found;
  }

  /** `kind` is "strike", "withdraw" to take a ruling back, or anything else to record what happened. */
  rule(actor: Actor, moveId: number, kind: string | undefined, typed: string | undefined): Move {
    const { turn, move } = this.toRuleOn(actor, moveId);
    const struck = kind === 'strike';
    const ruling = kind === 'withdraw' ? null : { by: actor.name, text: optionalText('ruling', typed), struck };
    if (ruling && !ruling.text && !struck)
      throw new UserError('The ruling is empty. Say what happened, or strike the move.');
    changeTurn(this.core, turn, () => {
      this.core.store.moves.rule(move.id, ruling);
      // A rethink that failed is settled by this, and is no longer offered for a retry.
      if (move.reasked) this.core.store.moves.setReasked(move.id, null);
    });
    return { ...move, ruling };
  }

  /** A tick is only a note for the people who move the pieces. Nothing waits for it. */
  tick(actor: Actor, moveId: number, ticked: boolean): void {
    const { turn, move } = this.toRuleOn(actor, moveId);
    changeTurn(this.core, turn, () => this.core.store.moves.tick(move.id, ticked));
  }

  rethink(actor: Actor, moveId: number, reason: string): Move {
    const { turn, move } = this.toRethink(actor, moveId);
    const rejected = move.answer?.state === 'moved' ? move.answer.text : '';
    const rethink = { by: actor.name, reason: requiredText('reason', reason), rejected };
    this.#askAgain(actor, turn, [{ ...move, rethinks: [...move.rethinks, rethink] }], 'rethink');
    return move;
  }

  /** Asks the pieces that have no move, and returns them. */
  retry(actor: Actor, turnId?: number): Move[] {
    const turn = this.turns.latest(actor, turnId);
    const failed = this.core.store.moves.current(turn.id).filter(canRetry);
    if (failed.length === 0) {
      throw new UserError(
        `No piece in turn ${turn.number} is waiting for a retry. To change a move, open it and choose Rethink.`,
        'conflict',
      );
    }
    // A rethink or a pin that failed is asked for again, with its reason or its point.
    const again = failed.map((move) => {
      const { piece, rethinks } = (move.reasked && this.core.store.moves.get(move.reasked.moveId)) || move;
      return { ...move, piece, rethinks };
    });
    this.#askAgain(actor, turn, again, 'retry');
    return failed;
  }

  /** Benches those of this person's pieces that say they are off the board; for the manager, everyone's. */
  benchOffBoard(actor: Actor, turnId?: number): Move[] {
    const turn = this.turns.latest(actor, turnId);
    const { moves, pieces } = this.core.store;
    const off = moves.current(turn.id).filter((move) => isUnsettled(move) && move.answer?.state === 'off');
    const theirs = pieces
      .list(turn.gameId)
      .filter((piece) => mayHandle(actor, piece) && off.some(({ pieceId }) => pieceId === piece.id));
    if (theirs.length === 0) {
      throw new UserError(
        'None of your pieces is off the board. Only its owner or the manager can bench a piece.',
        'conflict',
      );
    }
    changeGame(this.core, turn.gameId, () => {
      for (const piece of theirs) pieces.save({ ...piece, benched: true });
    });
    return off.filter(({ pieceId }) => theirs.some(({ id }) => id === pieceId));
  }

  /**
   * Tells a piece which one it is, by a point in its turn's photo or in words. It answers again, and is followed from
   * then on.
   */
  pointOut(actor: Actor, moveId: number, pin: Point | string): Move {
    const { turn, move } = this.toRethink(actor, moveId, 'point it out');
    if (typeof pin !== 'string' && ![pin.x, pin.y].every((share) => share >= 0 && share <= 1)) {
      throw new UserError('That is not a place in the photo. Tap the piece, and try again.');
    }
    const given = typeof pin === 'string' ? { words: requiredText('pin', pin) } : { found: pin };
    // Objections to what it chose in the wrong place no longer apply.
    const pinned: Move = {
      ...move,
      rethinks: [],
      piece: { ...move.piece, whereabouts: { by: 'pin', pinned: true, ...given } },
    };
    this.#askAgain(actor, turn, [pinned], 'pin');
    return move;
  }

  /** The lost pieces of the latest turn that this person may point out. */
  lost(actor: Actor, turnId?: number): Move[] {
    const moves = this.core.store.moves.current(this.turns.latest(actor, turnId).id);
    return moves.filter((move) => isUnsettled(move) && move.answer?.state === 'lost' && mayHandle(actor, move));
  }

  /** What the roll call saw of a piece's type, and which other piece stands on each spot. */
  spots({ turn, move }: FoundMove): { at: Point; holder: Move | undefined }[] {
    const { turns, moves } = this.core.store;
    const spots = turns.spots(turn.id, move.piece.typeName);
    const holders = new Map<Point | undefined, Move>();
    for (const other of moves.current(turn.id)) {
      const point = other.id !== move.id && knownPoint(other);
      if (point) holders.set(spotAt(spots, point, turn.photoSize), other);
    }
    return spots.map((at) => ({ at, holder: holders.get(at) }));
  }

  #askAgain({ game, name }: Actor, turn: Turn, earlier: Move[], how: Reasking['how']): void {
    const { moves, turns, types, pieces } = this.core.store;
    const now = pieces.list(game.id);
    const alike = new Set(lookAlikes(now).map(({ id }) => id));
    const again = earlier.map((move) => {
      // A retry takes the model as it is chosen now, since a wrong choice may be what failed.
      const typeModel = types.get(game.id, move.piece.typeId ?? 0)?.model ?? null;
      const model = this.runner.modelFor(game, how === 'retry' ? null : move.piece.model, typeModel);
      const { marker } = now.find(({ id }) => id === move.pieceId) ?? move.piece;
      const looks = { alike: alike.has(move.pieceId ?? 0), marked: marker !== '' };
      const whereabouts = replanWhereabouts(move, looks, how === 'retry' && game.settings.rollCall);
      return { ...move, piece: { ...move.piece, model, marker, whereabouts } };
    });
    this.runner.requireReady(game, again);
    const added = changeTurn(this.core, turn, () => {
      turns.setStatus(turn.id, 'running');
      return again.map((move) => {
        const stands = move.answer?.state === 'moved' || move.ruling !== null;
        const asking = how === 'retry' && move.reasked ? move.reasked : { by: name, how };
        const next = moves.add(move, stands);
        if (stands) moves.setReasked(move.id, { by: asking.by, how: asking.how, moveId: next.id });
        else moves.replace(move.id, asking);
        return next;
      });
    });
    this.runner.start(turn, added);
  }
}
