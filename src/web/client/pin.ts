// The "Point it out" page: a tap on the photo fills in one piece's fields, and goes on to the next piece.

import { findAll, recall, scrollToMiddle, setText, store } from './dom.ts';
import { setStatus } from './fields.ts';
import { keepUnsent } from './unsent.ts';

/** A tap this near a spot means that spot. It is in screen pixels, so an enlarged photo allows a finer tap. */
const SNAP_PX = 20;
const BY_SLIDERS = 'sliders';

interface Piece {
  fields: HTMLElement;
  name: string;
  /** Where its choice is stored. A piece that has answered again has a new move, and so starts afresh. */
  storageKey: string;
  spot: HTMLSelectElement;
  across: HTMLInputElement;
  down: HTMLInputElement;
  words: HTMLInputElement;
  mark: SVGElement;
  tab: HTMLElement | null;
}

const byId = <Found extends Element = HTMLElement>(id: string): Found => document.querySelector(`#${id}`) as Found;

function pieceOf(fields: HTMLElement): Piece {
  const { slot, move, name = '' } = fields.dataset;
  return {
    fields,
    name,
    storageKey: `pin ${fields.closest('form')?.action} ${move}`,
    spot: byId(`pins-spot-${slot}`),
    across: byId(`pins-x-${slot}`),
    down: byId(`pins-y-${slot}`),
    words: byId(`pins-words-${slot}`),
    mark: byId(`pin-mark-${slot}`),
    tab: byId(`pin-tab-${slot}`),
  };
}

const isDone = ({ spot, words }: Piece): boolean => spot.value !== '' || words.value.trim() !== '';
const offers = ({ spot }: Piece, value?: string): boolean => [...spot.options].some((each) => each.value === value);

/** The point that the fields give, as shares of the photo. It is empty if they give none. */
function pointOf({ spot, across, down }: Piece): number[] {
  if (spot.value === BY_SLIDERS) return [across, down].map((slider) => slider.valueAsNumber / Number(slider.max));
  return spot.value ? spot.value.split(',').map(Number) : [];
}

/** Sets the list and the sliders together. With no spot, the sliders go back to the middle, which means no choice. */
function choose(piece: Piece, spot: string, point?: number[]): void {
  piece.spot.value = spot;
  const [x = 0.5, y = 0.5] = point ?? pointOf(piece);
  piece.across.valueAsNumber = x * Number(piece.across.max);
  piece.down.valueAsNumber = y * Number(piece.down.max);
  if (spot) piece.words.value = '';
  store(piece.storageKey, [spot, [x, y]]);
}

function restore(piece: Piece): void {
  const [spot, point] = recall<[string, number[]]>(piece.storageKey) ?? [];
  if (spot) choose(piece, offers(piece, spot) ? spot : BY_SLIDERS, point);
}

function nearestSpot(photo: SVGSVGElement, piece: Piece, { clientX, clientY }: MouseEvent): string | undefined {
  let nearest: { spot?: string; gap: number } = { gap: SNAP_PX };
  for (const ring of photo.querySelectorAll<SVGGElement>('.pin-spot')) {
    const centre = new DOMPoint().matrixTransform(ring.getScreenCTM() ?? undefined);
    const gap = Math.hypot(centre.x - clientX, centre.y - clientY);
    if (gap < nearest.gap && offers(piece, ring.dataset.spot)) nearest = { spot: ring.dataset.spot, gap };
  }
  return nearest.spot;
}

function draw(photo: SVGSVGElement, pieces: Piece[], current: Piece): void {
  const { width, height } = photo.viewBox.baseVal;
  for (const piece of pieces) {
    const [x, y = 0] = pointOf(piece);
    piece.mark.setAttribute('visibility', x === undefined ? 'hidden' : 'visible');
    piece.mark.setAttribute('transform', `translate(${(x ?? 0) * width} ${y * height})`);
    piece.fields.hidden = piece !== current;
    piece.tab?.setAttribute('aria-current', String(piece === current));
    piece.tab?.classList.toggle('done', isDone(piece));
  }
  for (const ring of photo.querySelectorAll<SVGElement>('.pin-spot')) {
    const isOpen = offers(current, ring.dataset.spot) && pieces.every(({ spot }) => spot.value !== ring.dataset.spot);
    ring.setAttribute('visibility', isOpen ? 'visible' : 'hidden');
  }
  const done = pieces.filter(isDone);
  setText(byId('pin-title'), isDone(current) ? `Tap again to move ${current.name}` : `Tap ${current.name}`);
  const button = byId<HTMLButtonElement>('pin-go');
  button.disabled = done.length === 0;
  button.textContent =
    pieces.length === 1
      ? `That is ${current.name}`
      : `Send ${done.length === pieces.length ? 'all' : `${done.length} of`} ${pieces.length}`;
}

export function startPin(): void {
  const photo = document.querySelector<SVGSVGElement>('.pin-photo');
  const pieces = findAll('.pin-piece').map(pieceOf);
  if (!photo || !pieces[0]) return;
  pieces.forEach(restore);
  let current = pieces.find((piece) => !isDone(piece)) ?? pieces[0];
  const show = (piece: Piece): void => {
    current = piece;
    draw(photo, pieces, piece);
    const strip = piece.tab?.parentElement;
    if (piece.tab && strip) strip.scrollLeft = piece.tab.offsetLeft - (strip.clientWidth - piece.tab.offsetWidth) / 2;
  };
  const goOn = (): void => {
    keepUnsent();
    setStatus(byId('pins'), '');
    show(pieces.slice(pieces.indexOf(current) + 1).find((piece) => !isDone(piece)) ?? current);
  };

  photo.addEventListener('click', (event) => {
    const { width, height } = photo.viewBox.baseVal;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(photo.getScreenCTM()?.inverse());
    const point = [x / width, y / height];
    const spot = nearestSpot(photo, current, event);
    if (spot) choose(current, spot);
    else if (point.every((share) => share >= 0 && share <= 1)) choose(current, BY_SLIDERS, point);
    else return;
    goOn();
  });
  byId('pin-skip').addEventListener('click', () => {
    choose(current, '');
    current.words.value = '';
    goOn();
  });
  for (const piece of pieces) {
    piece.tab?.addEventListener('click', () => show(piece));
    piece.fields.addEventListener('input', ({ target }) => {
      choose(piece, target === piece.spot ? piece.spot.value : target === piece.words ? '' : BY_SLIDERS);
      show(piece);
    });
  }
  byId('pin-zoom').addEventListener('change', () => scrollToMiddle(photo.parentElement));

  for (const control of document.querySelectorAll<HTMLElement>('[data-scripted]')) control.hidden = false;
  byId<HTMLDetailsElement>('pin-fields').open = current.words.value !== '';
  show(current);
}
