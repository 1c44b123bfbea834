// Replays a turn over the Board. The live page carries on underneath, and is uncovered again without anyone's help.

import { readingMs } from './bubble.ts';
import { findAll, setText } from './dom.ts';
import { Timer } from './timer.ts';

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
const status = document.getElementById('replay-status');
const timer = new Timer();

let turn = 0;
let step = WHOLE;
let isPlaying = false;
let request: AbortController | undefined;

function liveTurn(): { number: number; isRunning: boolean } {
  const title = document.querySelector<HTMLElement>('#turn-progress [data-number]');
  return { number: Number(title?.dataset.number ?? 0), isRunning: Boolean(title?.querySelector('progress')) };
}

function leave(): void {
  timer.stop();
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
  const all = findAll('.scene', stage);
  const slots = all.map(({ dataset }) => dataset.slot);
  frame?.classList.toggle('stepping', step !== WHOLE);
  for (const element of findAll<HTMLElement | SVGElement>('[data-slot]', stage)) {
    const index = slots.indexOf(element.dataset.slot);
    element.classList.toggle('now', index >= 0 && index === step);
    element.classList.toggle('past', index >= 0 && index < step);
    element.classList.toggle('last', index >= 0 && index === step - 1);
  }
  slideToken(stage?.querySelector<SVGElement>('.now[data-way]')?.dataset.way);
  setText(status, step === WHOLE ? '' : `Move ${step + 1} of ${all.length}`);
  document.dispatchEvent(new Event('replayed'));
}

function setPlaying(on: boolean): void {
  isPlaying = on;
  setText(document.getElementById('replay-play'), on ? 'Pause' : 'Play');
  const scene = findAll('.scene', stage)[step];
  if (!on) timer.start(IDLE_MS, leave);
  else if (scene) timer.start(readingMs(scene), () => goTo(step + 1, true));
  else timer.start(ENDING_MS, leave);
}

/** The whole turn comes before the first move, and again after the last. */
function goTo(wanted: number, plays: boolean): void {
  const count = findAll('.scene', stage).length;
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
  setText(status, `Fetching turn ${number}…`);
  const fail = (): void => {
    own.abort();
    setText(status, `Turn ${number} did not come. Check the connection, and try again.`);
    setPlaying(false);
  };
  timer.start(FETCH_MS, fail);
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
