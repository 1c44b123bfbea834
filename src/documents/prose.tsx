// People's and models' words in HTML, for the pages and the report alike.
import type { JSX } from 'hono/jsx/jsx-runtime';
import { directionOf } from '../game/direction.ts';
import { spansOf } from '../game/emphasis.ts';

/** Words within a line, which keep their own direction. */
export function Words({ text }: { text: string }): JSX.Element {
  return <span dir={directionOf(text)}>{text}</span>;
}

export function Paragraph({ text, class: className }: { text: string; class?: string }): JSX.Element {
  return (
    <p class={className}>
      <Words text={text} />
    </p>
  );
}

/** A model's Markdown, as plain emphasis. */
export function Emphasised({ text }: { text: string }): JSX.Element {
  return (
    <>
      {spansOf(text).map(({ style, text }) =>
        style === 'bold' ? <b>{text}</b> : style === 'italic' ? <i>{text}</i> : text,
      )}
    </>
  );
}
