// What several of the page's scripts need from the browser.

export function findAll<Found extends Element = HTMLElement>(
  selector: string,
  root: ParentNode | null = document,
): Found[] {
  return [...(root?.querySelectorAll<Found>(selector) ?? [])];
}

/** Leaves the same text alone, since a screen reader would say it again. */
export function setText(element: Element | null | undefined, text: string): void {
  if (element && element.textContent !== text) element.textContent = text;
}

export function newButton(textContent: string, className: string, onclick: () => void): HTMLButtonElement {
  return Object.assign(document.createElement('button'), { type: 'button', textContent, className, onclick });
}

export function scrollToMiddle(pane: Element | null): void {
  pane?.scrollTo((pane.scrollWidth - pane.clientWidth) / 2, (pane.scrollHeight - pane.clientHeight) / 2);
}

/** Keeps a value for as long as the tab is open. */
export function store(key: string, value: unknown): void {
  try {
    sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // Storage may be switched off or full. The value then lasts only until the page is left.
  }
}

export function recall<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? '');
  } catch {
    return undefined;
  }
}
