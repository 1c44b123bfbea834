// Sends a rulebook's files as soon as they are chosen, and helps to correct what was read from them.
import { setStatus } from './fields.ts';
import { flush } from './patch.ts';
import { newIdempotencyKey, offer, send, whileSending } from './send.ts';
import { attachShrunk } from './shrink.ts';

async function upload(form: HTMLFormElement, body: FormData, key: string): Promise<void> {
  const showProgress = (share: number): void =>
    setStatus(form, share < 1 ? `Sending… ${Math.round(share * 100)}%` : 'Opening it…', 'waiting');
  const { status } = await whileSending(form, 'Sending…', () => send(form.action, body, key, showProgress));
  // A photo from the camera may be nowhere else on the phone, so it is kept until it has arrived.
  if (status === 0) offer(form, 'Send the same again', () => void upload(form, body, key));
  flush();
}

async function sendChosen({ target: input }: Event): Promise<void> {
  if (!(input instanceof HTMLInputElement && input.dataset.pageEdge && input.form)) return;
  const { form, dataset } = input;
  const files = [...(input.files ?? [])];
  if (files.length === 0) return;
  if (files.length > Number(dataset.mostFiles)) {
    setStatus(form, `That is ${files.length} files, and the limit is ${dataset.mostFiles}. Choose fewer.`, 'error');
    input.value = '';
    return;
  }
  form.setAttribute('aria-busy', 'true');
  setStatus(form, 'Preparing…', 'waiting');
  const body = new FormData(form);
  await attachShrunk(body, input, Number(dataset.pageEdge));
  input.value = '';
  await upload(form, body, newIdempotencyKey());
}

/** Selects the next occurrence of the button's words in its form's text, so that typing replaces them. */
function findNext({ target }: Event): void {
  const words = target instanceof HTMLButtonElement ? target.dataset.find : undefined;
  const field = words && (target as HTMLButtonElement).form?.querySelector('textarea');
  if (!field) return;
  const { value, selectionEnd } = field;
  const at = value.includes(words, selectionEnd) ? value.indexOf(words, selectionEnd) : value.indexOf(words);
  if (at < 0) return;
  // A browser scrolls to the caret when the field gets the focus, but not to a selection.
  field.setSelectionRange(at, at);
  field.focus();
  field.setSelectionRange(at, at + words.length);
}

/** An upload's receipt says "Saved", which is no longer true once the upload is taken back. */
function clearReceipt({ target }: Event): void {
  const upload = document.getElementById('rulebook');
  if (upload && target instanceof HTMLFormElement && target.id === 'take-back') setStatus(upload, '');
}

export function startRulebook(): void {
  document.addEventListener('submit', clearReceipt);
  document.addEventListener('change', sendChosen);
  document.addEventListener('click', findNext);
}
