// A part that the server has removed stays while it holds unsent text, under a label that says where it came from.

import { newButton } from './dom.ts';
import { fieldsIn, isChanged, isCheckable } from './fields.ts';
import { keepUnsent } from './unsent.ts';

/** Parts whose subject was removed from this very page, so that what was typed in them is wanted no more. */
const dismissed = new WeakSet<Element>();

export function dismissPart(form: HTMLFormElement): void {
  const part = form.closest('[data-key]') ?? form;
  dismissed.add(part);
  // A tap on a button leaves the caret where it was on an iPhone, and a part with the caret is not removed.
  part.querySelector<HTMLElement>('input:focus, textarea:focus')?.blur();
}

export function hasUnsentText(part: Element): boolean {
  return !dismissed.has(part) && fieldsIn(part).some((field) => isChanged(field) && field.value && !isCheckable(field));
}

/** The label is added in place, because moving the part would close the keyboard. */
export function markLeftOver(part: Element): void {
  if (part.classList.contains('left-over') || part.querySelector('[aria-busy]')) return;
  const turn = part.querySelector<HTMLElement>('[data-of-turn]')?.dataset.ofTurn;
  if (!turn && !hasUnsentText(part)) return;
  const label = Object.assign(document.createElement('div'), { className: 'left-over-label notice-row' });
  const textContent = turn ? `From turn ${turn}, not sent yet` : 'No longer in the game, and not sent';
  const discard = (): void => {
    for (const form of part.querySelectorAll('form')) form.reset();
    keepUnsent();
    part.remove();
  };
  label.append(Object.assign(document.createElement('b'), { textContent }), newButton('Discard', 'quiet', discard));
  part.classList.add('left-over');
  part.prepend(label);
}

/** Removes the label from a part that has come back, as when the turn after it is undone. */
export function unmarkLeftOver(part: Element): void {
  if (!part.classList.contains('left-over')) return;
  part.classList.remove('left-over');
  part.querySelector('.left-over-label')?.remove();
}
