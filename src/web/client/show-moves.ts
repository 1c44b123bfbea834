/**
 * Scrolls to the top of the turn, once a live update has removed `outgoing`. That update shifts the whole page, and
 * may come after the form's answer. By default, `outgoing` is the "No turn yet" placeholder.
 */
export function showMoves(outgoing: Element | null = document.getElementById('turn-none')): void {
  // A page that was looking at an earlier turn goes to the new one.
  if (location.search) location.assign(`${location.pathname}#moves`);
  else if (outgoing?.isConnected) document.addEventListener('patched', () => showMoves(outgoing), { once: true });
  else document.getElementById('moves')?.scrollIntoView();
}
