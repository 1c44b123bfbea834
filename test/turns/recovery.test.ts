import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionFlagsBits as Bits } from 'discord.js';
import { expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { ChannelReader } from '../support/channel.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, RULES, runProgram, scratch, watched } from '../support/playtest.ts';
import { Rig } from '../support/rig.ts';
import { Visitor, webGame } from '../support/web.ts';

const pieces = (moves) => moves.map(({ piece }) => piece).sort();
const carriesMove = ({ method, body }) => method === 'POST' && JSON.stringify(body).includes('MOVE: ');

/** Turn 1, with scout's move posted and tower still thinking. */
async function halfPlayed() {
  const playtest = await playtestWithGame();
  playtest.model.script = ({ piece, earlier }) => piece === 'tower' && earlier === 0 && { during: gate().opened };
  await playtest.ben.run('/instruct', { text: 'As it was.' });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.move(1, 'scout') && playtest.model.inFlight === 1);
  await playtest.ben.run('/instruct', { text: 'Changed since.' });
  return playtest;
}

async function webSeat(playtest) {
  const visitor = new Visitor(playtest.app.localUrl);
  const link = /\/game\/\w+\/play\/\S+seat=\w+/.exec((await playtest.ben.run('/game link')).text)?.[0] ?? '';
  return { visitor, seat: (await visitor.get(link)).path };
}

test('after a restart, only the unanswered piece is asked again, from the snapshot', async () => {
  const playtest = await halfPlayed();
  await playtest.whileOff();
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  expect(pieces(playtest.model.calls)).toEqual(['scout', 'tower', 'tower']);
  expect(playtest.model.lastPrompt('tower')).toContain('As it was.');
});

test('a turn that is over ten minutes old is marked interrupted, and offers Retry', async () => {
  const playtest = await halfPlayed();
  playtest.app.store.sql.run('UPDATE moves SET asked_at = asked_at - 601000');
  await playtest.whileOff();
  await playtest.turnOver(1);
  expect(textOf(playtest.status(1))).toMatch(/Interrupted after 1 of 2.*No move from: tower/s);
  expect(playtest.model.calls).toHaveLength(2);
  await playtest.ben.press(playtest.status(1), 'Retry');
  await until(() => playtest.move(1, 'tower'));
});

test('a post that was never confirmed is found again behind a long chat, though its nonce is forgotten', async () => {
  const playtest = await playtestWithGame();
  playtest.discord.fault = (request) => carriesMove(request) && { lose: 'hang' };
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.moves(1).length > 0);
  await playtest.whileOff(() => {
    playtest.discord.fault = () => undefined;
    playtest.discord.nonces.clear();
    for (let count = 0; count < 250; count++) playtest.cy.post('Is it broken?');
  });
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
});

test('a repeated gateway event plays no second turn, even after a restart', async () => {
  const playtest = await playtestWithGame();
  const photo = playtest.ana.post('', [PHOTO]);
  playtest.discord.announce('MESSAGE_CREATE', photo);
  await playtest.turnOver(1);
  await playtest.whileOff();
  playtest.discord.announce('MESSAGE_CREATE', photo);
  await playtest.play(2, 'the next photo');
  expect(playtest.model.calls.map(({ prompt }) => prompt.includes('the next photo'))).toEqual([
    false,
    false,
    true,
    true,
  ]);
  expect(playtest.fromBot.filter(({ message_reference }) => message_reference)).toEqual([]);
});

test('two photos at the same instant, one from each table, start one turn', async () => {
  const playtest = await playtestWithGame();
  const { visitor, seat } = await webSeat(playtest);
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  const { text } = await visitor.sendPhoto(seat);
  await until(
    () =>
      text.includes('Play this one instead') ||
      playtest.fromBot.some((each) => labelsOf(each).includes('Play this one instead')),
  );
  slow.open();
  await playtest.turnOver(1);
  expect([playtest.model.calls.length, playtest.app.store.turns.list(playtest.game.id).length]).toEqual([2, 1]);
});

test.each([
  [
    'Discord is down',
    (playtest, broken) =>
      Object.assign(playtest.discord, {
        fault: ({ path }) => broken && path.includes(playtest.channel.id) && { status: 503 },
      }),
  ],
  [
    'Send Messages is taken away',
    (playtest, broken) => playtest.discord.deny(playtest.channel, broken ? Bits.SendMessages : 0n),
  ],
])('while %s the turn finishes on the web, other channels go on, and the channel then catches up', async (_, set) => {
  const playtest = await playtestWithGame();
  const { visitor, seat } = await webSeat(playtest);
  const other = new ChannelReader(playtest.discord.addChannel('table-two'));
  const cy = playtest.cy.in(other.channel);
  await cy.run('/clone', { code: playtest.game.code });
  await cy.run('/join');
  await cy.run('/piece add', { type: 'scout' });

  set(playtest, true);
  for (const turn of [1, 2]) {
    await visitor.sendPhoto(seat);
    await until(async () => new RegExp(`Turn ${turn} .*All 2 pieces have moved`).test((await visitor.get(seat)).text));
  }
  cy.post('', [PHOTO]);
  await until(() => other.move(1, 'scout'));
  expect(playtest.moves(1)).toEqual([]);
  set(playtest, false);
  await playtest.turnOver(2);
  const told = playtest.fromBot.slice(1).flatMap((each) => textOf(each).match(/(?<=Turn )\d/g) ?? []);
  expect(told.join('')).toBe('11112222');
});

test.each([
  [
    'Embed Links is taken away',
    (playtest) => playtest.discord.deny(playtest.channel, Bits.EmbedLinks),
    /scout · Ana — MOVE: scout steps forward/,
  ],
  [
    'embeds are rejected',
    (playtest) =>
      Object.assign(playtest.discord, { fault: ({ body }) => body.embeds?.length && { status: 400, code: 50035 } }),
    /scout · Ana — MOVE: scout/,
  ],
  [
    'AutoMod blocks the words',
    (playtest) =>
      Object.assign(playtest.discord, { fault: (each) => carriesMove(each) && { status: 400, code: 200000 } }),
    /would not show this part of turn 1/,
  ],
])('when %s, the channel gets a plainer version with its buttons', async (_, spoil, shown) => {
  const playtest = await playtestWithGame();
  spoil(playtest);
  await playtest.play(1);
  const plain = playtest.fromBot.find((each) => shown.test(textOf(each)));
  expect((await playtest.cy.press(plain, labelsOf(plain)[0])).text).toMatch(
    /MOVE: \w+ steps forward.*Thinking: Scripted/s,
  );
  expect(textOf(plain)).not.toContain('Scripted thinking');
});

test('after the gateway drops for good, what was missed is read back', async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  playtest.discord.closeGateway(4009);
  await until(() => !playtest.discord.connected);
  const advice = playtest.ben.in(thread).post('While you were out.');
  await until(() => advice.reactions);
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('While you were out.');
});

test('a full disk gives a clear error, loses no answer that was paid for, and leaves the database sound', async () => {
  const playtest = await playtestWithGame();
  playtest.expectsErrors = true;
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened, thinking: 'Many pages of thought. '.repeat(3000) });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.model.inFlight === 2 && playtest.status(1));
  const { connection } = playtest.app.store.sql;
  connection.pragma(`max_page_count = ${connection.pragma('page_count', { simple: true })}`);
  slow.open();
  await until(() => playtest.logged.join().includes('disk is full'));
  const rules_file = { name: 'r.txt', bytes: Buffer.from(RULES.repeat(1000)) };
  expect((await playtest.ana.run('/game edit', { rules_file })).text).toMatch(/disk is full.*Free some space/);
  expect((await new Visitor(playtest.app.localUrl).get('/healthz')).status).toBe(503);
  connection.pragma('max_page_count = 1000000');
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  expect([playtest.model.calls.length, connection.pragma('integrity_check', { simple: true })]).toEqual([2, 'ok']);
});

test.each(['SIGINT', 'SIGTERM'] as const)(
  '%s stops it cleanly in mid-turn, with Discord hanging, and the turn goes on later',
  async (signal) => {
    const rig = watched(await Rig.open());
    await rig.start();
    const { table, player } = await rig.newGame(2);
    rig.model.script = ({ piece, earlier }) => piece === 'ant 2' && earlier === 0 && { during: gate().opened };
    rig.discord.fault = (request) => carriesMove(request) && { lose: 'hang' };
    await new Visitor(rig.origin).listen(
      `/game/${/Code (\w+)/.exec(textOf(await until(() => table.panel)))?.[1]}/board`,
    );
    player.post('', [PHOTO]);
    await until(() => table.move(1, 'ant 1'));
    expect([await rig.stop(signal), rig.bot.stderr]).toEqual([0, '']);
    // SQLite removes its log only when it is closed in good order.
    expect(statSync(join(rig.folder, 'data', 'piecemind.db-wal'), { throwIfNoEntry: false })).toBeUndefined();
    rig.discord.fault = () => undefined;
    await rig.start();
    await until(() => table.move(1, 'ant 2'));
    expect(pieces(table.moves(1))).toEqual(['ant 1', 'ant 2']);
  },
);

test('a second process on the same data folder, or the same port, is refused in one sentence', async () => {
  const playtest = await playtestWithGame();
  const [sameFolder, samePort] = [runProgram([], playtest.env), runProgram([], { PORT: playtest.env.PORT })];
  expect([await sameFolder.exited, sameFolder.stderr]).toEqual([
    1,
    expect.stringMatching(/^Another Piecemind is already using .*\.\n$/),
  ]);
  expect([await samePort.exited, samePort.stderr]).toEqual([
    1,
    expect.stringMatching(/^Port \d+ is in use.*PORT.*\.\n$/),
  ]);
  expect(await playtest.play(1)).toHaveLength(2);
});

test('a backup taken in mid-turn is private, is never written over, and restores to a game that plays on', async () => {
  const playtest = await halfPlayed();
  const file = join(scratch(), 'friday.db');
  expect(await runProgram(['backup', file], playtest.env).exited).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const again = runProgram(['backup', file], playtest.env);
  expect([await again.exited, again.stderr]).toEqual([1, expect.stringContaining('is there already')]);
  await playtest.whileOff(() => {
    playtest.env.PIECEMIND_DATA_DIR = scratch();
    copyFileSync(file, join(playtest.env.PIECEMIND_DATA_DIR, 'piecemind.db'));
  });
  expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  await playtest.play(2);
  expect(playtest.model.lastPrompt('tower')).toContain('Changed since.');
});

test('a spell of 500s leaves no message plainer than it was', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  const form = await (await playtest.ben.press(playtest.move(1, 'scout')?.message, 'scout')).press('Ruling');
  playtest.discord.failNext('PATCH', /^\/channels/, { status: 500 }, 12);
  await form.submit({ Ruling: 'Strike the move' });
  await until(() => playtest.move(1, 'scout')?.text.includes('Struck by Ben'));
  expect(playtest.move(1, 'scout')?.message.content).toBe('');
});

test('a long wait on editing the old panel holds up no move', async () => {
  const playtest = await playtestWithGame();
  const { id } = playtest.panel;
  playtest.discord.fault = ({ path }) =>
    path.endsWith(id) && { status: 429, code: 30046, headers: { 'retry-after': '600' } };
  await playtest.cy.run('/join');
  await until(() => playtest.discord.requests.some(({ status }) => status === 429));
  expect(await playtest.play(1)).toHaveLength(2);
});

test("one channel's stalled downloads hold up no other game's photo", async () => {
  const playtest = await playtestWithGame();
  const { visitor, seat } = await (await webGame(playtest.app.localUrl)).join('Kit');
  playtest.model.script = ({ piece }) => piece === 'tower' && { during: gate().opened };
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.status(1));
  playtest.discord.downloadGate = gate().opened;
  for (let count = 0; count < 7; count++) playtest.ben.post('', [PHOTO]);
  await playtest.ben.run('/help');
  void visitor.sendPhoto(seat).catch(() => {});
  await until(() => playtest.model.callsOf('Kit coin').length === 1, 15_000);
});
