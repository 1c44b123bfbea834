// Sends forms without leaving the page, so that a refusal or a dropped connection loses nothing.

import {
  entryOf,
  type Field,
  fieldsIn,
  holdBases,
  isChanged,
  isCheckable,
  markSaved,
  moveBase,
  setStatus,
} from './fields.ts';
import { dismissPart } from './left-over.ts';
import { flush } from './patch.ts';
import { scrollOnceGone, showMoves } from './scroll.ts';
import { newIdempotencyKey, offer, type Reply, send, whileSending } from './send.ts';
import { attachShrunk } from './shrink.ts';
import { Timer } from './timer.ts';
import { keepUnsent, restoreUnsent } from './unsent.ts';

const AUTOSAVE_DELAY_MS = 1200;
const RETRY_MS = 4000;

const sending = new WeakMap<HTMLFormElement, Promise<boolean>>();
/** Each form's last request, if it got no answer. The same content is sent again under the same idempotency key. */
const unanswered = new Map<string, { content: string; key: string }>();
const autosave = new Timer();

const autosaves = (form: HTMLFormElement): boolean => form.dataset.mode === 'autosave';
const edits = (form: HTMLFormElement): boolean => autosaves(form) || form.dataset.mode === 'edit';

function bodyOf(form: HTMLFormElement, button?: HTMLElement | null): FormData {
  const body = new FormData(form);
  if (button instanceof HTMLButtonElement && button.name) body.set(button.name, button.value);
  // An edit sends only the changed fields, so that it does not overwrite a change made elsewhere.
  if (edits(form))
    for (const field of fieldsIn(form)) if (!isChanged(field) && !isCheckable(field)) body.delete(field.name);
  return body;
}

function accept(form: HTMLFormElement, sent: Map<Field, string>): void {
  if (form.dataset.mode === 'reset') {
    form.reset();
    form.closest('details')?.removeAttribute('open');
  } else {
    for (const [field, value] of sent) if (entryOf(field) === value && !field.dataset.base) markSaved(field);
  }
  holdBases();
  const active = document.activeElement;
  if (fieldsIn(form).some(isChanged)) setStatus(form, 'Not saved yet', 'waiting');
  else if (active instanceof HTMLInputElement && form.contains(active) && !autosaves(form)) active.blur();
  keepUnsent();
}

async function deliver(form: HTMLFormElement, body: FormData, action: string): Promise<Reply> {
  for (const input of form.querySelectorAll<HTMLInputElement>('input[data-shrink-to]'))
    await attachShrunk(body, input, Number(input.dataset.shrinkTo));
  const content = JSON.stringify([action, ...body]);
  const earlier = unanswered.get(form.id);
  const key = earlier?.content === content ? earlier.key : newIdempotencyKey();
  const reply = await send(action, body, key);
  if (reply.status === 0) unanswered.set(form.id, { content, key });
  else unanswered.delete(form.id);
  return reply;
}

async function post(form: HTMLFormElement, body: FormData, action: string): Promise<boolean> {
  const sent = new Map(fieldsIn(form).map((field) => [field, entryOf(field)]));
  const words = edits(form) ? 'Saving…' : 'Sending…';
  const { status, error, offer: next, base } = await whileSending(form, words, () => deliver(form, body, action));
  if (base !== undefined) moveBase(form, base);
  if (!error) accept(form, sent);
  // A refused file would be refused again, and a browser has no button to take it away.
  else if (status === 400 || status === 413)
    for (const field of sent.keys()) if (field.type === 'file') field.value = '';
  if (status === 0 && autosaves(form)) {
    setStatus(form, 'Not saved yet. It is kept, and will be sent when the connection is back.', 'error');
    autosave.start(RETRY_MS, saveInstructions);
  }
  if (next) offer(form, next.label, () => void post(form, new FormData(), next.action), next.turnId);
  if (!error && /\/(discard|remove)$/.test(action)) dismissPart(form);
  flush();
  // After an undo, scroll away: the turn before has its own Undo button in the same place, inviting a second tap.
  if (!error && form.id.startsWith('undo-')) showMoves(form);
  // The page shrinks by the draft's whole height, which would leave what comes next above the screen.
  if (!error && body.has('accept')) scrollOnceGone(document.querySelector('.draft'), 'type-list-title');
  return !error;
}

/** Resolves with whether the form was accepted. A second press while it is being sent sends nothing twice. */
async function submit(form: HTMLFormElement, button?: HTMLElement | null): Promise<boolean> {
  const earlier = sending.get(form);
  if (earlier) {
    const accepted = await earlier;
    return accepted && autosaves(form) && fieldsIn(form).some(isChanged) ? submit(form) : accepted;
  }
  const posting = post(form, bodyOf(form, button), form.action).finally(() => sending.delete(form));
  sending.set(form, posting);
  return posting;
}

/**
 * Sends every unsaved instruction. Anyone may start a turn at any moment, and a turn sees only what is saved.
 * The instruction for all pieces goes first, because it overwrites each piece's own.
 */
export async function saveInstructions(): Promise<boolean> {
  const isForAll = ({ id }: HTMLFormElement): boolean => id === 'advise-all';
  const isAllSaved = await saveChanged([...document.forms].filter(isForAll));
  const areOwnSaved = await saveChanged([...document.forms].filter((form) => autosaves(form) && !isForAll(form)));
  return isAllSaved && areOwnSaved;
}

async function saveChanged(forms: HTMLFormElement[]): Promise<boolean> {
  const unsaved = forms.filter((form) => fieldsIn(form).some(isChanged));
  return (await Promise.all(unsaved.map((form) => submit(form)))).every(Boolean);
}

function formOf({ target }: Event): HTMLFormElement | null {
  return target instanceof Element ? target.closest('form') : null;
}

/** A question that unfolds at the foot of the screen would have its Yes button behind the dock. */
function revealQuestion({ target }: Event): void {
  const fold = target instanceof Element ? target.closest('.fold > summary')?.parentElement : null;
  if (fold?.querySelector('.danger')) requestAnimationFrame(() => fold.scrollIntoView({ block: 'nearest' }));
}

export function startForms(): void {
  document.addEventListener('click', revealQuestion);
  document.addEventListener('submit', (event) => {
    const form = event.target as HTMLFormElement;
    // A server-rendered offer button has its own `formaction`, so the browser submits that itself.
    if (event.defaultPrevented || form.dataset.mode === 'page' || event.submitter?.hasAttribute('formaction')) return;
    event.preventDefault();
    void submit(form, event.submitter);
  });
  document.addEventListener('input', (event) => {
    const form = formOf(event);
    holdBases();
    keepUnsent();
    if (!form || form.id === 'photo') return;
    setStatus(form, edits(form) ? 'Not saved yet' : '', 'waiting');
    if (autosaves(form)) autosave.start(AUTOSAVE_DELAY_MS, saveInstructions);
  });
  document.addEventListener('change', (event) => {
    const form = formOf(event);
    if (form && autosaves(form)) void submit(form);
  });
  window.addEventListener('online', saveInstructions);
  document.addEventListener('visibilitychange', saveInstructions);
  document.addEventListener('patched', holdBases);
  restoreUnsent();
  holdBases();
  void saveInstructions();
}
