import { directionOf } from '../../game/direction.ts';
import { setText } from './dom.ts';
import { applyPatch, type Patch } from './patch.ts';
import { Timer } from './timer.ts';

/** The server pings every ten seconds. A phone that slept gets no error from its dead connection, only silence. */
const SILENCE_MS = 25_000;
/** A stream's first ping follows at once. If it does not, a proxy is holding the stream back. */
const HELD_MS = 5000;
const POLL_MS = 2000;
/** After this many polls the stream is tried again, since it may only have been slow. */
const POLLS_BEFORE_STREAM = 30;

/** The marks in "## Plan", "**e4**", "`e4`" and "*so*". A star within a word, as in "2*3", is none. */
const MARKDOWN = /^#{1,6} |\*{2,}|__|`+|\B\*(?=\S)|\b\*\B/gm;

interface Polled {
  refused?: string;
  patch?: Patch;
  thinking: Record<string, string>;
  has: string;
}

const url = document.body.dataset.events;
/** The open event stream, or the latest poll. */
let source: { close(): void } | undefined;
const banner = document.getElementById('connection');
const timer = new Timer();
let failures = 0;

function disconnect(): void {
  source?.close();
  source = undefined;
  timer.stop();
}

function onConnectionLost(): void {
  disconnect();
  setText(banner, 'Offline. Trying to reconnect…');
  timer.start(Math.min(5000, 500 * 2 ** failures++), connect);
}

function onConnected(): void {
  failures = 0;
  setText(banner, '');
  document.body.classList.remove('refused');
}

function showThinking(thoughts: Record<string, string>): void {
  for (const [id, text] of Object.entries(thoughts)) {
    const line = document.getElementById(`thinking-${id}`);
    if (!line) continue;
    line.textContent = text.replace(MARKDOWN, '');
    line.dir = directionOf(text);
  }
}

function refused(reason: string): void {
  disconnect();
  setText(banner, reason);
  document.body.classList.add('refused');
  timer.start(SILENCE_MS, connect);
}

/** Closes the stream first: events that a proxy released later would be older than the poll's answer. */
async function poll(has = '', left = POLLS_BEFORE_STREAM): Promise<void> {
  disconnect();
  const request = new AbortController();
  source = { close: () => request.abort() };
  timer.start(SILENCE_MS, onConnectionLost);
  const address = new URL(url ?? '', location.href);
  address.searchParams.set('poll', has);
  const answer: Polled | undefined = await fetch(address, { signal: request.signal })
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
  if (request.signal.aborted) return;
  if (!answer) return onConnectionLost();
  if (answer.refused) return refused(answer.refused);
  onConnected();
  timer.start(POLL_MS, left > 0 ? () => poll(answer.has, left - 1) : connect);
  if (answer.patch) applyPatch(answer.patch);
  showThinking(answer.thinking);
}

/** Every new connection begins with the whole state, so catching up needs nothing more. */
function connect(): void {
  disconnect();
  // A browser allows six connections to a server, so tabs in the background give theirs up.
  if (!url || document.hidden) return;
  const opened = new EventSource(url);
  source = opened;
  let flows = false;
  timer.start(HELD_MS, poll);
  const on = <Data>(event: string, handle: (data: Data) => void): void =>
    opened.addEventListener(event, ({ data }) => {
      flows ||= event === 'ping';
      onConnected();
      if (flows) timer.start(SILENCE_MS, onConnectionLost);
      handle(JSON.parse(data));
    });
  on('patch', applyPatch);
  on('ping', () => {});
  on('thinking', showThinking);
  on('refused', refused);
  // Some proxies refuse a stream outright.
  opened.onerror = () => (flows ? onConnectionLost() : poll());
}

/** Reconnects without waiting. Call it when a request has just got through, which shows that the network is back. */
export function reconnectIfLost(): void {
  if (!source) connect();
}

let leavingFor: string | undefined;

/** Navigates once. Play again's answer and the live update both lead to the rematch, and must not race. */
export function goTo(path: string): void {
  const { href } = new URL(path, location.href);
  if (href === leavingFor) return;
  leavingFor = href;
  window.setTimeout(() => {
    leavingFor = undefined;
  }, HELD_MS);
  location.assign(href);
}

/** A page that was open when its game ended goes on to the rematch. A page opened later stays, to be read. */
function followRematch(): void {
  const find = (): HTMLAnchorElement | null => document.querySelector('a[data-follow]');
  if (find()) return;
  document.addEventListener('patched', () => {
    const link = find();
    link?.removeAttribute('data-follow');
    if (link) goTo(link.href);
  });
}

export function startLive(): void {
  if (!url) return;
  followRematch();
  document.addEventListener('visibilitychange', connect);
  window.addEventListener('online', connect);
  window.addEventListener('offline', onConnectionLost);
  window.addEventListener('pagehide', disconnect);
  window.addEventListener('pageshow', reconnectIfLost);
  connect();
}
