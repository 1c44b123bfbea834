// Faults that other Discord bots have shipped, each with the input that brought it on.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { rendered, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { cornersOf, HEIC, PHOTO, quarters, UPRIGHT } from '../support/photos.ts';
import { playtestWithGame, preparePlaytest, RULES } from '../support/playtest.ts';

async function playedWith(plan) {
  const playtest = await playtestWithGame();
  playtest.model.script = () => plan;
  await playtest.play(1);
  return { playtest, scout: playtest.move(1, 'scout') as any };
}

test('R1: a PNG that Discord labels as WebP is read by its bytes', async () => {
  const playtest = await playtestWithGame();
  playtest.ana.post('', [{ name: 'image.webp', content_type: 'image/webp', bytes: await quarters().png().toBuffer() }]);
  await playtest.turnOver(1);
  expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
});

test('R2: an HTML file with a picture-like name starts no call', async () => {
  const playtest = await playtestWithGame();
  playtest.ana.post('html', [{ name: 'Image_2_1.html', bytes: Buffer.from('<html><body>A page</body></html>') }]);
  await playtest.play(1, 'photo');
  expect(playtest.model.calls.map(({ prompt }) => /<note>\n(.*)/.exec(prompt)?.[1])).toEqual(['photo', 'photo']);
});

test('R3: a photo with no caption plays, with no empty text part', async () => {
  const { playtest, scout } = await playedWith({});
  expect(scout.text).toContain('MOVE:');
  expect(playtest.model.calls[0].body.messages[0].content.map(({ text }) => text)).not.toContain('');
});

test('R4: a forwarded photo plays', async () => {
  const playtest = await playtestWithGame();
  playtest.ben.forward([PHOTO]);
  expect(await playtest.turnOver(1)).toHaveLength(2);
});

test('R5: a second photo is fetched at once, so it outlives its address; one that is gone is reported', async () => {
  const playtest = await playtestWithGame();
  playtest.model.script = ({ prompt }) => !prompt.includes('second') && { during: gate().opened };
  playtest.ana.post('', [PHOTO]);
  const offer = await playtest.replyTo(playtest.ben.post('second', [PHOTO]));
  const lost = playtest.ben.post('third', [PHOTO]);
  playtest.discord.files.clear();
  expect((await playtest.replyTo(lost)).text).toContain('could not be downloaded');
  await playtest.ben.press(offer.message, 'Play this one instead');
  await until(() => playtest.moves(1).length === 2);
});

test('R6: Japanese stays under the byte ceiling, and a message that draws a 500 anyway goes out plain', async () => {
  const { playtest, scout } = await playedWith({ thinking: 'あ'.repeat(4096), text: 'MOVE: 進む' });
  expect(Buffer.byteLength(scout.embed.description)).toBeLessThan(8000);
  playtest.discord.fault = ({ body }) => /MOVE/.test(JSON.stringify(body.embeds)) && { status: 500 };
  await playtest.play(2);
  expect(playtest.fromBot.map((each) => textOf(each)).join('\n')).toContain('scout · Ana — MOVE: 進む');
});

test('R7: pipes in the thinking do not end the spoiler', async () => {
  const { scout } = await playedWith({ thinking: 'a || secret ||| secret |', text: 'MOVE: wait' });
  expect(rendered(scout.embed.description)).toBe('MOVE: wait\n[spoiler]');
});

test('R8: no code fence is left inside a spoiler', async () => {
  const { scout } = await playedWith({ thinking: '```js\nlet a\n```', text: 'MOVE: wait' });
  expect(scout.embed.description).not.toContain('``');
  expect(rendered(scout.embed.description, (inner) => inner)).toContain('```js\nlet a\n```');
});

test('R9: long output is cut after escaping, the move survives, and the whole is behind the button', async () => {
  const { playtest, scout } = await playedWith({
    thinking: `${'*'.repeat(20_000)}fin`,
    text: `MOVE: ${'m'.repeat(1025)}`,
  });
  expect(scout.text).toMatch(/MOVE: m{1025}\n.*Shortened/s);
  const whole = await playtest.cy.press(scout.message, 'scout');
  let read = whole.text;
  while (whole.buttons.includes('Next ▶')) read += (await whole.press('Next ▶')).text;
  expect(read.match(/\*/g)).toHaveLength(20_000);
});

test('R10: nothing that is sent or edited can ping', async () => {
  const { playtest, scout } = await playedWith({ text: 'MOVE: wake @everyone' });
  await (await (await playtest.ben.press(scout.message, 'scout')).press('Ruling')).submit({
    'What really happened?': '@here',
  });
  await until(() => playtest.move(1, 'scout')?.text.includes('@here'));
  const writes = playtest.discord.requests.filter(
    ({ path, method }) => method !== 'GET' && /messages(\/\d+)?$/.test(path),
  );
  expect(new Set(writes.map(({ method, body }) => `${method} [${body.allowed_mentions.parse}]`))).toEqual(
    new Set(['POST []', 'PATCH []']),
  );
});

test('R11: a post whose answer is lost appears once, and no two messages share a nonce', async () => {
  const playtest = await playtestWithGame();
  let lost = 0;
  playtest.discord.fault = ({ method, body }) =>
    method === 'POST' && /MOVE/.test(JSON.stringify(body)) && lost++ === 0 && { lose: 'reset' };
  expect((await playtest.play(1)).map(({ piece }) => piece).sort()).toEqual(['scout', 'tower']);
  expect(lost).toBeGreaterThan(0);
  await playtest.replyTo(playtest.cy.post('', [PHOTO]));
  const posts = playtest.discord.requests.filter(
    ({ method, path }) => method === 'POST' && path === `/channels/${playtest.channel.id}/messages`,
  );
  expect(posts.every(({ body }) => body.enforce_nonce)).toBe(true);
  expect(new Set(posts.map(({ body }) => body.nonce)).size).toBe(playtest.fromBot.length);
});

test('R12: a name is never cut inside an emoji', async () => {
  const playtest = await playtestWithGame();
  expect(
    (await playtest.ana.run('/piece add', { type: 'scout', name: `${'a'.repeat(38)}${'🐉'.repeat(42)}` })).text,
  ).toContain('in play');
  await playtest.play(1);
  const thread = await until(() => playtest.discord.threads().find(({ name }) => name.startsWith('aaa')));
  expect(thread.name).toBe(`${'a'.repeat(38)}${'🐉'.repeat(30)}…`);
  expect(JSON.stringify(playtest.channel.messages)).not.toMatch(/\\ud83d/);
});

test('R13: system messages are neither instructions nor photos', async () => {
  const playtest = await playtestWithGame();
  const ben = playtest.ben.in(await playtest.thread('tower'));
  ben.post('A reply counts.', [], { type: 19 });
  ben.post('A new thread name', [], { type: 4 });
  playtest.ben.post('system', [PHOTO], { type: 18 });
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('A reply counts.');
  expect(playtest.model.lastPrompt('tower')).not.toMatch(/thread name|system/);
});

test('R14: when the tenth thread is held for 280 s, pieces play, the wait is shown, and threads follow once each', async () => {
  const playtest = await playtestWithGame();
  const { discord } = playtest;
  const held = (seconds) => ({ status: 429, headers: { 'retry-after': seconds, 'x-ratelimit-scope': 'shared' } });
  discord.fault = ({ path }) => /threads$/.test(path) && discord.threads().length === 9 && held('280');
  await playtest.ben.run('/piece add', { type: 'scout', name: 'ant', count: 10 });
  await until(() =>
    playtest.fromBot.some((each) => /Ben: no thread yet for ant 8, ant 9, ant 10.*up to 5 minutes/.test(textOf(each))),
  );
  expect(await playtest.play(1)).toHaveLength(12);
  expect(discord.requests.filter(({ status }) => status === 429)).toHaveLength(1);
  await playtest.whileOff(() => discord.failNext('POST', /threads$/, held('1')));
  await playtest.thread('ant 10');
  expect(new Set(discord.threads().map(({ name }) => name)).size).toBe(12);
  expect(discord.threads()).toHaveLength(12);
});

test('R15: a raw HEIC with no type or size is converted', async () => {
  const playtest = await playtestWithGame();
  playtest.ana.post('', [HEIC]);
  await playtest.turnOver(1);
  expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
});

test.each([
  ['the flags say so', (discord) => Object.assign(discord.application, { flags: 0 })],
  ['the gateway closes with 4014', (discord) => Object.assign(discord, { refusesIntent: true })],
])('R16: with the intent off (%s), the switch is named and commands still play', async (_, switchOff) => {
  const playtest = await preparePlaytest();
  switchOff(playtest.discord);
  await (await playtest.start()).setUp();
  expect(playtest.said.join()).toContain('Switch on Message Content Intent');
  const thread = await playtest.thread('tower');
  playtest.ben.in(thread).post('Unheard.');
  await until(() => textOf(thread.messages.at(-1)).includes('that changed nothing'));
  await playtest.ben.run('/instruct', { text: 'Heard.' });
  await playtest.ben.run('/turn play', { photo: PHOTO });
  expect(await playtest.turnOver(1)).toHaveLength(2);
  expect(playtest.model.lastPrompt('tower')).toContain('Heard.');
  await until(() => textOf(playtest.panel).includes('/turn play'));
});

test('R17: the "limited" flag means that the intent is on', async () => {
  const playtest = await preparePlaytest();
  playtest.discord.application.flags = 565248;
  await (await playtest.start()).setUp();
  expect(playtest.said.join()).not.toContain('Intent');
  expect(await playtest.play(1)).toHaveLength(2);
});

test('R18: a thread that was archived at the restart is still heard', async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  await playtest.whileOff(() => playtest.discord.updateThread(thread, { archived: true }));
  playtest.ben.in(thread).post('Wake up.');
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Wake up.');
});

test('R19: a model with an unfamiliar name gets the photo, and one that cannot see is reported', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_MODELS: 'anthropic/unheard-of-9,anthropic/text-only-1' });
  await playtest.ana.run('/piecetype edit', { type: 'tower', model: 'text-only-1' });
  await playtest.play(1);
  expect(playtest.model.calls.map(({ model, images }) => [model, images.length])).toEqual([['unheard-of-9', 1]]);
  expect(playtest.move(1, 'tower')?.text).toContain('text-only-1 cannot see images');
});

test('R20: slow work comes after the acknowledgement', async () => {
  const playtest = await playtestWithGame();
  playtest.discord.downloadGate = sleep(3300);
  const rules_file = { name: 'rules.txt', bytes: Buffer.from(RULES) };
  const answers = await Promise.all([
    playtest.ben.run('/turn play', { photo: PHOTO }),
    playtest.ana.run('/game edit', { rules_file }),
    playtest.cy.in(playtest.discord.addChannel('two')).run('/newgame', { rules_file }),
  ]);
  expect(answers.map(({ text }) => text).join()).toMatch(/thinking.*Read.*Saved.*is ready/s);
});
