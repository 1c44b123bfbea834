import { reconnectIfLost } from './live.ts';

export interface Reply {
  error?: string;
  /** No answer came, so sending the same again may work. */
  lost?: boolean;
  redirect?: string;
  notice?: string;
  offer?: { label: string; action: string };
}

/** Measured from the last sign of progress, since a whole upload may rightly take minutes. */
const STALLED_MS = 45_000;

/** XMLHttpRequest, because fetch cannot report the progress of an upload. It never rejects. */
export function send(action: string, body: FormData, onProgress?: (share: number) => void): Promise<Reply> {
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    let timer: number | undefined;
    const wind = (): void => {
      clearTimeout(timer);
      timer = window.setTimeout(() => request.abort(), STALLED_MS);
    };
    request.open('POST', action);
    request.setRequestHeader('accept', 'application/json');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => {
      wind();
      if (total) onProgress?.(loaded / total);
    };
    request.onloadend = () => {
      clearTimeout(timer);
      if (request.response) reconnectIfLost();
      resolve(
        request.response ?? { lost: true, error: 'That did not get through. Check your connection and try again.' },
      );
    };
    wind();
    request.send(body);
  });
}

/** Puts a one-time button under a form, in place of any earlier one. */
export function offer(form: HTMLFormElement, label?: string, onPress?: () => void): void {
  form.querySelector('.offer')?.remove();
  if (!label || !onPress) return;
  const button = form.appendChild(document.createElement('button'));
  button.type = 'button';
  button.className = 'offer';
  button.textContent = label;
  button.onclick = onPress;
}
