import { setStatus } from './fields.ts';
import { saveInstructions } from './forms.ts';
import { showMoves } from './scroll.ts';
import { newIdempotencyKey, offer, type Reply, send, whileSending, withdrawOffer } from './send.ts';
import { shrink } from './shrink.ts';
import { keepUnsent } from './unsent.ts';

async function play(form: HTMLFormElement, words: string, deliver: () => Promise<Reply>): Promise<Reply> {
  const reply = await whileSending(form, words, deliver);
  const { error, offer: next } = reply;
  if (next) offer(form, next.label, () => play(form, 'Sending…', () => send(next.action, new FormData())), next.turnId);
  if (error) return reply;
  form.reset();
  keepUnsent();
  if (!next) showMoves();
  return reply;
}

async function sendPhoto(form: HTMLFormElement, body: FormData): Promise<Reply> {
  if (!(await saveInstructions()))
    return {
      status: 409,
      error: 'An instruction of yours is not saved yet, so the photo was kept back. See your pieces.',
    };
  const bar = form.querySelector('progress') as HTMLProgressElement;
  bar.value = 0;
  bar.hidden = false;
  const reply = await send(form.action, body, newIdempotencyKey(), (share) => {
    bar.value = share;
    if (share === 1) setStatus(form, 'Reading the photo…', 'waiting');
  });
  bar.hidden = true;
  return reply.advice ? { ...reply, error: `The photo did not get through, but it is kept. ${reply.advice}` } : reply;
}

async function upload(form: HTMLFormElement, photo: Blob, name: string): Promise<void> {
  const body = new FormData(form);
  body.set('photo', photo, 'board');
  body.set('upload', name);
  const { error, status } = await play(form, 'Sending the photo…', () => sendPhoto(form, body));
  // A 400 is a file that is no photo, or a damaged one, and sending it again would not help.
  if (error && status !== 400) offer(form, 'Send the same photo again', () => upload(form, photo, name));
}

export function startPhoto(): void {
  document.getElementById('demo-turn')?.addEventListener('submit', () => showMoves());
  const form = document.querySelector<HTMLFormElement>('form#photo');
  if (!form) return;
  // Enter in the note means that the note is finished, not that there is a photo.
  form.addEventListener('submit', (event) => {
    if (event.submitter?.hasAttribute('formaction')) return;
    event.preventDefault();
    (document.activeElement as HTMLElement | null)?.blur();
  });
  form.addEventListener('change', async ({ target }) => {
    const file = target instanceof HTMLInputElement ? target.files?.[0] : undefined;
    if (!file) return;
    setStatus(form, 'Preparing the photo…', 'waiting');
    const { photoEdge, photoBytes } = document.querySelector<HTMLElement>('[data-photo-edge]')?.dataset ?? {};
    const photo = await shrink(file, Number(photoEdge));
    (target as HTMLInputElement).value = '';
    if (photo.size <= Number(photoBytes)) return upload(form, photo, newIdempotencyKey());
    withdrawOffer(form);
    setStatus(
      form,
      `That photo is over the limit of ${Number(photoBytes) / 2 ** 20} MB. Send a smaller copy.`,
      'error',
    );
  });
}
