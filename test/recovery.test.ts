import { copyFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionFlagsBits as Bits } from 'discord.js';
import { expect, test } from 'vitest';
import { labelsOf, textOf } from './stand-ins/discord/reading.ts';
import { gate, until } from './support/basics.ts';
import { ChannelReader } from './support/channel.ts';
import { gameNight, RULES, runProgram, scratch, watched } from './support/night.ts';
import { PHOTO } from './support/photos.ts';
import { Rig } from './support/rig.ts';
import { Visitor, webGame } from './support/web.ts';

const pieces = (moves) => moves.map(({ piece }) => piece).sort();
const carriesMove = ({ method, body }) => method === 'POST' && JSON.stringify(body).includes('MOVE: ');

/** Turn 1, with scout's move posted and tower still thinking. */
async function halfPlayed() {
  const night = await gameNight();
  night.model.script = ({ piece, earlier }) => piece === 'tower' && earlier === 0 && { during: gate().opened };
  await night.ben.run('/instruct', { text: 'As it was.' });
  night.ana.post('', [PHOTO]);
  await until(() => night.move(1, 'scout') && night.model.inFlight === 1);
  await night.ben.run('/instruct', { text: 'Changed since.' });
  return night;
}

async function webSeat(night) {
  const visitor = new Visitor(night.app.localUrl);
  const link = /\/game\/\w+\/play\/\S+seat=\w+/.exec((await night.ben.run('/game link')).text)?.[0] ?? '';
  return { visitor, seat: (await visitor.get(link)).path };
}

test('after a restart, only the unanswered piece is asked again, from the snapshot', async () => {
  const night = await halfPlayed();
  await night.whileOff();
  expect(pieces(await night.turnOver(1))).toEqual(['scout', 'tower']);
  expect(pieces(night.model.calls)).toEqual(['scout', 'tower', 'tower']);
  expect(night.model.lastPrompt('tower')).toContain('As it was.');
});

test('a turn that is over ten minutes old is marked interrupted, and offers Retry', async () => {
  const night = await halfPlayed();
  night.app.store.sql.run('UPDATE moves SET asked_at = asked_at - 601000');
  await night.whileOff();
  await night.turnOver(1);
  expect(textOf(night.status(1))).toMatch(/Interrupted after 1 of 2.*No move from: tower/s);
  expect(night.model.calls).toHaveLength(2);
  await night.ben.press(night.status(1), 'Retry');
  await until(() => night.move(1, 'tower'));
});

test('a post that was never confirmed is found again behind a long chat, though its nonce is forgotten', async () => {
  const night = await gameNight();
  night.discord.fault = (request) => carriesMove(request) && { lose: 'hang' };
  night.ana.post('', [PHOTO]);
  await until(() => night.moves(1).length > 0);
  await night.whileOff(() => {
    night.discord.fault = () => undefined;
    night.discord.nonces.clear();
    for (let count = 0; count < 250; count++) night.cy.post('Is it broken?');
  });
  expect(pieces(await night.turnOver(1))).toEqual(['scout', 'tower']);
});

test('a repeated gateway event plays no second turn, even after a restart', async () => {
  const night = await gameNight();
  const photo = night.ana.post('', [PHOTO]);
  night.discord.announce('MESSAGE_CREATE', photo);
  await night.turnOver(1);
  await night.whileOff();
  night.discord.announce('MESSAGE_CREATE', photo);
  await night.play(2, 'the next photo');
  expect(night.model.calls.map(({ prompt }) => prompt.includes('the next photo'))).toEqual([false, false, true, true]);
  expect(night.fromBot.filter(({ message_reference }) => message_reference)).toEqual([]);
});

test('two photos at the same instant, one from each table, start one turn', async () => {
  const night = await gameNight();
  const { visitor, seat } = await webSeat(night);
  const slow = gate();
  night.model.script = () => ({ during: slow.opened });
  night.ana.post('', [PHOTO]);
  const { text } = await visitor.sendPhoto(seat);
  await until(
    () =>
      text.includes('Play this one instead') ||
      night.fromBot.some((each) => labelsOf(each).includes('Play this one instead')),
  );
  slow.open();
  await night.turnOver(1);
  expect([night.model.calls.length, night.app.store.turns.list(night.game.id).length]).toEqual([2, 1]);
});

test.each([
  [
    'Discord is down',
    (night, broken) =>
      Object.assign(night.discord, {
        fault: ({ path }) => broken && path.includes(night.channel.id) && { status: 503 },
      }),
  ],
  [
    'Send Messages is taken away',
    (night, broken) => night.discord.deny(night.channel, broken ? Bits.SendMessages : 0n),
  ],
])('while %s the turn finishes on the web, other channels go on, and the channel then catches up', async (_, set) => {
  const night = await gameNight();
  const { visitor, seat } = await webSeat(night);
  const other = new ChannelReader(night.discord.addChannel('table-two'));
  const cy = night.cy.in(other.channel);
  await cy.run('/clone', { code: night.game.code });
  await cy.run('/join');
  await cy.run('/piece add', { type: 'scout' });

  set(night, true);
  for (const turn of [1, 2]) {
    await visitor.sendPhoto(seat);
    await until(async () => new RegExp(`Turn ${turn} .*All 2 pieces have moved`).test((await visitor.get(seat)).text));
  }
  cy.post('', [PHOTO]);
  await until(() => other.move(1, 'scout'));
  expect(night.moves(1)).toEqual([]);
  set(night, false);
  await night.turnOver(2);
  const told = night.fromBot.slice(1).flatMap((each) => textOf(each).match(/(?<=Turn )\d/g) ?? []);
  expect(told.join('')).toBe('111222');
});

test.each([
  [
    'Embed Links is taken away',
    (night) => night.discord.deny(night.channel, Bits.EmbedLinks),
    /scout · Ana — MOVE: scout steps forward/,
  ],
  [
    'embeds are rejected',
    (night) =>
      Object.assign(night.discord, { fault: ({ body }) => body.embeds?.length && { status: 400, code: 50035 } }),
    /scout · Ana — MOVE: scout/,
  ],
  [
    'AutoMod blocks the words',
    (night) => Object.assign(night.discord, { fault: (each) => carriesMove(each) && { status: 400, code: 200000 } }),
    /would not show this part of turn 1/,
  ],
])('when %s, the channel gets a plainer version with its buttons', async (_, spoil, shown) => {
  const night = await gameNight();
  spoil(night);
  await night.play(1);
  const plain = night.fromBot.find((each) => shown.test(textOf(each)));
  expect((await night.cy.press(plain, labelsOf(plain)[0])).text).toMatch(
    /MOVE: \w+ steps forward.*Thinking: Scripted/s,
  );
  expect(textOf(plain)).not.toContain('Scripted thinking');
});

test('after the gateway drops for good, what was missed is read back', async () => {
  const night = await gameNight();
  const thread = await night.thread('tower');
  night.discord.closeGateway(4009);
  await until(() => !night.discord.connected);
  const advice = night.ben.in(thread).post('While you were out.');
  await until(() => advice.reactions);
  await night.play(1);
  expect(night.model.lastPrompt('tower')).toContain('While you were out.');
});

test('a full disk gives a clear error, loses no answer that was paid for, and leaves the database sound', async () => {
  const night = await gameNight();
  night.expectsErrors = true;
  const slow = gate();
  night.model.script = () => ({ during: slow.opened, thinking: 'Many pages of thought. '.repeat(3000) });
  night.ana.post('', [PHOTO]);
  await until(() => night.model.inFlight === 2 && night.status(1));
  const { connection } = night.app.store.sql;
  connection.pragma(`max_page_count = ${connection.pragma('page_count', { simple: true })}`);
  slow.open();
  await until(() => night.logged.join().includes('disk is full'));
  const rules_file = { name: 'r.txt', bytes: Buffer.from(RULES.repeat(1000)) };
  expect((await night.ana.run('/game edit', { rules_file })).text).toMatch(/disk is full.*Free some space/);
  expect((await new Visitor(night.app.localUrl).get('/healthz')).status).toBe(503);
  connection.pragma('max_page_count = 1000000');
  expect(pieces(await night.turnOver(1))).toEqual(['scout', 'tower']);
  expect([night.model.calls.length, connection.pragma('integrity_check', { simple: true })]).toEqual([2, 'ok']);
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
  const night = await gameNight();
  const [sameFolder, samePort] = [runProgram([], night.env), runProgram([], { PORT: night.env.PORT })];
  expect([await sameFolder.exited, sameFolder.stderr]).toEqual([
    1,
    expect.stringMatching(/^Another Piecemind is already using .*\.\n$/),
  ]);
  expect([await samePort.exited, samePort.stderr]).toEqual([
    1,
    expect.stringMatching(/^Port \d+ is in use.*PORT.*\.\n$/),
  ]);
  expect(await night.play(1)).toHaveLength(2);
});

test('a backup taken in mid-turn is private, is never written over, and restores to a game that plays on', async () => {
  const night = await halfPlayed();
  const file = join(scratch(), 'friday.db');
  expect(await runProgram(['backup', file], night.env).exited).toBe(0);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const again = runProgram(['backup', file], night.env);
  expect([await again.exited, again.stderr]).toEqual([1, expect.stringContaining('is there already')]);
  await night.whileOff(() => {
    night.env.PIECEMIND_DATA_DIR = scratch();
    copyFileSync(file, join(night.env.PIECEMIND_DATA_DIR, 'piecemind.db'));
  });
  expect(pieces(await night.turnOver(1))).toEqual(['scout', 'tower']);
  await night.play(2);
  expect(night.model.lastPrompt('tower')).toContain('Changed since.');
});

test('a spell of 500s leaves no message plainer than it was', async () => {
  const night = await gameNight();
  await night.play(1);
  const form = await (await night.ben.press(night.move(1, 'scout')?.message, 'scout')).press('Ruling');
  night.discord.failNext('PATCH', /^\/channels/, { status: 500 }, 12);
  await form.submit({ Ruling: 'Strike the move' });
  await until(() => night.move(1, 'scout')?.text.includes('Struck by Ben'));
  expect(night.move(1, 'scout')?.message.content).toBe('');
});

test('a long wait on editing the old panel holds up no move', async () => {
  const night = await gameNight();
  const { id } = night.panel;
  night.discord.fault = ({ path }) =>
    path.endsWith(id) && { status: 429, code: 30046, headers: { 'retry-after': '600' } };
  await night.cy.run('/join');
  await until(() => night.discord.requests.some(({ status }) => status === 429));
  expect(await night.play(1)).toHaveLength(2);
});

test("one channel's stalled downloads hold up no other game's photo", async () => {
  const night = await gameNight();
  const { visitor, seat } = await (await webGame(night.app.localUrl)).join('Kit');
  night.model.script = ({ piece }) => piece === 'tower' && { during: gate().opened };
  night.ana.post('', [PHOTO]);
  await until(() => night.status(1));
  night.discord.downloadGate = gate().opened;
  for (let count = 0; count < 7; count++) night.ben.post('', [PHOTO]);
  await night.ben.run('/help');
  void visitor.sendPhoto(seat).catch(() => {});
  await until(() => night.model.callsOf('Kit coin').length === 1, 15_000);
});
