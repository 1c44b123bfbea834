import { setStatus } from './fields.ts';
import { saveInstructions } from './forms.ts';
import { showMoves } from './scroll.ts';
import { newIdempotencyKey, offer, type Reply, send, withdrawOffer } from './send.ts';
import { shrink } from './shrink.ts';
import { keepUnsent } from './unsent.ts';

function limits(): { edge: number; bytes: number } {
  const { photoEdge, photoBytes } = document.querySelector<HTMLElement>('[data-photo-edge]')?.dataset ?? {};
  return { edge: Number(photoEdge), bytes: Number(photoBytes) };
}

function showReply(form: HTMLFormElement, { error, notice, offer: next }: Omit<Reply, 'status'>): void {
  setStatus(form, error ?? notice ?? '', error ? 'error' : '');
  withdrawOffer(form);
  if (next) offer(form, next.label, async () => showReply(form, await send(next.action, new FormData())), next.turnId);
  if (error) return;
  form.reset();
  keepUnsent();
  if (!next) showMoves();
}

async function upload(form: HTMLFormElement, photo: Blob, name: string): Promise<void> {
  const bar = form.querySelector('progress') as HTMLProgressElement;
  const body = new FormData(form);
  body.set('photo', photo, 'board');
  body.set('upload', name);
  form.setAttribute('aria-busy', 'true');
  withdrawOffer(form);
  setStatus(form, 'Sending the photo…', 'waiting');
  bar.value = 0;
  bar.hidden = false;
  const reply: Reply = (await saveInstructions())
    ? await send(form.action, body, newIdempotencyKey(), (share) => {
        bar.value = share;
        if (share === 1) setStatus(form, 'Reading the photo…', 'waiting');
      })
    : { status: 409, error: 'An instruction of yours is not saved yet, so the photo was kept back. See your pieces.' };
  bar.hidden = true;
  form.removeAttribute('aria-busy');
  showReply(
    form,
    reply.status === 0 ? { error: `The photo did not get through, but it is kept. ${reply.advice}` } : reply,
  );
  // A 400 is a file that is no photo, or a damaged one, and sending it again would not help.
  if (reply.error && reply.status !== 400)
    offer(form, 'Send the same photo again', () => void upload(form, photo, name));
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
    const photo = await shrink(file, limits().edge);
    (target as HTMLInputElement).value = '';
    const { bytes } = limits();
    if (photo.size > bytes)
      showReply(form, { error: `That photo is over the limit of ${bytes / 2 ** 20} MB. Send a smaller copy.` });
    else await upload(form, photo, newIdempotencyKey());
  });
}
