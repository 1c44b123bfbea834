import { customAlphabet } from 'nanoid';

/** No vowels or Y, so no words; no L, Q or V, which get misread as I, O and U. */
const CODE_ALPHABET = 'BCDFGHJKMNPRSTWXZ';

export const newCode: () => string = customAlphabet(CODE_ALPHABET, 5);

/** For manage links and seat links: 142 bits, and no punctuation that a chat app could trim off. */
export const newToken: () => string = customAlphabet(
  '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ',
  24,
);

export function normaliseCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .replace(/[\s\p{Cf}]/gu, '')
    .toUpperCase();
}

/** People also paste the whole invitation. */
export function codeIn(typed: string): string {
  return normaliseCode(/\/game\/([a-z]{5})\b/i.exec(typed)?.[1] ?? typed);
}
