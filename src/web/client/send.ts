import { setStatus } from './fields.ts';
import { reconnectIfLost } from './live.ts';

export interface Reply {
  /** The HTTP status. It is zero if Piecemind did not answer, so that sending again may work. */
  status: number;
  error?: string;
  /** What the person can do, if Piecemind did not answer. */
  advice?: string;
  redirect?: string;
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
    let timer: number | undefined;
    const restartTimeout = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => request.abort(), STALLED_MS);
    };
    request.open('POST', action);
    request.setRequestHeader('accept', 'application/json');
    request.setRequestHeader('idempotency-key', key);
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => {
      restartTimeout();
      if (total) onProgress?.(loaded / total);
    };
    request.onloadend = () => {
      clearTimeout(timer);
      const { response, status } = request;
      const isOurs = response && (status === 200 || typeof response.error === 'string');
      if (isOurs) reconnectIfLost();
      resolve(isOurs ? { ...response, status } : explainFailure(status));
    };
    restartTimeout();
    request.send(body);
  });
}

function latestTurnId(): number {
  return Number(document.querySelector<HTMLElement>('[data-turn]')?.dataset.turn ?? 0);
}

export function withdrawOffer(form: Element): void {
  form.querySelector('.offer')?.remove();
}

/** Adds a button for a next step under a form. The button goes if declined, or when a turn after `turnId` begins. */
export function offer(form: HTMLFormElement, label: string, onPress: () => void, turnId = latestTurnId()): void {
  withdrawOffer(form);
  const row = form.appendChild(document.createElement('div'));
  row.className = 'offer row';
  row.dataset.after = String(turnId);
  const add = (text: string, className: string, onclick: () => void): void => {
    row.append(
      Object.assign(document.createElement('button'), { type: 'button', textContent: text, className, onclick }),
    );
  };
  add(label, '', onPress);
  add('No', 'quiet', () => {
    row.remove();
    setStatus(form, '');
  });
}

document.addEventListener('patched', () => {
  const row = document.querySelector<HTMLElement>('.offer[data-after]');
  const form = row?.closest('form');
  if (!form || latestTurnId() <= Number(row?.dataset.after)) return;
  withdrawOffer(form);
  setStatus(form, '');
});
