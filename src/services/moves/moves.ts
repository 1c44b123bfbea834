import { UserError } from '../../game/errors.ts';
import { lookAlikes } from '../../game/pieces.ts';
import { showPrompt } from '../../game/prompt/prompt.ts';
import { replanWhereabouts } from '../../game/roster/whereabouts.ts';
import { optionalText, requiredText } from '../../game/text.ts';
import { canRetry, isThinking, saysCaptured } from '../../game/turn/summary.ts';
import type { Game, Move, Reasking, Turn } from '../../game/types.ts';
import { type Core, changeTurn } from '../core.ts';
import { type Actor, requireAtTable, requireHandler } from '../people/actor.ts';
import { piecePrompt } from '../runner/piece-prompt.ts';
import type { Runner } from '../runner/runner.ts';
import type { Turns } from '../turns/turns.ts';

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
    return this.runner.thinkingOf(move.turnId, move.reasked?.moveId ?? move.id);
  }

  /** The prompt holds the instruction, so only the piece's owner and the manager may read it. */
  prompt(actor: Actor, moveId: number): string {
    const { turn, move } = this.find(actor.game, moveId);
    requireHandler(actor, move, 'read its prompt');
    const rules = this.core.store.games.rules(turn.rulebookId);
    const { model = move.piece.model, thoughtAloud = false } = move.answer ?? {};
    const prompt = showPrompt(piecePrompt({ ...turn, ...move, rules, thinkAloud: thoughtAloud, model }));
    // Only earlier releases took a snapshot with no number in it.
    return move.piece.number === undefined ? `${OLD_PROMPT}\n\n${prompt}` : prompt;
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

  /** Finds a move that can be asked again. Only its owner and the manager may be `doing` that; with null, any player may. */
  toRethink(actor: Actor, moveId: number, doing: string | null = 'have it rethink'): FoundMove {
    const found = this.toRuleOn(actor, moveId);
    // The piece may have been given away since it was asked.
    const piece = this.core.store.pieces.get(actor.game.id, found.move.pieceId);
    if (!piece) throw new UserError(`${found.move.piece.name} has been removed from the game.`, 'missing');
    if (doing) requireHandler(actor, piece, doing);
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
    const { turns, pieces } = this.core.store;
    const [captures, captured] = [ruling, move.ruling].map((each) => saysCaptured(each?.text ?? ''));
    const benches = captures !== captured && turns.latest(turn.gameId)?.id === turn.id;
    changeTurn(this.core, turn, () => {
      if (benches) pieces.setBenched(move.pieceId ?? 0, captures === true);
      this.core.store.moves.rule(move.id, ruling);
      // A rethink that failed is settled by this, and is no longer offered for a retry.
      if (move.reasked) this.core.store.moves.setReasked(move.id, null);
    });
    if (benches) this.core.events.emit('changed', turn.gameId, 'game');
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
    this.askAgain(actor, turn, [{ ...move, rethinks: [...move.rethinks, rethink] }], 'rethink');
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
    this.askAgain(actor, turn, again, 'retry');
    return failed;
  }

  /** Asks these pieces again from the same photo. The caller has checked that the actor may. */
  askAgain({ game, name }: Actor, turn: Turn, earlier: Move[], how: Reasking['how']): void {
    const { moves, turns, types, pieces } = this.core.store;
    const now = pieces.list(game.id);
    const alike = new Set(lookAlikes(now).map(({ id }) => id));
    const after = this.core.store.roster.lastSightingId(turn.id);
    const again = earlier.map((move) => {
      // A retry takes the model as it is chosen now, since a wrong choice may be what failed.
      const typeModel = types.get(game.id, move.piece.typeId ?? 0)?.model ?? null;
      const model = this.runner.modelFor(game, how === 'retry' ? null : move.piece.model, typeModel);
      const { marker } = now.find(({ id }) => id === move.pieceId) ?? move.piece;
      const looks = { alike: alike.has(move.pieceId ?? 0), marked: marker !== '' };
      const whereabouts = replanWhereabouts(move, looks, how === 'retry' && game.settings.rollCall ? after : undefined);
      return { ...move, piece: { ...move.piece, model, marker, whereabouts } };
    });
    this.runner.requireReady(game, again);
    changeTurn(this.core, turn, () => {
      turns.setStatus(turn.id, 'running');
      for (const move of again) {
        const stands = move.answer?.state === 'moved' || move.ruling !== null;
        const asking = how === 'retry' && move.reasked ? move.reasked : { by: name, how };
        const next = moves.add(move, stands);
        if (stands) moves.setReasked(move.id, { by: asking.by, how: asking.how, moveId: next.id });
        else moves.replace(move.id, asking);
      }
    });
    this.runner.start(turn);
  }
}
