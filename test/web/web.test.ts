import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lanAddress } from '../../src/web/server.ts';
import { textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES, runProgram, scratch } from '../support/playtest.ts';
import { Visitor, webGame } from '../support/web.ts';

async function webOnly(env = {}) {
  const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', ...env });
  return { playtest, origin: playtest.app.localUrl, ...(await webGame(playtest.app.localUrl)) };
}

const moveIdIn = ({ html }) => /\/moves\/(\d+)\/ruling/.exec(html)?.[1];

test('a whole turn works with no Discord token and no script, and a refused form keeps its text', async () => {
  const { playtest, origin } = await webOnly();
  const host = new Visitor(origin);
  const blank = await host.post('/game', { example: 'blank', name: 'Crossing' });
  expect(blank.text).toContain('Keep this link');
  const { text } = await host.post(`${blank.path}/rules`, {
    name: 'Crossing',
    rules: '',
    rules_file: Buffer.from(RULES),
  });
  expect(text).toContain(`Read ${RULES.length} characters`);
  await host.post(`${blank.path}/types`, { name: 'scout', description: 'Quick.' });
  const refused = await host.post(`${blank.path}/types`, {
    name: 'SCOUT',
    description: 'Words </textarea> worth keeping.',
  });
  expect([refused.status, refused.text]).toEqual([
    409,
    expect.stringMatching(/Words <\/textarea> worth keeping.*already a piece type/),
  ]);

  const guest = new Visitor(origin);
  const found = await guest.post('/join', { code: ` ${blank.path.slice(6, 11).toLowerCase()} ` });
  const { path: seat, html } = await guest.post(found.path, { name: 'Zoë7' });
  expect(seat).toBe(`${found.path}/play/Zo%C3%AB7`);
  expect((await guest.sendPhoto(seat)).text).toContain('no pieces yet');
  await guest.post(`${seat}/pieces`, { type: /<option value="(\d+)"/.exec(html)?.[1] ?? '' });
  await guest.sendPhoto(seat, { note: 'Go.' });
  await until(async () => (await guest.get(seat)).text.includes('scout steps forward'));
  expect(playtest.model.lastPrompt('scout')).toContain(RULES);
  expect((await host.get(blank.path)).text).toMatch(/Whole game, 1 call [\d,]+ tokens in/);
});

test('names are letters and digits, unique in any case, and a returning phone goes back to its seat', async () => {
  const { origin, game, join } = await webOnly();
  const { visitor, seat } = await join('Kit');
  const other = new Visitor(origin);
  expect((await other.post(game, { name: 'kIT' })).text).toContain('The name Kit is taken');
  for (const name of ['two words', 'a/b', '..', '<b>'])
    expect((await other.post(game, { name })).text).toContain('only letters and digits');
  expect((await other.post(game, { name: 'a'.repeat(25) })).text).toContain('the limit is 24');
  expect((await visitor.get(game.toLowerCase())).path).toBe(seat);
  expect((await visitor.post(game, { name: 'kit' })).path).toBe(seat);
});

test('a GET of the clone page changes nothing, and its button makes the copy', async () => {
  const { playtest, origin, game } = await webOnly();
  const visitor = new Visitor(origin);
  const count = () => playtest.app.store.sql.all('SELECT id FROM games').length;
  expect([(await visitor.get(`${game}/clone`)).status, count()]).toEqual([200, 1]);
  const copy = await visitor.post(`${game}/clone`);
  expect([copy.text.includes('sprinter'), copy.path.startsWith(game), count()]).toEqual([true, false, 2]);
});

test('a photo sent twice plays once, and another during the turn can take its place', async () => {
  const { playtest, join } = await webOnly();
  const { visitor, seat } = await join('Kit');
  playtest.model.script = ({ prompt }) => !prompt.includes('better') && { during: gate().opened };
  await Promise.all([visitor.sendPhoto(seat, { upload: 'a' }), visitor.sendPhoto(seat, { upload: 'a' })]);
  const second = await visitor.sendPhoto(seat, { upload: 'b', note: 'better' });
  expect(second.text).toContain('Play this one instead');
  await visitor.post(/formaction="([^"]+)"/.exec(second.html)?.[1] ?? '');
  await until(async () => /Turn 1 .*steps forward.*better/.test((await visitor.get(seat)).text));
  expect(playtest.model.calls).toHaveLength(2);
});

test('a web game attached to a channel is one game at two tables', async () => {
  const playtest = await emptyPlaytest();
  const { manage, code, join } = await webGame(playtest.app.localUrl);
  const { visitor, seat } = await join('Kit');
  for (const link of [code, `${playtest.app.localUrl}${manage}x`])
    expect((await playtest.ana.run('/game attach', { link })).text).toContain('manage link');
  await playtest.ana.run('/game attach', { link: ` <${playtest.app.localUrl}${manage}> ` });
  await (await playtest.ben.press(await until(() => playtest.panel), 'New piece')).submit({ Type: 'bruiser' });

  await visitor.sendPhoto(seat);
  expect((await playtest.turnOver(1)).map(({ embed }) => embed.title).sort()).toEqual([
    'Kit coin · Kit',
    'bruiser 1 · Ben',
  ]);
  expect(playtest.status(1).attachments).toHaveLength(1);
  const stream = await visitor.listen(seat);
  playtest.ben.post('From Discord.', [PHOTO]);
  await until(() => /From Discord\..*All 2 pieces have moved/s.test(stream.text));
  await visitor.post(`${seat}/moves/${moveIdIn(await visitor.get(seat))}/ruling`, { kind: 'strike' });
  await until(() => playtest.move(2, 'Kit coin')?.text.includes('Struck by Kit'));
  expect(JSON.stringify(playtest.channel.messages)).not.toContain(manage.slice(-24));
});

test('a game whose channel was deleted is brought to another by its manager', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  const { code } = playtest.game;
  playtest.discord.deleteChannel(playtest.channel);
  const next = playtest.discord.addChannel('again');
  await playtest.ana.in(next).run('/game attach', { link: code });
  await until(() => next.messages.some((each) => /2 players · 2 pieces · Turn 1/.test(textOf(each))));
  await until(() => playtest.discord.threads(next).length === 2);
});

test('/healthz tells whether the database and Discord are working', async () => {
  const look = async ({ app }) => JSON.parse((await new Visitor(app.localUrl).get('/healthz')).html);
  expect(await look((await webOnly()).playtest)).toEqual({ ok: true, database: 'ok', discord: 'off' });
  const playtest = await emptyPlaytest();
  expect(await look(playtest)).toEqual({ ok: true, database: 'ok', discord: 'ok' });
  playtest.discord.closeGateway(4004);
  await expect.poll(() => look(playtest)).toEqual({ ok: false, database: 'ok', discord: 'down' });
});

test("the room's address is a real adapter's", () => {
  const ip = (address, internal = false) => [{ address, internal, family: 'IPv4' as const }];
  expect(
    lanAddress({
      lo: ip('127.0.0.1', true),
      docker0: ip('172.17.0.1'),
      eth1: ip('169.254.3.3'),
      wlan0: ip('192.168.1.5'),
    }),
  ).toBe('192.168.1.5');
});

test('with no settings at all it serves the web table, says what to set, and offers a scripted demo', async () => {
  const program = runProgram([], { PORT: '0' });
  const [, origin] = await program.says(/Web table: (\S+).*demo with scripted pieces/s);
  expect(program.stdout).toMatch(/ANTHROPIC_API_KEY.*DISCORD_TOKEN/s);
  const visitor = new Visitor(origin);
  expect((await visitor.get('/')).text).toMatch(/Try the scripted demo.*ANTHROPIC_API_KEY.*DISCORD_TOKEN/);
  const { path: seat } = await visitor.post('/demo');
  await visitor.post(`${seat}/turns`);
  const { text } = await until(() => visitor.get(seat).then((page) => page.text.includes('All 4 pieces') && page));
  expect(text.match(/Scripted, not a real model/g)).toHaveLength(4);

  // A copy of the demo is a real game, which the script never answers for.
  const copy = await visitor.post(`${seat.slice(0, 11)}/clone`);
  const real = await visitor.post(copy.path.slice(0, 11), { name: 'Kit' });
  await visitor.post(`${real.path}/pieces`, { type: /<option value="(\d+)"/.exec(real.html)?.[1] ?? '' });
  expect((await visitor.sendPhoto(real.path)).text).toContain('has not set up a model yet');
  expect([await program.stop(), program.stderr]).toEqual([0, '']);
});

test('piecemind demo opens that game, and with --once prints a turn; neither keeps anything', async () => {
  const [folder, TMPDIR] = [scratch(), scratch()];
  const once = runProgram(['demo', '--once'], { TMPDIR }, folder);
  const served = runProgram(['demo'], { PORT: '0', TMPDIR }, folder);
  const [, origin, path] = await served.says(/Open (http:[^/]*\/\/[^/]+)(\S+)/);
  expect((await new Visitor(origin).get(path)).text).toMatch(/Scripted demo.*Play a scripted turn/);
  expect([await served.stop('SIGINT'), await once.exited]).toEqual([0, 0]);
  expect(once.stdout).toMatch(/^SCRIPTED DEMO/);
  expect(once.stdout.match(/MOVE: /g)).toHaveLength(4);
  expect([...readdirSync(folder), ...readdirSync(TMPDIR)]).toEqual([]);
});

test('a form sent again under the same key is done once, and still brings its cookie', async () => {
  const { origin, game, code } = await webOnly();
  const key = { accept: 'application/json', 'idempotency-key': 'one' };
  const [lost, phone] = [new Visitor(origin), new Visitor(origin)];
  for (const visitor of [lost, phone]) expect((await visitor.post(game, { name: 'Kit' }, key)).status).toBe(200);
  expect((await phone.get(game)).path).toBe(`${game}/play/Kit`);
  expect((await phone.get('/')).text).toContain(`Your games Coin Rush · ${code}`);
  expect((await phone.post('/join', { code: origin + game })).path).toBe(`${game}/play/Kit`);
});
