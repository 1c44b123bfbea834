// Nobody scrolls or taps a shared screen, so it fits its sheet, turns its pages and shows its speeches by itself.

import { findAll, setText } from './dom.ts';

const SMALLEST_PX = 13;
/** Lines show their speech only if it fits at this share of the screen's width, which can be read across a room. */
const SMALLEST_WITH_SPEECH = 1 / 80;
const PAGE_MS = 8000;
/** How long a speech stays up while others are waiting, and while none is. */
const HURRIED_MS = 2500;
const LEISURELY_MS = 6000;

let page = 0;

/** The live sheet, and a replay's if one is showing. */
function walls(): HTMLElement[] {
  return findAll('.wall').filter(({ clientWidth }) => clientWidth > 0);
}

function pageCount(sheet: HTMLElement): number {
  return Math.ceil(sheet.scrollWidth / sheet.clientWidth - 0.02);
}

function showPage(sheet: HTMLElement): void {
  const pages = pageCount(sheet);
  const shown = page % pages;
  sheet.scrollLeft = shown * sheet.clientWidth;
  setText(sheet.parentElement?.querySelector('.wall-page'), pages > 1 ? `Page ${shown + 1} of ${pages}` : '');
}

/**
 * Finds the largest font in which every move shows whole, with its speech if there is room. If none fits, moves are
 * shortened, and then paged.
 */
function fit(sheet: HTMLElement): void {
  sheet.removeAttribute('style');
  sheet.classList.remove('terse');
  if (!matchMedia('(min-width: 60rem)').matches) return;
  const fits = (size: number, rows = 99): boolean => {
    sheet.style.fontSize = `${size}px`;
    sheet.style.columnCount = String(Math.max(1, Math.floor(sheet.clientWidth / (size * 21))));
    sheet.style.setProperty('--rows', String(rows));
    return pageCount(sheet) === 1;
  };
  const sizes: number[] = [];
  for (let size = Math.round(window.innerWidth / 48); size >= SMALLEST_PX; size -= Math.ceil(size / 20))
    sizes.push(size);
  const large = sizes.filter((size) => size >= window.innerWidth * SMALLEST_WITH_SPEECH);
  // The smallest is tried first, which spares a crowded turn the others.
  if (fits(Math.min(...large)) && large.some((size) => fits(size))) return;
  sheet.classList.add('terse');
  if (!sizes.some((size) => fits(size)) && !fits(SMALLEST_PX, 3)) fits(SMALLEST_PX, 2);
}

/** Shows the newest speech that has not been shown yet. Once all have been shown, they repeat in order. */
function startSpeeches(strip: HTMLElement): void {
  const heard = new WeakSet<Element>();
  let shownAt = 0;
  const advance = (): void => {
    const current = strip.querySelector('.speaking');
    const waiting = [...strip.children].reverse().find((speech) => !heard.has(speech));
    if (current && performance.now() - shownAt < (waiting ? HURRIED_MS : LEISURELY_MS)) return;
    const next = waiting ?? current?.nextElementSibling ?? strip.firstElementChild;
    if (!next) return;
    current?.classList.remove('speaking');
    next.classList.add('speaking');
    heard.add(next);
    shownAt = performance.now();
  };
  document.addEventListener('patched', advance);
  setInterval(advance, 250);
  advance();
}

export function startBoard(): void {
  const strip = document.getElementById('speech');
  if (!strip) return;
  const refit = (): void => {
    for (const wall of walls()) {
      fit(wall);
      showPage(wall);
    }
  };
  window.addEventListener('resize', refit);
  document.addEventListener('replayed', refit);
  // Fitting lays the sheet out many times, so it is done once for all the answers that came in one frame.
  let frame = 0;
  document.addEventListener('patched', () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(refit);
  });
  setInterval(() => {
    page = walls().some((wall) => pageCount(wall) > 1) ? page + 1 : 0;
    walls().forEach(showPage);
  }, PAGE_MS);
  refit();
  startSpeeches(strip);
}
