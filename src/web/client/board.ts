// Nobody scrolls or taps a shared screen, so it fits its sheet, turns its pages and shows its speeches by itself.

const SMALLEST_PX = 13;
const PAGE_MS = 8000;
/** How long a speech stays up while others are waiting, and while none is. */
const HURRIED_MS = 2500;
const LEISURELY_MS = 6000;

const wall = document.querySelector<HTMLElement>('.wall');
let page = 0;

function pageCount(sheet: HTMLElement): number {
  return Math.ceil(sheet.scrollWidth / sheet.clientWidth - 0.02);
}

function showPage(sheet: HTMLElement): void {
  const pages = pageCount(sheet);
  page %= pages;
  sheet.scrollLeft = page * sheet.clientWidth;
  const label = document.getElementById('wall-page');
  if (label) label.textContent = pages > 1 ? `Page ${page + 1} of ${pages}` : '';
}

/** Finds the largest font in which every move shows whole. If none fits, moves are shortened, and then paged. */
function fit(sheet: HTMLElement): void {
  const tries: [size: number, columns: number, rows: number][] = [];
  for (let size = Math.round(window.innerWidth / 48); size >= SMALLEST_PX; size -= Math.ceil(size / 20)) {
    tries.push([size, Math.max(1, Math.floor(sheet.clientWidth / (size * 21))), 99]);
  }
  const columns = Math.max(1, Math.floor(sheet.clientWidth / (SMALLEST_PX * 21)));
  tries.push([SMALLEST_PX, columns, 3], [SMALLEST_PX, columns, 2]);
  sheet.removeAttribute('style');
  if (!matchMedia('(min-width: 60rem)').matches) return;
  for (const [size, count, rows] of tries) {
    sheet.style.fontSize = `${size}px`;
    sheet.style.columnCount = String(count);
    sheet.style.setProperty('--rows', String(rows));
    if (pageCount(sheet) === 1) break;
  }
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
  if (!wall || !strip) return;
  const refit = (): void => {
    fit(wall);
    showPage(wall);
  };
  window.addEventListener('resize', refit);
  // Fitting lays the sheet out many times, so it is done once for all the answers that came in one frame.
  let frame = 0;
  document.addEventListener('patched', () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(refit);
  });
  setInterval(() => {
    page++;
    showPage(wall);
  }, PAGE_MS);
  refit();
  startSpeeches(strip);
}
