import { UserError } from '../../game/errors.ts';
import { lookAlikes } from '../../game/pieces.ts';
import { showPrompt } from '../../game/prompt/prompt.ts';
import { awaitsRollCall, replanWhereabouts } from '../../game/roster/whereabouts.ts';
import { optionalText, requiredText } from '../../game/text.ts';
import { saysCaptured } from '../../game/turn/rulings.ts';
import { canRetry } from '../../game/turn/status.ts';
import type { Game, Move, Reasking, Turn } from '../../game/types.ts';
import { type MoveAction, requireAction } from '../../game/view/actions.ts';
import { type MoveView, viewMove } from '../../game/view/move-view.ts';
import type { Viewer } from '../../game/view/viewer.ts';
import { changeTurn } from '../core.ts';
import { type Actor, requireAtTable } from '../people/actor.ts';
import { setBenched } from '../pieces/bench.ts';
import { piecePrompt } from '../runner/piece-prompt.ts';
import { Service } from '../service.ts';
import { stageOf } from './views.ts';

/** A move as it is stored, with its secrets. A table draws `Moves.view` instead. */
export interface FoundMove {
  turn: Turn;
  move: Move;
}

const OLD_PROMPT =
  '[An earlier release asked this piece. It was told all that is inside tags below, but the other words differed.]';

/** What people can do about a move once it is in. */
export class Moves extends Service<'runner' | 'turns'> {
  find(game: Game, moveId: number): FoundMove {
    const move = this.store.moves.get(moveId);
    const turn = move && this.store.turns.get(move.turnId);
    if (!move || turn?.gameId !== game.id) {
      throw new UserError('That move belongs to a game that is no longer played here.', 'missing');
    }
    return { turn, move };
  }

  view(game: Game, moveId: number, viewer: Viewer): { turn: Turn; move: MoveView } {
    const { turn, move } = this.find(game, moveId);
    return { turn, move: viewMove(move, stageOf(this.store, turn), viewer) };
  }

  /** Finds a move, and refuses if the actor may not do this with it. */
  allow(actor: Actor, moveId: number, action: MoveAction): FoundMove {
    // This comes first because its refusals say more, such as how to join. A prompt can be read after the game too.
    if (action !== 'prompt') requireAtTable(actor);
    const found = this.find(actor.game, moveId);
    requireAction(action, found.move, stageOf(this.store, found.turn), actor);
    return found;
  }

  thinkingSoFar(move: Move): string {
    return this.services.runner.thinkingOf(move.turnId, move.reasked?.moveId ?? move.id);
  }

  prompt(actor: Actor, moveId: number): string {
    const { turn, move } = this.allow(actor, moveId, 'prompt');
    const rules = this.store.games.rules(turn.rulebookId);
    const { model = move.piece.model, thoughtAloud = false } = move.answer ?? {};
    const prompt = showPrompt(piecePrompt({ ...turn, ...move, rules, thinkAloud: thoughtAloud, model }));
    // Only earlier releases took a snapshot with no number in it.
    return move.piece.number === undefined ? `${OLD_PROMPT}\n\n${prompt}` : prompt;
  }

  /** `kind` is "strike", "withdraw" to take a ruling back, or anything else to record what happened. */
  rule(actor: Actor, moveId: number, given: string | undefined, typed: string | undefined): MoveView {
    const { turn, move } = this.allow(actor, moveId, 'ruling');
    const kind = given === 'strike' || given === 'withdraw' ? given : 'record';
    const text = kind === 'withdraw' ? '' : optionalText('ruling', typed);
    if (kind === 'record' && !text) throw new UserError('The ruling is empty. Say what happened, or strike the move.');
    const captures = saysCaptured(text);
    const concernsBench = captures || saysCaptured(move.ruling?.text ?? '');
    const piece = concernsBench ? this.store.pieces.get(turn.gameId, move.pieceId) : undefined;
    changeTurn(this.core, turn, () => {
      // A capture happens in the turn that is being played, even if the piece last moved in an earlier one.
      const belongsTo = (piece && this.store.turns.latest(turn.gameId)) ?? turn;
      this.store.moves.rule({ moveId, kind, text, by: actor.name }, belongsTo.id);
      if (piece) setBenched(this.store, piece, captures, { cause: 'ruling', by: actor.name, moveId });
      // A rethink that failed is settled by this, and is no longer offered for a retry.
      if (move.reasked) this.store.moves.revise(move.id, { reasked: null });
    });
    return this.view(actor.game, moveId, actor).move;
  }

  /** A tick is only a note for the people who move the pieces. Nothing waits for it. */
  tick(actor: Actor, moveId: number, ticked: boolean): void {
    const { turn, move } = this.allow(actor, moveId, 'tick');
    changeTurn(this.core, turn, () => this.store.moves.update(move.id, { ticked }));
  }

  rethink(actor: Actor, moveId: number, reason: string): Move {
    const { turn, move } = this.allow(actor, moveId, 'rethink');
    const rejected = move.answer?.state === 'moved' ? move.answer.text : '';
    const rethink = { by: actor.name, reason: requiredText('reason', reason), rejected };
    this.askAgain(actor, turn, [{ ...move, rethinks: [...move.rethinks, rethink] }], 'rethink');
    return move;
  }

  /** Asks the pieces that have no move, and returns them. */
  retry(actor: Actor, turnId?: number): Move[] {
    const turn = this.services.turns.latest(actor, turnId);
    const failed = this.store.moves.current(turn.id).filter(canRetry);
    if (failed.length === 0) {
      throw new UserError(
        `No piece in turn ${turn.number} is waiting for a retry. To change a move, open it and choose Rethink.`,
        'conflict',
      );
    }
    // A rethink or a pin that failed is asked for again, with its reason or its point.
    const again = failed.map((move) => {
      const { piece, rethinks } = (move.reasked && this.store.moves.get(move.reasked.moveId)) || move;
      return { ...move, piece, rethinks };
    });
    this.askAgain(actor, turn, again, 'retry');
    return failed;
  }

  /** Asks these pieces again from the same photo. The caller has checked that the actor may. */
  askAgain(actor: Actor, turn: Turn, earlier: Move[], how: Reasking['how']): void {
    // A newer photo may be on its way in.
    this.services.turns.latest(actor, turn.id);
    const { game, name } = actor;
    const { moves, turns, types, pieces } = this.store;
    const now = pieces.list(game.id);
    const alike = new Set(lookAlikes(now).map(({ id }) => id));
    const after = this.store.roster.lastSightingId(turn.id);
    const again = earlier.map((move) => {
      // A retry takes the model as it is chosen now, since a wrong choice may be what failed.
      const typeModel = types.get(game.id, move.piece.typeId ?? 0)?.model ?? null;
      const model = this.services.runner.modelFor(game, how === 'retry' ? null : move.piece.model, typeModel);
      const { marker } = now.find(({ id }) => id === move.pieceId) ?? move.piece;
      const looks = {
        alike: alike.has(move.pieceId ?? 0) || move.piece.whereabouts?.by === 'roll-call',
        marked: marker !== '',
      };
      const mayCallRoll = how === 'retry' && game.settings.rollCall && move.answer?.state !== 'moved';
      const whereabouts = replanWhereabouts(move, looks, mayCallRoll ? after : undefined);
      return { ...move, piece: { ...move.piece, model, marker, whereabouts } };
    });
    this.services.runner.requireReady(game, again);
    changeTurn(this.core, turn, () => {
      turns.setStatus(turn.id, 'running');
      for (const move of again) {
        // The roster places only moves that count, so one that waits for a roll call takes the old one's place at once.
        const stands =
          move.answer?.state === 'moved' || (move.ruling !== null && !awaitsRollCall({ ...move, answer: null }));
        const asking = how === 'retry' && move.reasked ? move.reasked : { by: name, how };
        const next = moves.add(move, stands);
        if (stands) moves.revise(move.id, { reasked: { by: asking.by, how: asking.how, moveId: next.id } });
        else moves.revise(move.id, { replaced: asking, reasked: null });
      }
    });
    this.services.runner.start(turn);
  }
}
