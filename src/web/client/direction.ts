// The rule of src/game/direction.ts, for text that the server has not laid out. The page's scripts cannot import it.

const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
const SAMPLE = 2000;

export function directionOf(text: string): 'ltr' | 'rtl' {
  const all = text.slice(0, SAMPLE).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const words = all.filter((word) => !/\p{N}|^[a-z]$/iu.test(word));
  const count = words.filter((word) => RIGHT_TO_LEFT.test(word)).length;
  return count > 0 && count * 2 >= words.length ? 'rtl' : 'ltr';
}

/** Turns a field the way of what is being typed in it. */
export function followDirection({ target }: Event): void {
  if ((target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) && target.dir)
    target.dir = directionOf(target.value);
}
