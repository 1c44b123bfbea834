// Replays a turn over the Board. The live page carries on underneath, and is uncovered again without anyone's help.
import { readingMs } from './bubble.ts';

/** How long the whole turn stays up after its last move, and how long a replay waits for someone to press on. */
const ENDING_MS = 5000;
const IDLE_MS = 45_000;
const FETCH_MS = 15_000;
const SLIDE_MS = 1100;
/** The step at which the whole turn shows, with its sheet. */
const WHOLE = -1;
const KEYS: Record<string, string> = { ArrowLeft: 'back', ArrowRight: 'forward' };

const frame = document.querySelector<HTMLDialogElement>('#replay');
const stage = document.getElementById('replay-turn');

let turn = 0;
let step = WHOLE;
let isPlaying = false;
let timer: number | undefined;
let request: AbortController | undefined;

function liveTurn(): { number: number; isRunning: boolean } {
  const title = document.querySelector<HTMLElement>('#turn-progress [data-number]');
  return { number: Number(title?.dataset.number ?? 0), isRunning: Boolean(title?.querySelector('progress')) };
}

function scenes(): HTMLElement[] {
  return [...(stage?.querySelectorAll<HTMLElement>('.scene') ?? [])];
}

function say(text: string): void {
  const status = document.getElementById('replay-status');
  if (status) status.textContent = text;
}

function after(ms: number, next: () => void): void {
  clearTimeout(timer);
  timer = window.setTimeout(next, ms);
}

function leave(): void {
  clearTimeout(timer);
  request?.abort();
  isPlaying = false;
  frame?.close();
  stage?.replaceChildren();
}

function slideToken(way: string | undefined): void {
  const token = stage?.querySelector('.token');
  for (const animation of token?.getAnimations() ?? []) animation.cancel();
  if (!token || !way || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
  const points = way.split(' ').map((point) => point.split(',').map(Number));
  const [x = 0, y = 0] = points[0] ?? [];
  token.querySelector('image')?.setAttribute('transform', `translate(${-x} ${-y})`);
  token.animate(
    points.map(([x, y]) => ({ transform: `translate(${x}px, ${y}px)`, visibility: 'visible' })),
    { duration: SLIDE_MS, delay: 300, easing: 'ease-in-out', fill: 'both' },
  );
}

function drawStep(): void {
  const all = scenes();
  const slots = all.map(({ dataset }) => dataset.slot);
  frame?.classList.toggle('stepping', step !== WHOLE);
  for (const element of stage?.querySelectorAll<HTMLElement | SVGElement>('[data-slot]') ?? []) {
    const index = slots.indexOf(element.dataset.slot);
    element.classList.toggle('now', index >= 0 && index === step);
    element.classList.toggle('past', index >= 0 && index < step);
    element.classList.toggle('last', index >= 0 && index === step - 1);
  }
  slideToken(stage?.querySelector<SVGElement>('.now[data-way]')?.dataset.way);
  say(step === WHOLE ? '' : `Move ${step + 1} of ${all.length}`);
  document.dispatchEvent(new Event('replayed'));
}

function setPlaying(on: boolean): void {
  isPlaying = on;
  const button = document.getElementById('replay-play');
  if (button) button.textContent = on ? 'Pause' : 'Play';
  const scene = scenes()[step];
  if (!on) after(IDLE_MS, leave);
  else if (scene) after(readingMs(scene), () => goTo(step + 1, true));
  else after(ENDING_MS, leave);
}

/** The whole turn comes before the first move, and again after the last. */
function goTo(wanted: number, plays: boolean): void {
  const count = scenes().length;
  step = wanted < WHOLE ? count - 1 : wanted < count ? wanted : WHOLE;
  drawStep();
  setPlaying(plays);
}

function offer(within: Element | null, does: string, isOffered: boolean): void {
  within?.querySelector(`[data-replay=${does}]`)?.toggleAttribute('disabled', !isOffered);
}

async function load(number: number, plays: boolean): Promise<void> {
  if (!frame || !stage) return;
  request?.abort();
  const own = new AbortController();
  request = own;
  if (!frame.open) frame.showModal();
  say(`Fetching turn ${number}…`);
  const fail = (): void => {
    own.abort();
    say(`Turn ${number} did not come. Check the connection, and try again.`);
    setPlaying(false);
  };
  after(FETCH_MS, fail);
  try {
    const response = await fetch(`${frame.dataset.turns}/${number}`, { signal: own.signal });
    if (!response.ok) return fail();
    stage.innerHTML = await response.text();
  } catch {
    if (!own.signal.aborted) fail();
    return;
  }
  turn = number;
  offer(frame, 'earlier', number > 1);
  offer(frame, 'later', number < liveTurn().number);
  goTo(plays ? 0 : WHOLE, plays);
}

function act(does: string | undefined): void {
  if (!frame?.open) turn = liveTurn().number;
  if (does === 'live') leave();
  else if (does === 'earlier') void load(Math.max(1, turn - 1), false);
  else if (does === 'later') void load(Math.min(liveTurn().number, turn + 1), false);
  else if (does === 'back' || does === 'forward') goTo(step + (does === 'back' ? -1 : 1), false);
  else if (does !== 'play') return;
  else if (!stage?.hasChildNodes()) void load(turn, true);
  else if (step === WHOLE && !isPlaying) goTo(0, true);
  else setPlaying(!isPlaying);
}

export function startReplay(): void {
  const buttons = document.getElementById('replay-buttons');
  if (!frame?.showModal || !buttons) return;
  let known = liveTurn().number;
  // A new photo, a rethink or an undo matters more than any replay.
  const followLive = (): void => {
    const { number, isRunning } = liveTurn();
    if (isRunning || number !== known) leave();
    known = number;
    buttons.hidden = isRunning || number === 0;
    offer(buttons, 'earlier', number > 1);
  };
  document.addEventListener('patched', followLive);
  followLive();
  document.addEventListener('click', ({ target }) =>
    act((target as Element).closest<HTMLElement>('[data-replay]')?.dataset.replay),
  );
  document.addEventListener('keydown', ({ key }) => frame.open && act(KEYS[key]));
  frame.addEventListener('cancel', leave);
}
