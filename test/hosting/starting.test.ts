import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { proxyTo } from '../stand-ins/proxy.ts';
import { Program } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { preparePlaytest, runProgram, scratch } from '../support/playtest.ts';

function runScript(name: string, args: string[], env = {}) {
  const script = fileURLToPath(new URL(`../../scripts/${name}`, import.meta.url));
  const tsx = fileURLToPath(new URL('../../node_modules/tsx/dist/cli.mjs', import.meta.url));
  return new Program(args, env, scratch(), [tsx, script]);
}

test('a wrong token ends in one sentence', async () => {
  const playtest = await preparePlaytest();
  const program = runProgram([], { ...playtest.env, DISCORD_TOKEN: 'not-the-token' });
  expect(await program.exited).toBe(1);
  expect(program.stderr).toMatch(/^Discord did not accept DISCORD_TOKEN: .*Reset Token.*\.\n$/);
});

test('with no model key, the table is told what to set', async () => {
  const playtest = await (await (await preparePlaytest({ ANTHROPIC_API_KEY: '' })).start()).setUp();
  expect((await playtest.replyTo(playtest.ana.post('', [PHOTO]))).text).toContain('Set ANTHROPIC_API_KEY');
});

test('the commands can be registered without starting the bot, and through a proxy', async () => {
  const { discord } = await preparePlaytest();
  const { address } = await proxyTo(discord.env.DISCORD_API_URL);
  // Nothing listens on this loopback address.
  const DISCORD_API_URL = discord.env.DISCORD_API_URL.replace('127.0.0.1', '127.0.0.2');
  expect(await runScript('register.ts', [], { ...discord.env, DISCORD_API_URL, HTTP_PROXY: address }).exited).toBe(0);
  expect(discord.commands.map(({ name }) => name).join(' ')).toBe(
    'newgame clone join piecetype side piece instruct turn game help Play this photo',
  );
});

test('the rehearsal plays a photo through the built bot, and says that it is scripted', async () => {
  const photo = join(scratch(), 'board.jpg');
  writeFileSync(photo, PHOTO.bytes);
  const rehearsal = runScript('rehearse.ts', [photo]);
  expect(await rehearsal.exited).toBe(0);
  expect(rehearsal.stdout).toMatch(/^SCRIPTED REHEARSAL/);
  expect(rehearsal.stdout.match(/MOVE: /g)).toHaveLength(3);
});
