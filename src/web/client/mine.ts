// Mine dims everyone else's moves and shortens the sheet. It is all done here, so that pages can share their markup.

import { findAll, recall, store } from './dom.ts';

const STORED = 'mine';

const button = document.getElementById('mine');

export function isMine(line: HTMLElement): boolean {
  return line.dataset.owner === button?.dataset.player;
}

/** A heading belongs to the player if a line under it does. */
function markOthers(): void {
  const hasMine = (part: Element): boolean => findAll('.line', part).some(isMine);
  let heading: Element | undefined;
  for (const part of document.querySelectorAll('#move-list > :not(.left-over)')) {
    if (part.querySelector('h3')) heading = part;
    else if (part.querySelector('.left')) heading = undefined;
    part.classList.toggle('theirs', !hasMine(part));
    if (hasMine(part)) heading?.classList.remove('theirs');
  }
  for (const layer of document.querySelectorAll<SVGElement>('.map [data-line]')) {
    const part = document.getElementById(layer.dataset.line ?? '');
    layer.classList.toggle('theirs', !part || !hasMine(part));
  }
}

/** In a turn whose moves are all the player's, or none of them, there is nothing to choose. */
function show(isWanted: boolean): void {
  const lines = findAll('#move-list > :not(.left-over) .line');
  const isOffered = lines.some(isMine) && !lines.every(isMine);
  button?.toggleAttribute('hidden', !isOffered);
  button?.setAttribute('aria-pressed', String(isWanted));
  document.body.classList.toggle('only-mine', isWanted && isOffered);
  if (isWanted) markOthers();
}

export function startMine(): void {
  if (!button) return;
  let isWanted = recall(STORED) === location.pathname;
  button.addEventListener('click', () => {
    isWanted = !isWanted;
    show(isWanted);
    document.getElementById('moves')?.scrollIntoView();
    store(STORED, isWanted ? location.pathname : '');
  });
  document.addEventListener('patched', () => show(isWanted));
  show(isWanted);
}
