// How long a context to ask for. Ollama's default is too short for rules and a photo, and it loads the model anew
// whenever the length changes. So the length leaves room for any of a turn's pieces, grows in steps, and never shrinks.

import { LIMITS } from '../../../game/limits.ts';
import { sum } from '../../../game/lists.ts';
import type { ModelRequest } from '../../provider.ts';

const STEP = 8192;
/** Qwen2.5-VL is the dearest of the usual models, at one token for 28 by 28 pixels. */
const PHOTO_TOKENS = 3200;
const CROP_TOKENS = 1600;
/** Room for a piece's own text: the longest description and instruction. */
const OWN_TOKENS = 3000;
const ROUND_TOKENS = CROP_TOKENS + 400;
const ANSWER_TOKENS = { thinking: 8000, plain: 2000 };
/** An answer in JSON is a whole document, and far longer than a move. */
const JSON_TOKENS = 4000;

/** English runs to about four bytes a token, and other scripts to about three. */
function textTokens(...parts: unknown[]): number {
  return Buffer.byteLength(JSON.stringify(parts)) / 3;
}

export function tokensNeeded({ prompt, photos, tools, rounds, json }: ModelRequest, thinks: boolean): number {
  const talked = rounds.flatMap(({ reply, response }) => [
    textTokens(reply.native),
    ...[response].flat().map((each) => (typeof each !== 'string' && each.image ? CROP_TOKENS : 50)),
  ]);
  return (
    textTokens(prompt.system, prompt.earlier, prompt.shared, tools) +
    photos.length * PHOTO_TOKENS +
    Math.max(OWN_TOKENS, textTokens(prompt.own)) +
    Math.max(tools.length > 0 ? LIMITS.toolRounds * ROUND_TOKENS : 0, sum(talked)) +
    ANSWER_TOKENS[thinks ? 'thinking' : 'plain'] +
    (json ? JSON_TOKENS : 0)
  );
}

/** One model's context length. */
export class ContextLength {
  #length = 0;

  /** `least` is what the host gave the model, and `most` is what it was trained for. */
  constructor(
    private readonly least: number,
    readonly most: number,
  ) {}

  fit(tokens: number): number {
    this.#length = Math.min(this.most, Math.max(this.#length, this.least, Math.ceil(tokens / STEP) * STEP));
    return this.#length;
  }

  /** Starts again from zero after Ollama has refused a length, so that a game with shorter rules can still play. */
  forget(): void {
    this.#length = 0;
  }
}
