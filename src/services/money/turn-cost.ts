// Works out what a turn will cost from its prompts, before any call has been made.

import { groupBy, sum } from '../../game/lists.ts';
import type { TurnCost } from '../../game/money.ts';
import { patchesOf, scaleFor } from '../../game/prompt/scale.ts';
import { PIECES_A_CALL } from '../../game/roster/calls.ts';
import { DEFAULT_SETTINGS } from '../../game/settings.ts';
import type { Settings, Size } from '../../game/types.ts';
import type { ModelPool } from '../../models/pool/pool.ts';
import { NO_USAGE } from '../../models/provider.ts';
import { ROLL_CALL_OUTPUT_TOKENS, ROLL_CALLS_WORTH_WARMING } from '../runner/call-roll.ts';

/** What a piece writes, with its thinking. Nothing tells this beforehand, so an estimate is a range. */
export const OUTPUT_TOKENS = { least: 1000, most: 4000 };
/** The parts of a prompt that are neither rules nor photos. */
const FRAME_TOKENS = 500;
const OWN_TOKENS = 200;

export interface PlannedPiece {
  model: string;
  /** It has look-alikes, and no marker. */
  isAlike: boolean;
}

/** What all of a game's turns have in common. */
export interface TurnPlan {
  rulesBytes: number;
  photoSize: Size;
  settings: Pick<Settings, 'rollCall' | 'previousMove'>;
  rollCallModel: string;
  /** The shortest prefix that is warmed, by model. A model that is absent is priced with no cache. */
  minCachedTokens: ReadonlyMap<string, number | null>;
}

/** Calls to one model whose prompts begin alike. */
interface Batch {
  model: string;
  calls: number;
  /** The text that they share, in tokens. */
  shared: number;
  photos: number;
  output: number;
  /** How many calls it takes for the cache to be warmed. */
  warmedFrom: number;
}

function batchCost(
  models: ModelPool,
  plan: TurnPlan,
  { model, calls, shared, photos, output, warmedFrom }: Batch,
): number {
  const scale = scaleFor(model, plan.photoSize);
  const prefix = shared + photos * patchesOf(scale.unit === 'pixels' ? scale : plan.photoSize);
  const least = plan.minCachedTokens.get(model) ?? Number.POSITIVE_INFINITY;
  const cached = models.options.warmCache && calls >= warmedFrom && prefix >= least ? prefix : 0;
  const warmUp = models.budgetFor(model, { ...NO_USAGE, cacheWrite: cached });
  const each = models.budgetFor(model, { ...NO_USAGE, input: prefix - cached + OWN_TOKENS, cacheRead: cached, output });
  return warmUp + calls * each;
}

/** The cost in dollars of a turn after the first, in which each piece writes `output` tokens. */
export function turnCost(models: ModelPool, plan: TurnPlan, pieces: PlannedPiece[], output: number): number {
  const { rollCall, previousMove } = plan.settings;
  // Text runs to about four bytes a token.
  const shared = FRAME_TOKENS + Math.ceil(plan.rulesBytes / 4);
  // With previous_move and no roll call, a look-alike is shown the earlier photo too, and follows itself.
  const asked = pieces.map(({ model, isAlike }) => ({ model, photos: previousMove && !rollCall && isAlike ? 2 : 1 }));
  const groups = [...groupBy(asked, ({ model, photos }) => `${model} ${photos}`).values()];
  const batches = groups.map((group): Batch => ({ ...group[0], calls: group.length, shared, output, warmedFrom: 2 }));
  const sought = rollCall ? pieces.filter(({ isAlike }) => isAlike).length : 0;
  const rollCalls: Batch = {
    model: plan.rollCallModel,
    calls: Math.ceil(sought / PIECES_A_CALL),
    shared: FRAME_TOKENS,
    photos: 1,
    output: ROLL_CALL_OUTPUT_TOKENS,
    warmedFrom: ROLL_CALLS_WORTH_WARMING,
  };
  return sum([...batches, rollCalls].map((batch) => batchCost(models, plan, batch)));
}

/** A phone's photo, at the size that models are sent. */
export function usualPhoto(photoEdge: number): Size {
  return { width: photoEdge, height: Math.round(photoEdge * 0.75) };
}

/** For the host, who has no game yet: a turn of 32 look-alikes with about four pages of rules. */
export async function usualTurnCost(models: ModelPool, model: string, photoEdge: number): Promise<TurnCost> {
  const plan: TurnPlan = {
    rulesBytes: 10_000,
    photoSize: usualPhoto(photoEdge),
    settings: DEFAULT_SETTINGS,
    rollCallModel: model,
    minCachedTokens: new Map([[model, (await models.traits(model)).minCachedTokens]]),
  };
  const pieces = Array.from({ length: 32 }, () => ({ model, isAlike: true }));
  const at = (output: number): number => turnCost(models, plan, pieces, output);
  const guessed = models.priceAdvice(model) !== '';
  const [least, most] = [at(OUTPUT_TOKENS.least), at(OUTPUT_TOKENS.most)];
  return { least, most, pieces: pieces.length, turns: 0, guessed, isLimited: most > 0 };
}
