// Applies the server's updates to the page, without disturbing what someone is doing there.

import { entryOf, type Field, fieldsIn, isChanged, setEntry } from './fields.ts';
import { hasUnsentText, markLeftOver, unmarkLeftOver } from './left-over.ts';
import { Timer } from './timer.ts';

export interface Patch {
  order: Record<string, string[]>;
  parts: Record<string, string>;
}

/** Each region's latest order, and the parts that have arrived but are not on the page yet. */
const order = new Map<string, string[]>();
const parts = new Map<string, string>();
let touching = false;

/** Replacing a field that has the caret would close the keyboard, and a chosen file cannot be carried over. */
function isInUse(part: Element): boolean {
  const active = document.activeElement;
  const typing =
    active?.matches('textarea, select, input:not([type=checkbox], [type=radio], [type=file])') && part.contains(active);
  return (
    typing ||
    part.querySelector('[aria-busy]') !== null ||
    fieldsIn(part).some((field) => field.type === 'file' && field.value)
  );
}

function carryOver(old: Element, fresh: Element): void {
  const counterpart = <T extends Element>(element: Element | null): T | null =>
    element?.id ? fresh.querySelector<T>(`#${CSS.escape(element.id)}`) : null;
  for (const field of fieldsIn(old).filter(isChanged)) {
    const next = counterpart<Field>(field);
    if (next) setEntry(next, entryOf(field));
  }
  for (const details of old.querySelectorAll('details')) counterpart(details)?.toggleAttribute('open', details.open);
  for (const status of old.querySelectorAll('.status[data-own]')) {
    counterpart(status.closest('form'))?.querySelector('.status')?.replaceWith(status);
  }
}

function announce(fresh: Element, old: Element | null): void {
  const said = (part: Element | null): string =>
    part?.querySelector<HTMLElement>('[data-announce]')?.dataset.announce ?? '';
  const announcer = document.getElementById('announcer');
  if (!announcer || !said(fresh) || said(fresh) === said(old)) return;
  announcer.appendChild(document.createElement('p')).textContent = said(fresh);
  if (announcer.childElementCount > 100) announcer.firstElementChild?.remove();
  fresh.classList.add('arrived');
}

/** Returns the part as it now is on the page, or ready to be put there. */
function update(id: string): Element | null {
  const old = document.getElementById(id);
  const html = parts.get(id);
  if (html === undefined || (old && isInUse(old))) return old;
  parts.delete(id);
  const template = document.createElement('template');
  template.innerHTML = html;
  const fresh = template.content.firstElementChild;
  if (!fresh || old?.dataset.key === fresh.getAttribute('data-key')) return old;
  announce(fresh, old);
  if (!old) return fresh;
  const focused = old.contains(document.activeElement) ? document.activeElement?.id : undefined;
  carryOver(old, fresh);
  old.replaceWith(fresh);
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  return fresh;
}

function precedes(first: Element | null | undefined, second: Element | null): boolean {
  return !first || !second || Boolean(first.compareDocumentPosition(second) & Node.DOCUMENT_POSITION_FOLLOWING);
}

function arrange(region: Element, ids: string[]): void {
  for (const child of [...region.children]) {
    if (ids.includes(child.id)) unmarkLeftOver(child);
    // A part with unsent words in it stays, below the others, until they are sent or cleared.
    else if (isInUse(child) || hasUnsentText(child)) markLeftOver(child);
    else child.remove();
  }
  const leftOver = region.querySelector(':scope > .left-over');
  let previous: Element | undefined;
  for (const id of ids) {
    const part = update(id);
    if (!part) continue;
    const inPlace = part.parentElement === region && precedes(previous, part) && precedes(part, leftOver);
    if (!inPlace && !(part.isConnected && isInUse(part))) {
      if (previous) previous.after(part);
      else region.prepend(part);
    }
    previous = part;
  }
}

export function flush(): void {
  // Between a finger coming down and its click, the button under it must stay the same one.
  if (touching) return;
  const active = document.activeElement;
  const top = active?.matches('input, textarea') ? active.getBoundingClientRect().top : undefined;
  for (const [id, ids] of order) {
    const region = document.getElementById(id);
    if (region) arrange(region, ids);
  }
  document.dispatchEvent(new Event('patched'));
  // Safari does not keep the view still by itself when things above it grow.
  if (active?.isConnected && top !== undefined)
    window.scrollBy({ top: active.getBoundingClientRect().top - top, behavior: 'instant' });
}

export function applyPatch(patch: Patch): void {
  for (const [id, ids] of Object.entries(patch.order)) order.set(id, ids);
  for (const [id, html] of Object.entries(patch.parts)) parts.set(id, html);
  flush();
}

const release = new Timer();

function holdFor(ms: number): void {
  touching = true;
  release.start(ms, () => {
    touching = false;
    flush();
  });
}

document.addEventListener('pointerdown', () => holdFor(1500));
for (const event of ['pointerup', 'pointercancel', 'focusout']) document.addEventListener(event, () => holdFor(120));
