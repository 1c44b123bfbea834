import { directionOf } from '../../game/direction.ts';
import { findAll } from './dom.ts';

export type Field = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

export function fieldsIn(root: Element): Field[] {
  return findAll<Field>('input, textarea, select', root);
}

export function isCheckable(field: Field): field is HTMLInputElement & { type: 'checkbox' | 'radio' } {
  return field.type === 'checkbox' || field.type === 'radio';
}

/** What someone has put in a field. For a box that is whether it is ticked, since its `value` never changes. */
export function entryOf(field: Field): string {
  return isCheckable(field) ? String(field.checked) : field.value;
}

export function setEntry(field: Field, entry: string): void {
  if (isCheckable(field)) field.checked = entry === 'true';
  else Object.assign(field, { value: entry, dir: directionOf(entry) });
}

/** Whether the field's value differs from the one that the server last sent. */
export function isChanged(field: Field): boolean {
  if (field instanceof HTMLSelectElement)
    return field.selectedIndex !== (field.querySelector<HTMLOptionElement>('[selected]')?.index ?? 0);
  return isCheckable(field) ? field.checked !== field.defaultChecked : field.value !== field.defaultValue;
}

/** Makes the field's current value its default, so that it no longer counts as changed. */
export function markSaved(field: Field): void {
  if (field instanceof HTMLSelectElement) for (const option of field.options) option.defaultSelected = option.selected;
  else if (isCheckable(field)) field.defaultChecked = field.checked;
  else if (field.type === 'file') field.value = '';
  else field.defaultValue = field.value;
}

/** A form's base says which text its text area began from. It is set at the first change, and held until there is none. */
export function holdBases(): void {
  for (const base of document.querySelectorAll<HTMLInputElement>('input[data-base]')) {
    const text = base.form?.querySelector('textarea');
    base.value = text && isChanged(text) ? base.value || (base.dataset.base ?? '') : '';
  }
}

/** What is typed from now on begins from the text that was just saved. */
export function moveBase(form: HTMLFormElement, saved: number): void {
  const base = form.querySelector<HTMLInputElement>('input[data-base]');
  if (!base) return;
  base.dataset.base = String(saved);
  base.value = '';
}

export function setStatus(form: Element, text: string, tone: '' | 'error' | 'waiting' = ''): void {
  const status = form.querySelector<HTMLElement>('.status');
  if (!status) return;
  status.textContent = text;
  status.className = `status ${tone}`;
  status.dataset.own = 'yes';
}

/** Turns a field the way of what is being typed in it. */
export function followDirection({ target }: Event): void {
  if ((target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) && target.dir)
    target.dir = directionOf(target.value);
}

/** Shows the chosen option's hint under each select whose options have hints. */
export function showChoiceHints(): void {
  for (const option of document.querySelectorAll<HTMLOptionElement>('option[data-hint]:checked')) {
    const hint = document.getElementById(`${option.parentElement?.id}-hint`);
    const textContent = option.dataset.hint ?? '';
    if (hint && hint.textContent !== textContent) Object.assign(hint, { textContent, dir: directionOf(textContent) });
  }
}

/** Changes a count by one, if the click was on one of the buttons beside it. */
export function stepCount({ target }: Event): void {
  const button = target instanceof Element ? target.closest<HTMLElement>('[data-step]') : null;
  const input = button?.parentElement?.querySelector('input');
  if (!input) return;
  input.value = String(Math.max(0, (Number.parseInt(input.value, 10) || 0) + Number(button?.dataset.step)));
  input.dispatchEvent(new Event('input', { bubbles: true }));
}
