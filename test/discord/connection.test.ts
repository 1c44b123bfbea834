import { setTimeout as sleep } from 'node:timers/promises';
import { SimpleShardingStrategy } from 'discord.js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, preparePlaytest } from '../support/playtest.ts';

const HOUR = 3_600_000;

function moveHostClock(ms: number) {
  const { now } = Date;
  const spy = vi.spyOn(Date, 'now').mockImplementation(() => now() + ms);
  onTestFinished(() => spy.mockRestore());
}

async function withClockOff(ms: number) {
  const playtest = await preparePlaytest();
  playtest.discord.setClock(ms);
  return (await playtest.start()).setUp();
}

function refuseAfterDrop({ gateway }) {
  gateway.handshakeFault = 503;
  gateway.drop();
  return () => gateway.recover();
}

test.each([
  ['replayed', 0, refuseAfterDrop],
  ['held up on an open socket, with the host an hour behind', HOUR, ({ gateway }) => gateway.stall()],
])('expired commands and buttons change nothing when %s', async (_, ahead, cut) => {
  const playtest = await withClockOff(ahead);
  const { discord, ana } = playtest;
  await playtest.play(1);
  const form = await ana.run('/instruct', { piece: 'scout' });
  const question = await ana.run('/game end');
  const mend = cut(discord);
  await Promise.allSettled([
    ana.run('/turn undo'),
    ana.run('/piece add', { type: 'scout', count: 4 }),
    question.press('End the game'),
    form.submit({ [Object.keys(form.fields)[0]]: 'Too late.' }),
    ana.suggestions('/piece add', 'type'),
  ]);
  mend();
  await until(() => discord.requests.filter(({ status }) => status === 404).length === 5);
  const { store } = playtest.app;
  expect(store.pieces.list(playtest.game.id).map(({ instruction }) => instruction)).toEqual(['', '']);
  expect(store.turns.latest(playtest.game.id)?.number).toBe(1);
  expect(discord.gateway.logins).toBe(1);
  expect((await ana.run('/turn undo')).text).toContain('Turn 1 is undone');
});

test('after a brief drop, what is replayed in time still counts, and the host is not troubled', async () => {
  const playtest = await playtestWithGame();
  const { discord, ben } = playtest;
  const thread = await playtest.thread('tower');
  const said = [...playtest.said];
  discord.gateway.drop();
  ben.in(thread).post('Replayed.');
  ben.post('', [PHOTO]);
  const [added, late] = await Promise.all([ben.run('/join'), ben.run('/instruct', { piece: 'tower' })]);
  expect(added.text).toContain('Ben');
  expect((await late.press('Open the form')).form.title).toBe('Instruct tower');
  await playtest.turnOver(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Replayed.');
  expect([discord.gateway.logins, discord.gateway.resumes, playtest.said]).toEqual([1, 1, said]);
});

test('a command that is delivered twice is carried out once', async () => {
  const { discord, ana, app, game } = await playtestWithGame();
  await ana.run('/piece add', { type: 'scout' });
  const events = discord.gateway.session?.events.map((each) => JSON.parse(each)) ?? [];
  discord.dispatch('INTERACTION_CREATE', events.findLast(({ t }) => t === 'INTERACTION_CREATE').d);
  await ana.run('/help');
  expect(app.store.pieces.list(game.id)).toHaveLength(3);
});

test('a gateway that refuses the first logins gets few tries, and ends with one session', async () => {
  const playtest = await preparePlaytest();
  const { gateway } = playtest.discord;
  gateway.handshakeFault = 503;
  await playtest.start();
  expect(playtest.said.join()).toContain('cannot be reached yet');
  await until(() => gateway.handshakes === 2);
  gateway.recover();
  await until(() => playtest.said.join().includes('connected as'));
  await playtest.setUp();
  expect([gateway.handshakes, gateway.logins, gateway.sockets]).toEqual([3, 1, 1]);
});

test('an outage in mid-game is told once each way, and nothing connects after a stop during one', async () => {
  const playtest = await playtestWithGame();
  const { discord, said } = playtest;
  said.length = 0;
  const mend = refuseAfterDrop(discord);
  await until(() => discord.gateway.handshakes === 4);
  mend();
  await until(() => said.length === 2);
  expect(said).toEqual([expect.stringContaining('out of reach'), expect.stringContaining('is back')]);
  refuseAfterDrop(discord);
  await until(() => discord.gateway.handshakes === 6);
  await playtest.stop();
  mend();
  await sleep(1200);
  expect([discord.gateway.handshakes, discord.gateway.sockets]).toEqual([6, 0]);
});

test('an outage that only requests show is told too', async () => {
  const playtest = await playtestWithGame();
  playtest.said.length = 0;
  playtest.discord.fault = () => ({ status: 503 });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.said.length > 0);
  playtest.discord.fault = () => undefined;
  await playtest.turnOver(1);
  expect(playtest.said).toEqual([expect.stringContaining('out of reach'), expect.stringContaining('is back')]);
});

test('a handshake that fails after the bot has hung up does no harm', async () => {
  const playtest = await playtestWithGame();
  const { gateway } = playtest.discord;
  gateway.handshakeFault = 'hang';
  gateway.drop();
  await until(() => gateway.handshakes === 2);
  await playtest.whileOff(() => gateway.recover());
  expect(await playtest.play(1)).toHaveLength(2);
  expect(gateway.sockets).toBe(1);
});

test('the login does not wait for commands that Discord holds back', async () => {
  const playtest = await preparePlaytest();
  playtest.discord.failNext('PUT', /commands$/, { status: 429, headers: { 'retry-after': '280' } });
  await playtest.start();
  expect(playtest.said.join()).toMatch(/holding back the slash commands.*connected as/);
});

test('after ten minutes of sleep in mid-turn, the turn ends, and what was posted meanwhile is picked up', async () => {
  const playtest = await playtestWithGame();
  const { discord, ana, ben } = playtest;
  const thread = await playtest.thread('tower');
  const thinking = gate();
  playtest.model.script = () => ({ during: thinking.opened });
  ana.post('', [PHOTO]);
  await until(() => playtest.status(1));
  discord.gateway.forget();
  discord.setClock(HOUR / 6);
  ben.in(thread).post('While you slept.');
  ana.post('older', [PHOTO]);
  const photo = ben.post('newer', [PHOTO]);
  moveHostClock(HOUR / 6);
  thinking.open();
  const offer = await playtest.replyTo(photo);
  expect(await playtest.turnOver(1)).toHaveLength(2);
  await ana.press(offer.message, 'Play this photo');
  await playtest.turnOver(2);
  expect(playtest.model.lastPrompt('tower')).toMatch(/newer.*While you slept|While you slept.*newer/s);
  expect([playtest.sheets(1).length, discord.gateway.sockets]).toEqual([1, 1]);
});

test('a clock that is set back holds up no post', async () => {
  const playtest = await playtestWithGame();
  playtest.discord.windowMs = 1000;
  await playtest.play(1);
  moveHostClock(-HOUR);
  await until(() => playtest.discord.gateway.logins === 2);
  expect(await playtest.play(2)).toHaveLength(2);
});

test("an instruction written while the bot was off counts, though the host's clock has been set back", async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  const ben = playtest.ben.in(thread);
  await ben.run('/instruct', { text: 'Older.' });
  await until(() => playtest.app.store.threads.get(thread.id)?.shownAt);
  await playtest.whileOff(() => {
    ben.post('Newer.');
    moveHostClock(-HOUR);
  });
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('Newer.');
});

test("with the host's clock behind, an old edit does not bring a cleared instruction back", async () => {
  const playtest = await withClockOff(HOUR);
  const ben = playtest.ben.in(await playtest.thread('tower'));
  const message = ben.post('Go left.');
  playtest.discord.editMessage(message, { content: 'Go right.' });
  // Discord's clock can be read only to the second.
  await sleep(1500);
  await ben.run('/instruct', { clear: true });
  await playtest.whileOff();
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('no instruction');
});

test('after the gateway drops for good, what was missed is read back', async () => {
  const playtest = await playtestWithGame();
  const thread = await playtest.thread('tower');
  // discord.js leaves five seconds between two logins, and goes by the host's clock.
  moveHostClock(5000);
  playtest.discord.closeGateway(4009);
  await until(() => !playtest.discord.connected);
  const advice = playtest.ben.in(thread).post('While you were out.');
  await until(() => advice.reactions);
  await playtest.play(1);
  expect(playtest.model.lastPrompt('tower')).toContain('While you were out.');
});

test.each([
  ['shards', (strategy) => delete strategy.shards],
  ['connection', (strategy) => delete strategy.shards.get(0).connection],
])('a library with no private field `%s` is logged as a bug, and not called an outage', async (_, remove) => {
  const playtest = await preparePlaytest();
  playtest.expectsErrors = true;
  const { spawn } = SimpleShardingStrategy.prototype;
  const spy = vi.spyOn(SimpleShardingStrategy.prototype, 'spawn').mockImplementation(async function (this: any, ids) {
    await spawn.call(this, ids);
    remove(this);
  });
  onTestFinished(() => spy.mockRestore());
  await playtest.start();
  expect(playtest.said.join()).toContain('because of a bug');
  expect(playtest.said.join()).not.toContain('internet');
  expect(playtest.logged.join()).toMatch(/"level":50.*TypeError.*gateway\.ts/);
});
