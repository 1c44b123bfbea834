// Ties the map to the sheet: an open line lights its ring, and a tap on a ring opens its line.

import { findAll, scrollToMiddle } from './dom.ts';

/** A tap counts for the nearest ring or number within this many pixels, since rings can be smaller than a finger. */
const TAP_RADIUS_PX = 36;
const OPEN_LINES = '.line > details[open]';

const frame = document.querySelector<HTMLElement>('.map-frame');

function highlightOpenLine(): void {
  const id = document.querySelector(OPEN_LINES)?.closest('[data-key]')?.id;
  for (const layer of findAll<SVGElement>('[data-line]', frame))
    layer.classList.toggle('chosen', layer.dataset.line === id);
  frame?.classList.toggle('choosing', frame.querySelector('.chosen') !== null);
}

/** While a line is open the map stays at the top of the screen, so the line is brought out from under it. */
function reveal(line: Element): void {
  const { top, bottom, left } = line.getBoundingClientRect();
  const map = frame?.getBoundingClientRect();
  const bar = document.querySelector('.top')?.getBoundingClientRect().bottom ?? 0;
  const covers = frame && map && map.right > left && getComputedStyle(frame).position === 'sticky';
  const ceiling = bar + (covers ? map.height : 0) + 4;
  const floor = document.querySelector('.dock')?.getBoundingClientRect().top || window.innerHeight;
  window.scrollBy(0, Math.min(top - ceiling, Math.max(0, bottom - floor)));
}

function choose(fold: HTMLDetailsElement): void {
  for (const other of document.querySelectorAll<HTMLDetailsElement>(OPEN_LINES)) other.open = other === fold;
  fold.open = true;
  highlightOpenLine();
  reveal(fold);
}

/** The line that was last clicked, and the heading that it was under then. */
let followed: { id: string; heading: string | undefined } | undefined;

function headingOver(part: Element): string | undefined {
  let above = part.previousElementSibling;
  while (above && !above.querySelector('h3')) above = above.previousElementSibling;
  return above?.id;
}

/** A ruling or a rethink can move a line under another heading. The page then scrolls to keep that line in view. */
function followOpenLine(): void {
  const fold = document.querySelector(OPEN_LINES);
  const part = fold?.closest('[data-key]');
  if (!fold || !part || part.id !== followed?.id || headingOver(part) === followed.heading) return;
  followed.heading = headingOver(part);
  reveal(fold);
}

function lineAt({ clientX, clientY }: MouseEvent): HTMLDetailsElement | null {
  let nearest = { id: '', gap: TAP_RADIUS_PX };
  for (const spot of findAll('.spot', frame)) {
    const { x, y } = spot.getBoundingClientRect();
    const gap = Math.hypot(x - clientX, y - clientY);
    if (gap < nearest.gap) nearest = { id: spot.closest('svg')?.dataset.line ?? '', gap };
  }
  return document.getElementById(`${nearest.id}-fold`) as HTMLDetailsElement | null;
}

function enlarge(on: boolean): void {
  frame?.classList.toggle('enlarged', on);
  const pane = frame?.querySelector('.map-window');
  if (!pane) return;
  // The enlarged map scrolls, so the keyboard must be able to focus it.
  if (on) pane.setAttribute('tabindex', '0');
  else pane.removeAttribute('tabindex');
  scrollToMiddle(pane);
}

function onClick(event: MouseEvent): void {
  const target = event.target as Element;
  const part = target.closest('.line')?.closest('[data-key]');
  followed = part ? { id: part.id, heading: headingOver(part) } : undefined;
  const fold = target.closest('.line > details > summary')?.parentElement as HTMLDetailsElement | undefined;
  if (fold && !fold.open) {
    event.preventDefault();
    choose(fold);
  } else if (target.closest('#enlarge')) {
    event.preventDefault();
    enlarge(!frame?.classList.contains('enlarged'));
  } else if (target.closest('.map')) {
    const tapped = lineAt(event);
    if (!tapped) return;
    enlarge(false);
    choose(tapped);
    tapped.querySelector('summary')?.focus({ preventScroll: true });
  }
}

export function startMap(): void {
  if (!frame) return;
  document.addEventListener('click', onClick);
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && enlarge(false));
  document.addEventListener('toggle', highlightOpenLine, true);
  document.addEventListener('patched', highlightOpenLine);
  document.addEventListener('patched', followOpenLine);
}
