import type { Draft } from '../../game/draft/draft.ts';
import { correction, DRAFT_SCHEMA, draftPrompt } from '../../game/draft/prompt.ts';
import { type DraftReading, readDraft } from '../../game/draft/reply.ts';
import { UserError } from '../../game/errors.ts';
import type { Blueprint, Usage } from '../../game/types.ts';
import { NO_USAGE } from '../../models/provider.ts';
import type { SetupCall } from '../calls/setup-calls.ts';

const PHOTO_TOKENS = 2400;
/** A guess: a draft of six types is about 1,000 tokens, and the rest is thinking. */
const ANSWER_TOKENS = 4000;
const BY_HAND = 'add the piece types by hand';

/** About what one call for a draft uses. English runs to about four bytes a token, and other scripts to about three. */
export function likelyUsage(game: Blueprint, hasPhoto: boolean): Usage {
  const text = Buffer.byteLength(Object.values(draftPrompt(game, hasPhoto)).join('')) / 3.5;
  return { ...NO_USAGE, input: Math.ceil(text) + (hasPhoto ? PHOTO_TOKENS : 0), output: ANSWER_TOKENS };
}

function draftIn(reading: DraftReading, game: Blueprint): Draft {
  if ('mistakes' in reading) {
    throw new UserError(
      reading.tooLarge
        ? `${reading.tooLarge} Say in the rules which smaller game you play and draft again, or ${BY_HAND}.`
        : `The model answered twice with something that is not a draft. Try again, or ${BY_HAND}.`,
    );
  }
  if (reading.draft.types.length === 0 && game.pieceTypes.length === 0) {
    throw new UserError(
      `The model found no piece that acts in these rules; tiles or cards that are only placed do not count. Check that it is the right text, or ${BY_HAND}.`,
    );
  }
  return reading.draft;
}

/** The call for a draft. An answer that cannot be used is sent back once, with its mistakes. */
export function draftCall(id: number, game: Blueprint, jpeg: Buffer | undefined): SetupCall<DraftReading, Draft> {
  return {
    purpose: 'draft',
    id,
    likely: likelyUsage(game, jpeg !== undefined),
    prompt: draftPrompt(game, jpeg !== undefined),
    photo: jpeg && (() => jpeg),
    options: { json: { name: 'draft', schema: DRAFT_SCHEMA } },
    read: (text) => readDraft(text, game),
    reminder: (reading) => ('mistakes' in reading ? correction(reading.mistakes) : undefined),
    conclude: (reading) => draftIn(reading, game),
    problems: {
      'cut-off': `The draft was cut short, as the model ran out of room. Try again, shorten the rules, or ${BY_HAND}.`,
      refusal: `The model refused to draft from these rules. Reword them, or ${BY_HAND}.`,
    },
  };
}
