// Sends forms without leaving the page, so that a refusal or a dropped connection loses nothing.
import { fieldsIn, isChanged, setStatus, settle } from './fields.ts';
import { flush } from './patch.ts';
import { offer, send } from './send.ts';

const sending = new WeakMap<HTMLFormElement, Promise<boolean>>();

function bodyOf(form: HTMLFormElement, button?: HTMLElement | null): FormData {
  const body = new FormData(form);
  if (button instanceof HTMLButtonElement && button.name) body.set(button.name, button.value);
  // Only what was changed here, so that a change made elsewhere is not written over.
  if (form.dataset.mode === 'autosave')
    for (const field of fieldsIn(form)) if (!isChanged(field)) body.delete(field.name);
  return body;
}

async function post(form: HTMLFormElement, body: FormData, action: string): Promise<boolean> {
  const sent = new Map(fieldsIn(form).map((field) => [field, field.value]));
  form.setAttribute('aria-busy', 'true');
  setStatus(form, form.dataset.mode === 'autosave' ? 'Saving…' : 'Sending…', 'waiting');
  offer(form);
  const reply = await send(action, body);
  form.removeAttribute('aria-busy');
  setStatus(form, reply.error ?? reply.notice ?? '', reply.error ? 'error' : '');
  const next = reply.offer;
  if (next) offer(form, next.label, () => void post(form, new FormData(), next.action));
  if (reply.redirect) location.assign(reply.redirect);
  if (!reply.error) {
    for (const [field, value] of sent) if (field.value === value && form.dataset.mode !== 'reset') settle(field);
    if (form.dataset.mode === 'reset') {
      form.reset();
      form.closest('details')?.removeAttribute('open');
    }
    const active = document.activeElement;
    if (fieldsIn(form).some(isChanged)) setStatus(form, 'Not saved yet', 'waiting');
    else if (active instanceof HTMLInputElement && form.contains(active) && form.dataset.mode !== 'autosave')
      active.blur();
  }
  flush();
  return !reply.error;
}

/** Resolves with whether it was accepted. A second press while it is on its way sends nothing twice. */
async function submit(form: HTMLFormElement, button?: HTMLElement | null): Promise<boolean> {
  const earlier = sending.get(form);
  if (earlier) {
    const accepted = await earlier;
    return accepted && form.dataset.mode === 'autosave' && fieldsIn(form).some(isChanged) ? submit(form) : accepted;
  }
  const posting = post(form, bodyOf(form, button), form.action).finally(() => sending.delete(form));
  sending.set(form, posting);
  return posting;
}

/** A turn reads the instructions as they stand, so what has been typed is saved first. */
export async function saveAdvice(): Promise<boolean> {
  const forms = [...document.querySelectorAll<HTMLFormElement>('form[data-mode=autosave]')];
  const unsaved = forms.filter((form) => fieldsIn(form).some(isChanged));
  return (await Promise.all(unsaved.map((form) => submit(form)))).every(Boolean);
}

function autosaving(event: Event): HTMLFormElement | null {
  return event.target instanceof Element ? event.target.closest('form[data-mode=autosave]') : null;
}

export function startForms(): void {
  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    // An offer that the server drew carries its own address.
    if (event.defaultPrevented || form.dataset.mode === 'page' || event.submitter?.hasAttribute('formaction')) return;
    event.preventDefault();
    void submit(form, event.submitter);
  });
  document.addEventListener('input', (event) => {
    const form = autosaving(event);
    if (form) setStatus(form, 'Not saved yet', 'waiting');
  });
  document.addEventListener('change', (event) => {
    const form = autosaving(event);
    if (form) void submit(form);
  });
  window.addEventListener('online', () => void saveAdvice());
  document.addEventListener('visibilitychange', () => void saveAdvice());
}
