import { newButton } from './dom.ts';
import { setStatus } from './fields.ts';
import { goTo, reconnectIfLost } from './live.ts';
import { Timer } from './timer.ts';

export interface Reply {
  /** The HTTP status. It is zero if Piecemind did not answer, so that sending again may work. */
  status: number;
  error?: string;
  /** What the person can do, if Piecemind did not answer. */
  advice?: string;
  redirect?: string;
  /** Says which text the form's next save begins from. */
  base?: number;
  notice?: string;
  offer?: { label: string; action: string; turnId?: number };
}

/** A request is given up after this long without progress. A whole upload may rightly take minutes. */
const STALLED_MS = 45_000;

/** An idempotency key: the server carries a request out once, however often it is sent under that key. */
export function newIdempotencyKey(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** Explains a request that Piecemind did not answer: a proxy or a sign-in page did, or nothing did. */
function explainFailure(status: number): Reply {
  if (status === 413) {
    const error =
      'A proxy in front of Piecemind refused that as too large. ' +
      'Send a smaller copy, or ask the host to let it take uploads of 50 MB.';
    return { status, error };
  }
  const advice =
    status === 0
      ? 'Check your connection and try again.'
      : status >= 500
        ? `A proxy could not reach Piecemind (error ${status}). Try again, and tell the host if it goes on.`
        : `A proxy or the wifi's sign-in page answered in Piecemind's place (status ${status}). ` +
          'Sign in, or tell the host.';
  return { status: 0, error: `That did not get through. ${advice}`, advice };
}

/** Posts a form, and never rejects. It uses XMLHttpRequest, because fetch cannot report an upload's progress. */
export function send(
  action: string,
  body: FormData,
  key = newIdempotencyKey(),
  onProgress?: (share: number) => void,
): Promise<Reply> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    const stalled = new Timer();
    const restartTimeout = (): void => stalled.start(STALLED_MS, () => request.abort());
    request.open('POST', action);
    request.setRequestHeader('accept', 'application/json');
    request.setRequestHeader('idempotency-key', key);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => {
      restartTimeout();
      if (total) onProgress?.(loaded / total);
    };
    request.onloadend = () => {
      stalled.stop();
      const { response, status } = request;
      const isOurs = response && (status === 200 || typeof response.error === 'string');
      if (isOurs) reconnectIfLost();
      resolve(isOurs ? { ...response, status } : explainFailure(status));
    };
    restartTimeout();
    request.send(body);
  });
}

/** Keeps a form busy, under these words, until `deliver` has the reply. Then it shows the reply. */
export async function whileSending(
  form: HTMLFormElement,
  words: string,
  deliver: () => Promise<Reply>,
): Promise<Reply> {
  form.setAttribute('aria-busy', 'true');
  setStatus(form, words, 'waiting');
  withdrawOffer(form);
  const reply = await deliver();
  const { error, notice, redirect } = reply;
  form.removeAttribute('aria-busy');
  setStatus(form, error ?? notice ?? '', error ? 'error' : '');
  if (redirect) goTo(redirect);
  return reply;
}

function latestTurnId(): number {
  return Number(document.querySelector<HTMLElement>('[data-turn]')?.dataset.turn ?? 0);
}

export function withdrawOffer(form: Element): void {
  form.querySelector('.offer')?.remove();
}

function decline(form: Element): void {
  withdrawOffer(form);
  setStatus(form, '');
}

/** Adds a button for a next step under a form. The button goes if declined, or when a turn after `turnId` begins. */
export function offer(form: HTMLFormElement, label: string, onPress: () => void, turnId = latestTurnId()): void {
  withdrawOffer(form);
  const row = form.appendChild(document.createElement('div'));
  row.className = 'offer row';
  row.dataset.after = String(turnId);
  row.append(
    newButton(label, '', onPress),
    newButton('No', 'quiet', () => decline(form)),
  );
}

document.addEventListener('patched', () => {
  const row = document.querySelector<HTMLElement>('.offer[data-after]');
  const form = row?.closest('form');
  if (form && latestTurnId() > Number(row?.dataset.after)) decline(form);
});
