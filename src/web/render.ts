import { raw } from 'hono/html';
import type { JSX } from 'hono/jsx/jsx-runtime';

/** A JSX element, or markup that has been rendered already. */
export type Html = JSX.Element;

/**
 * Renders now. An element is otherwise rendered anew wherever it is used, so render first what several pages share.
 * An async component throws here, since a live update must show one moment of the game.
 */
export function render(element: Html): Html {
  return raw(String(element));
}

/** For example, `classes('line', false, 'ticked')` is "line ticked". */
export function classes(...names: (string | false)[]): string {
  return names.filter(Boolean).join(' ');
}
