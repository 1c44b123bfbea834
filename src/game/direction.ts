const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
/** The start of a long text is enough to go by. */
const SAMPLE = 2000;

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/**
 * The direction of the script that most of a text's words are in. Browsers and Discord go by its first letter, which in
 * a move is often a square's name. Such names, and lone Latin letters, are not counted.
 */
export function directionOf(text: string): 'ltr' | 'rtl' {
  const sample = text.slice(0, SAMPLE);
  if (!RIGHT_TO_LEFT.test(sample)) return 'ltr';
  const words = (sample.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).filter((word) => !/\p{N}|^[a-z]$/iu.test(word));
  return words.filter((word) => RIGHT_TO_LEFT.test(word)).length * 2 >= words.length ? 'rtl' : 'ltr';
}
