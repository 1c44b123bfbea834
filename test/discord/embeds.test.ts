import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { playedWith } from '../support/posted-moves.ts';

test('Japanese stays under the byte ceiling, and a message that draws a 500 anyway goes out plain', async () => {
  const { playtest, scout } = await playedWith({ thinking: 'あ'.repeat(4096), text: 'MOVE: 進む' });
  expect(Buffer.byteLength(scout.embed.description)).toBeLessThan(8000);
  playtest.discord.fault = ({ body }) => /MOVE/.test(JSON.stringify(body.embeds)) && { status: 500 };
  await playtest.play(2);
  expect(playtest.fromBot.map((each) => textOf(each)).join('\n')).toContain('scout · Ana — MOVE: 進む');
});

test("a model's emphasis never shows as stars, in the spoiler or behind the button", async () => {
  const { playtest, scout } = await playedWith({ thinking: '**Weighing it up**\nI *could* wait.', text: 'MOVE: wait' });
  const whole = await playtest.cy.press(scout.message, 'scout');
  for (const text of [textOf(scout.message, String), whole.text])
    expect(text).toContain('Weighing it up\nI could wait.');
});

test('long output is cut after escaping, the move survives, and the whole is behind the button', async () => {
  const { playtest, scout } = await playedWith({
    thinking: `${'~'.repeat(20_000)}fin`,
    text: `MOVE: ${'m'.repeat(1025)}`,
  });
  expect(scout.text).toMatch(/MOVE: m{1025}\n.*Shortened/s);
  const whole = await playtest.cy.press(scout.message, 'scout');
  let read = whole.text;
  while (whole.buttons.includes('Next ▶')) read += (await whole.press('Next ▶')).text;
  expect(read.match(/~/g)).toHaveLength(20_000);
});

test('a name is never cut inside an emoji', async () => {
  const playtest = await playtestWithGame();
  expect(
    (await playtest.ana.run('/piece add', { type: 'scout', name: `${'a'.repeat(38)}${'🐉'.repeat(42)}` })).text,
  ).toContain('in play');
  await playtest.play(1);
  const thread = await until(() => playtest.discord.threads().find(({ name }) => name.startsWith('aaa')));
  expect(thread.name).toBe(`${'a'.repeat(38)}${'🐉'.repeat(30)}…`);
  expect(JSON.stringify(playtest.channel.messages)).not.toMatch(/\\ud83d/);
});

test('a game whose moves were compact keeps them so as its pieces are captured', async () => {
  const playtest = await playtestWithGame();
  const { ana, model } = playtest;
  model.script = () => ({ thinking: 'I weigh it. '.repeat(100) });
  await ana.run('/piece add', { type: 'scout', count: 11 });
  const longest = (moves) => Math.max(...moves.map(({ embed }) => embed.description.length));
  const first = await playtest.play(1);
  await ana.run('/piece bench', { piece: 'scout' });
  const second = await playtest.play(2);
  expect([first.length, second.length]).toEqual([13, 12]);
  expect(longest(second)).toBeLessThanOrEqual(longest(first));
});
