import { UserError } from '../../game/errors.ts';
import { mean } from '../../game/lists.ts';
import { describeShortage, largerBudget, type Outlook, type Today, type TurnCost } from '../../game/money.ts';
import { isInPlay, lookAlikes } from '../../game/pieces.ts';
import { wasNotAsked } from '../../game/roster/whereabouts.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import { isPaid, today } from '../calls/budget.ts';
import { rollCallModel } from '../runner/call-roll.ts';
import { Service } from '../service.ts';
import type { Services } from '../services.ts';
import { piecesAtNextPhoto } from '../turns/snapshot.ts';
import { OUTPUT_TOKENS, type PlannedPiece, type TurnPlan, turnCost, usualPhoto } from './turn-cost.ts';

/** An estimate goes by this many of a game's latest turns. */
const RECENT_TURNS = 4;
const USUAL_OUTPUT_TOKENS = (OUTPUT_TOKENS.least + OUTPUT_TOKENS.most) / 2;

/** A piece that failed was not paid for, or only in part, so it says nothing of what an answer costs. */
function wasAnswered(move: Move): boolean {
  return move.answer !== null && !['failed', 'cancelled'].includes(move.answer.state) && !wasNotAsked(move);
}

/** What a game's turns will cost, and how far the day's budget goes. */
export class Money extends Service<'runner'> {
  readonly #minCachedTokens = new Map<string, number | null>();
  /** By game. `key` names the state of the turn that the outlook was worked out for. */
  readonly #outlooks = new Map<number, { key: string; outlook: Outlook }>();

  constructor(services: Services) {
    super(services);
    this.core.events.prependListener('changed', (gameId, what) => what === 'game' && this.#outlooks.delete(gameId));
  }

  /** Looks up each model's traits, which say whether its cache is warmed. Until then it is priced with no cache. */
  async lookUpModels(): Promise<void> {
    const { models } = this.core;
    const lookUp = async (id: string): Promise<void> => {
      this.#minCachedTokens.set(id, (await models.traits(id)).minCachedTokens);
      this.#outlooks.clear();
    };
    await Promise.all(models.all.filter((id) => !models.lacks(id)).map(lookUp));
  }

  today(): Today {
    return today(this.core);
  }

  /** For the host: gives today alone another budget. It holds through a restart. */
  setBudget(usd: number): void {
    if (!(Number.isFinite(usd) && usd >= 0)) throw new UserError('Give the budget in US dollars, such as 40 or 7.50.');
    this.store.calls.setBudgetToday(usd);
    for (const { id } of this.store.games.list()) this.announce(id);
  }

  /** `turn` is the game's latest. Nothing is read or worked out again while it runs, so this may be asked at every answer. */
  outlook({ game, turn }: { game: Game; turn: Turn | undefined }): Outlook {
    const isOver = turn && turn.status !== 'running';
    // A retry or a rethink adds calls to a turn that was over already.
    const key = `${turn?.id} ${isOver ? this.store.calls.ofTurn(turn.id).calls : 'running'}`;
    const kept = this.#outlooks.get(game.id);
    const known = kept?.key === key ? kept.outlook : undefined;
    if (known && turn?.status === 'running') return known;
    const [cost, now] = [known ? known.cost : this.#estimate(game, turn), this.today()];
    const shortage = describeShortage(now, cost);
    const warning = shortage && `${shortage} ${this.core.howToRaiseBudget(largerBudget(now))}`;
    const outlook = { today: now, cost, warning };
    this.#outlooks.set(game.id, { key, outlook });
    return outlook;
  }

  /** The pieces that play a photo: one list for each side where sides take turns, and otherwise one in all. */
  #lineUps(game: Game, turn: Turn | undefined): PlannedPiece[][] {
    const typeModels = new Map(this.store.types.list(game.id).map(({ id, model }) => [id, model]));
    // Before the first photo, the pieces that wait for an owner count as they will once they are dealt.
    const pieces = piecesAtNextPhoto(this.store, game, turn).pieces.map((piece) =>
      !turn && piece.ownerId === null ? { ...piece, ownerId: 0 } : piece,
    );
    const alike = new Set(lookAlikes(pieces));
    const playing = pieces.filter(isInPlay);
    const sides = game.settings.takeTurns ? [...new Set(playing.map(({ side }) => side).filter(Boolean))] : [];
    const lineUps = sides.map((name) => playing.filter(({ side }) => side === name || !side));
    return (lineUps.length > 0 ? lineUps : [playing]).map((lineUp) =>
      lineUp.map((piece) => ({
        model: this.services.runner.modelFor(game, typeModels.get(piece.typeId) ?? null),
        isAlike: alike.has(piece),
      })),
    );
  }

  /** What each recent turn cost, with its retries and rethinks, beside what would have been worked out for it. */
  #recent(plan: TurnPlan, latest: Turn | undefined): { paid: number; expected: number }[] {
    const { models } = this.core;
    if (!latest) return [];
    const newest = latest.status === 'running' ? latest.number - 1 : latest.number;
    return Array.from({ length: RECENT_TURNS }, (_, back) => this.store.turns.byNumber(latest.gameId, newest - back))
      .flatMap((turn) => (turn?.status === 'done' ? turn : []))
      .map(({ id }) => {
        const answered = this.store.moves.current(id).filter(wasAnswered);
        const pieces = answered.map(({ piece }) => ({
          model: piece.model,
          isAlike: piece.whereabouts?.by !== 'looks',
        }));
        const isPriced = pieces.every(({ model }) => models.all.includes(model));
        const expected = isPriced ? turnCost(models, plan, pieces, USUAL_OUTPUT_TOKENS) : 0;
        return { paid: this.store.calls.ofTurn(id).usd, expected };
      })
      .filter(({ paid, expected }) => paid > 0 && expected > 0);
  }

  #estimate(game: Game, turn: Turn | undefined): TurnCost | undefined {
    const { models, photoEdge } = this.core;
    if (game.demo || game.ended) return undefined;
    const lineUps = this.#lineUps(game, turn);
    const used = [...new Set(lineUps.flat().map(({ model }) => model))];
    if (used.every((model) => models.lacks(model))) return undefined;
    const plan: TurnPlan = {
      rulesBytes: Buffer.byteLength(this.store.games.rules(game.rulebookId)),
      photoSize: turn?.photoSize ?? usualPhoto(photoEdge),
      settings: game.settings,
      rollCallModel: rollCallModel(this.core, [game.settings.model, ...used]),
      minCachedTokens: this.#minCachedTokens,
    };
    const at = (output: number): number => mean(lineUps.map((pieces) => turnCost(models, plan, pieces, output)));
    const recent = this.#recent(plan, turn);
    const about = {
      pieces: Math.round(mean(lineUps.map(({ length }) => length))),
      turns: recent.length,
      guessed: used.some((model) => models.priceAdvice(model)),
      isLimited: used.some((model) => isPaid(this.core, model)),
    };
    if (recent.length === 0) return { ...about, least: at(OUTPUT_TOKENS.least), most: at(OUTPUT_TOKENS.most) };
    // Scaling the worked-out figure keeps it true after captures, reinforcements or a change of model.
    const usd =
      (at(USUAL_OUTPUT_TOKENS) * mean(recent.map(({ paid }) => paid))) / mean(recent.map(({ expected }) => expected));
    return { ...about, least: usd, most: usd };
  }
}
