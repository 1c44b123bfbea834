import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PermissionFlagsBits as Bits } from 'discord.js';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { proxyTo } from '../stand-ins/proxy.ts';
import { RateLimits } from '../stand-ins/rate-limits.ts';
import { openEngine } from '../support/engine.ts';
import { playtestWithGame, preparePlaytest, runProgram, scratch } from '../support/playtest.ts';

async function runSetup(playtest, typed: string[], folder = scratch()) {
  const { DISCORD_API_URL, ANTHROPIC_BASE_URL } = playtest.env;
  const program = runProgram(['setup'], { DISCORD_API_URL, ANTHROPIC_BASE_URL }, folder);
  program.child.stdin?.end(typed.map((line) => `${line}\n`).join(''));
  return { code: await program.exited, printed: program.stdout + program.stderr, file: join(folder, '.env') };
}

async function runDoctor(env) {
  const program = runProgram(['doctor'], env);
  return { code: await program.exited, printed: program.stdout };
}

test('setup checks the token and the key, writes a private .env, and prints the invite link', async () => {
  const playtest = await preparePlaytest();
  const { DISCORD_TOKEN, ANTHROPIC_API_KEY } = playtest.env;
  const folder = scratch();
  writeFileSync(join(folder, '.env'), '# mine\r\nPORT=4000\r\nDISCORD_TOKEN=old\r\n', { mode: 0o644 });
  const { code, printed, file } = await runSetup(
    playtest,
    ['mistyped', ` ${DISCORD_TOKEN} `, 'mistyped', `"${ANTHROPIC_API_KEY}"`],
    folder,
  );
  expect(code).toBe(0);
  expect(printed.match(/was not accepted/g)).toHaveLength(2);
  expect(printed).toContain(
    `oauth2/authorize?client_id=${playtest.discord.bot.id}&scope=bot%20applications.commands&permissions=377957239872`,
  );
  expect(printed).not.toMatch(/stand-in-|mistyped/);
  expect(readFileSync(file, 'utf8')).toBe(
    `# mine\nPORT=4000\nDISCORD_TOKEN=${DISCORD_TOKEN}\nANTHROPIC_API_KEY=${ANTHROPIC_API_KEY}\n`,
  );
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('setup never saves a token that Discord refused', async () => {
  const { printed, file } = await runSetup(await preparePlaytest(), ['mistyped']);
  expect(printed).toContain('was not accepted');
  expect(existsSync(file)).toBe(false);
});

test('doctor passes a sound setup, even while the bot runs', async () => {
  const playtest = await playtestWithGame();
  const { code, printed } = await runDoctor(playtest.env);
  expect(printed.match(/^✓ [^:]+/gm)).toEqual(
    [
      'Data folder',
      'Web table',
      'Discord token',
      'Message content intent',
      'Servers',
      'Channels in Game night',
      'anthropic/claude-sonnet-5-5',
      'anthropic/claude-sonnet-5-5, cost',
    ].map((topic) => `✓ ${topic}`),
  );
  expect([code, printed]).toEqual([0, expect.not.stringMatching(/^[!✗]|Ready to play/m)]);
  expect(printed).toContain('Piecemind is running already');
});

test('doctor names the fix for each problem', async () => {
  const playtest = await playtestWithGame();
  await playtest.stop();
  playtest.discord.application = { flags: 0, bot_public: true };
  playtest.discord.deny(playtest.channel, Bits.EmbedLinks);
  const first = await runDoctor({ ...playtest.env, ANTHROPIC_API_KEY: 'wrong' });
  expect(first.printed).toMatch(/Install Link to None.*then switch off Bot → Public Bot/);
  expect(first.code).toBe(1);
  for (const line of [
    /✗ .*Switch on Message Content Intent/,
    /! Public bot.*DISCORD_GUILDS/,
    /✗ .*#table-one lacks Embed Links/,
    /✗ .*ANTHROPIC_API_KEY/,
  ]) {
    expect(first.printed).toMatch(line);
  }
  playtest.discord.removeBot();
  const PIECEMIND_DATA_DIR = join(playtest.env.PIECEMIND_DATA_DIR, 'piecemind.db', 'data');
  const second = await runDoctor({
    ...playtest.env,
    PIECEMIND_DATA_DIR,
    PIECEMIND_MODELS: 'anthropic/typo',
    DISCORD_GUILDS: playtest.discord.guildId,
  });
  expect(second.printed).toMatch(
    /✗ Data folder.*PIECEMIND_DATA_DIR.*✗ Servers.*Invite it.*✗ anthropic\/typo.*PIECEMIND_MODELS/s,
  );
  expect(second.printed).not.toContain('Public bot');
  expect((await runDoctor({ ...playtest.env, DISCORD_TOKEN: 'wrong' })).printed).toMatch(/✗ Discord.*Reset Token/);
});

test('doctor --live plays a turn with each model, and reports each step', async () => {
  const listed = ['claude-sonnet-5-5', 'claude-haiku-4-5', 'claude-opus-5-5', 'unheard-of-9'];
  const { model, env } = await preparePlaytest({
    DISCORD_TOKEN: '',
    PIECEMIND_MODELS: listed.map((name) => `anthropic/${name}`).join(),
  });
  model.script = (call) => {
    if (call.piece === 'blue circle')
      return (
        call.round === 0 &&
        call.model !== 'unheard-of-9' && { tools: [{ name: 'roll_dice', input: { count: 1, sides: 6 } }] }
      );
    // This script really looks: it finds the reddest square of the drawn board.
    const look = async () => {
      const squares = sharp(call.images[0]).extract({ left: 124, top: 124, width: 1320, height: 880 });
      const pixels = await squares.resize(6, 4, { kernel: 'nearest' }).raw().toBuffer();
      const at = [...Array(24).keys()].find((index) => pixels[index * 3] > 180 && pixels[index * 3 + 1] < 80) ?? 0;
      const [x, y] = [234 + 220 * (at % 6), 234 + 220 * Math.floor(at / 6)];
      // The older model is shown a smaller picture. The third gives its point on a scale of 1,000.
      const point = { 'claude-haiku-4-5': [x * 0.822, y * 0.822], 'claude-opus-5-5': [x / 1.568, y / 1.128] }[
        call.model
      ] ?? [x, y];
      return `POSITION: ${'ABCDEF'[at % 6]}${4 - Math.floor(at / 6)}\nMOVE: stay\nAT_XY: ${point.map(Math.round).join(', ')}`;
    };
    return call.model === 'unheard-of-9' ? { text: 'POSITION: nowhere\nMOVE: stay' } : { later: look() };
  };
  model.limits = new RateLimits({ tokensAMinute: 60_000 });
  const program = runProgram(['doctor', '--live'], env);
  expect(await program.exited).toBe(1);
  for (const line of [
    /✓ anthropic\/claude-sonnet-5-5, live: it found the piece on [EF][34] \([\d.]+ s, about \$0\.0\d+\)/,
    /✓ anthropic\/claude-sonnet-5-5, upload: the photo was sent once.*\n✓ .* cache: [\d,]+ of .*\n✓ .* tool: it rolled 1d6.*\n✓ .* thinking: /,
    /! anthropic\/claude-haiku-4-5, cache: none/,
    /✓ anthropic\/claude-sonnet-5-5, limits: each minute, the key allows 60,000 requests, 60,000 input tokens\. A turn of 32 pieces fits/,
    /! anthropic\/claude-haiku-4-5, limits: .* may wait up to \d+ s for the limit on input tokens/,
    /! anthropic\/unheard-of-9, tool: It was told to roll a die, and did not/,
    /✓ anthropic\/claude-sonnet-5-5, pointing: asked in pixels of 1568 by 1128, it pointed inside [EF][34]/,
    /✓ anthropic\/claude-haiku-4-5, pointing: asked in pixels of 1288 by 927/,
    /! anthropic\/claude-opus-5-5, pointing: .* it gave \d+, \d+ for the piece at \d+, \d+\. It misses, or uses another scale/,
    /✗ anthropic\/unheard-of-9, live: the piece was on .*"nowhere".*\(a guess\)/,
    /! anthropic\/unheard-of-9, pointing: .*no arrows/,
  ])
    expect(program.stdout).toMatch(line);
  expect([model.calls.length, model.uploads, model.files.size]).toEqual([11, 4, 0]);
});

test('a key that is not tied to a workspace: doctor and setup say so, setup asks for the id, and calls carry it', async () => {
  const playtest = await preparePlaytest({ DISCORD_TOKEN: '' });
  const { ANTHROPIC_API_KEY } = playtest.env;
  playtest.model.workspace = 'wrkspc_1';
  expect((await runDoctor(playtest.env)).printed).toMatch(/✗ .*not tied to one workspace.*ANTHROPIC_WORKSPACE_ID/);
  const { printed, file } = await runSetup(playtest, ['', ANTHROPIC_API_KEY, 'wrkspc_2', 'wrkspc_1']);
  expect(printed).toMatch(/not tied to one workspace.*does not know that workspace.*✓ Anthropic accepts the key/s);
  expect(readFileSync(file, 'utf8')).toBe(`ANTHROPIC_API_KEY=${ANTHROPIC_API_KEY}\nANTHROPIC_WORKSPACE_ID=wrkspc_1\n`);
  const { newGame } = await openEngine({ ...playtest.model.env, ANTHROPIC_WORKSPACE_ID: 'wrkspc_1' });
  expect([(await newGame().play()).answers[0].state, playtest.model.uploads]).toEqual(['moved', 1]);
});

test('a proxy is used, but not for this machine', async () => {
  const { model, env } = await preparePlaytest({ DISCORD_TOKEN: '' });
  const { address, port, tunnels } = await proxyTo(model.url);
  // Nothing listens on this loopback address, so the stand-in can be reached there only through the proxy.
  const behind = { ...env, http_proxy: address, ANTHROPIC_BASE_URL: `http://127.0.0.2:${port}` };
  const through = await runDoctor(behind);
  expect([through.code, tunnels.splice(0)]).toEqual([0, [`127.0.0.2:${port} Basic ${btoa('kit:hush')}`]]);
  expect(through.printed).toMatch(/Proxy: calls to models/);
  expect(through.printed).not.toContain('hush');
  expect((await runDoctor({ ...env, HTTP_PROXY: address })).code).toBe(0);
  expect(tunnels).toEqual([]);
});
