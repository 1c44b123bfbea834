/**
 * Scrolls to the element with this id, once a live update has removed `outgoing`. That update shifts the whole page,
 * and may come after the form's answer.
 */
export function scrollOnceGone(outgoing: Element | null, id: string): void {
  if (outgoing?.isConnected) document.addEventListener('patched', () => scrollOnceGone(outgoing, id), { once: true });
  else document.getElementById(id)?.scrollIntoView();
}

/** Scrolls to the top of the turn. By default, it waits for the "No turn yet" placeholder to go. */
export function showMoves(outgoing: Element | null = document.getElementById('turn-none')): void {
  // A page that was looking at an earlier turn goes to the new one.
  if (location.search) location.assign(`${location.pathname}#moves`);
  else scrollOnceGone(outgoing, 'moves');
}
