// The playtest report as a file. It is written a turn at a time, so that a long game is never all in memory.

import type { Report } from '../../game/turn/report.ts';
import { renderFrame } from './document.tsx';
import { renderTurn } from './turn.tsx';

/** The page needs nothing else: it has no script, and no address outside itself. */
export async function* reportHtml({ summary, turns }: Report): AsyncGenerator<string> {
  const { opening, closing } = renderFrame(summary);
  yield opening;
  for await (const turn of turns) yield renderTurn(turn);
  yield closing;
}

export async function* reportJson({ summary, turns }: Report): AsyncGenerator<string> {
  // The summary loses its closing brace, so that the turns can follow as one more field.
  yield `${JSON.stringify(summary).slice(0, -1)},"turns":[`;
  let separator = '';
  for await (const { entry } of turns) {
    yield `${separator}\n${JSON.stringify(entry)}`;
    separator = ',';
  }
  yield '\n]}\n';
}
