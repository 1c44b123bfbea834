import type { JSX } from 'hono/jsx/jsx-runtime';
import { directionOf } from '../../game/direction.ts';

export function FoldedText({ summary, text }: { summary: string; text: string }): JSX.Element {
  return (
    <details>
      <summary>{summary}</summary>
      <p class="text" dir={directionOf(text)}>
        {text}
      </p>
    </details>
  );
}

/** For example, 1250 ms is "1.3 s". */
export function formatSeconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}
