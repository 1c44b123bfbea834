import { expect, test } from 'vitest';
import { controlsOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { playedWith, toldIn } from '../support/posted-moves.ts';

const MOVE = 'A1 إلى A2 ثم أتوقف.';
const rightToLeft = (text: string) => `\u2067${text}\u2069`;

test('a move in Arabic that begins with a square is laid out right to left, wherever it is shown', async () => {
  const { playtest, scout } = await playedWith({ thinking: MOVE, text: `MOVE: ${MOVE}` });
  expect(scout.embed.description).toBe(`**MOVE: ${rightToLeft(MOVE)}**\n||${rightToLeft(MOVE)}||`);
  const [sheet] = playtest.sheets(1);
  const thread = await playtest.thread('scout');
  const copy = await until(() => toldIn(thread)[0]);
  const opened = await playtest.ana.press(scout.message, 'scout');
  for (const { embeds } of [sheet, copy, opened.message]) expect(embeds[0].description).toContain(rightToLeft(MOVE));
  expect(controlsOf(sheet).at(-1).options[0].description).toBe(rightToLeft(MOVE));
});
