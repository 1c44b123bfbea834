// Compatible servers stray from OpenAI's types, so whatever is absent or odd reads as empty.

import { z } from 'zod';
import { attempt } from '../../game/errors.ts';

export const words = z.string().catch('');
export const tokens = z.number().int().nonnegative().catch(0);

export function parseJson(text: string): unknown {
  return attempt(() => JSON.parse(text));
}

/** Input that cannot be read is empty, so that the tool tells the model which arguments are missing. */
export function parseToolInput(json: string): unknown {
  return parseJson(json) ?? {};
}
