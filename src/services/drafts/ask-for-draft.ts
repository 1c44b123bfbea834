import type { Draft } from '../../game/draft/draft.ts';
import { correction, DRAFT_SCHEMA, draftPrompt } from '../../game/draft/prompt.ts';
import { readDraft } from '../../game/draft/reply.ts';
import { UserError } from '../../game/errors.ts';
import type { Blueprint, Usage } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import type { Session } from '../../models/pool/pool.ts';
import { type ModelRequest, NO_USAGE, plainRequest } from '../../models/provider.ts';
import { SharedPhoto } from '../../models/shared-photo.ts';

const PHOTO_TOKENS = 2400;
/** A guess: a draft of six types is about 1,000 tokens, and the rest is thinking. */
const ANSWER_TOKENS = 4000;
const BY_HAND = 'add the piece types by hand';

/** About what one call for a draft uses. English runs to about four bytes a token, and other scripts to about three. */
export function likelyUsage(game: Blueprint, hasPhoto: boolean): Usage {
  const text = Buffer.byteLength(Object.values(draftPrompt(game, hasPhoto)).join('')) / 3.5;
  return { ...NO_USAGE, input: Math.ceil(text) + (hasPhoto ? PHOTO_TOKENS : 0), output: ANSWER_TOKENS };
}

/** An answer that cannot be used is sent back once, with its mistakes. A second is refused with a `UserError`. */
export async function askForDraft({ ask }: Session, game: Blueprint, jpeg: Buffer | undefined): Promise<Draft> {
  const request: ModelRequest = {
    ...plainRequest(draftPrompt(game, jpeg !== undefined), jpeg ? [new SharedPhoto(0, () => jpeg)] : []),
    json: { name: 'draft', schema: DRAFT_SCHEMA },
  };
  const reply = await ask(request);
  let reading = readDraft(reply.text, game);
  if ('mistakes' in reading) {
    const rounds = [{ reply, response: correction(reading.mistakes) }];
    reading = readDraft((await ask({ ...request, rounds })).text, game);
  }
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

/** Why there is no draft, for the manager. Undefined for an error that is our own fault. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof UserError) return error.message;
  if (!(error instanceof ModelFault)) return undefined;
  // These two faults are worded for a piece's move.
  if (error.kind === 'cut-off')
    return `The draft was cut short, as the model ran out of room. Try again, shorten the rules, or ${BY_HAND}.`;
  if (error.kind === 'refusal') return `The model refused to draft from these rules. Reword them, or ${BY_HAND}.`;
  return error.advice.fix ? error.message : `${error.problem} Try again in a moment.`;
}
