// The playtest report as a file. It is written a turn at a time, so that a long game is never all in memory.

import type { Report } from '../../game/turn/report.ts';
import { Document } from './document.tsx';
import { TurnSection } from './turn.tsx';

/** Marks where the turns go. Only closing tags follow it, so its last occurrence is never in someone's text. */
const TURNS_PLACEHOLDER = '[turns]';

/** The page needs nothing else: it has no script, and no address outside itself. */
export async function* reportHtml({ summary, turns }: Report): AsyncGenerator<string> {
  const page = `<!doctype html>${<Document summary={summary}>{TURNS_PLACEHOLDER}</Document>}\n`;
  const cut = page.lastIndexOf(TURNS_PLACEHOLDER);
  yield page.slice(0, cut);
  for await (const turn of turns) yield String(<TurnSection {...turn} />);
  yield page.slice(cut + TURNS_PLACEHOLDER.length);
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
