import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { preparePlaytest, runProgram, scratch } from '../support/playtest.ts';
import { Visitor, webGame } from '../support/web.ts';

function folderWith(files: Record<string, string | Buffer>) {
  const folder = scratch();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

test('a password that starts with # guards the table; start-up says so, and names a line that it cannot use', async () => {
  const folder = folderWith({ '.env': 'PORT: 0\nPIECEMIND_HOST_PASSWORD=#1boardgamer\nPIECEMIND_DAILY_BUDGET=2\n' });
  const host = runProgram([], {}, folder);
  const [, origin] = await host.says(/Web table: (\S+).*Host password: on/s);
  const make = (password: string) => new Visitor(origin).post('/game', { example: 'coin-rush', password });
  expect([(await make('')).status, (await make('#1boardgamer')).status]).toEqual([403, 200]);
  expect(host.stderr).toMatch(/^\.env, line 3 is not used.*PIECEMIND_DAILY_BUDGET_USD\.\n$/);
  expect(host.stdout).not.toContain('boardgamer');
});

test('doctor is ready only when starting works, and otherwise gives the same reason', async () => {
  const { env } = await preparePlaytest({ DISCORD_TOKEN: '' });
  const other = createServer();
  await once(other.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void other.close());
  const folder = folderWith({ '.env': `PORT=${(other.address() as AddressInfo).port}` });
  await runProgram(['doctor'], env).says(/Ready to play/);
  for (const [wrong, reason] of [
    [{ PORT: '' }, /is in use.*PORT on line 1 of \.env/],
    [{ PIECEMIND_EFFORT: 'much' }, /PIECEMIND_EFFORT is not valid/],
  ] as const) {
    const start = runProgram([], { ...env, ...wrong }, folder);
    expect([await start.exited, start.stderr]).toEqual([1, expect.stringMatching(reason)]);
    const doctor = runProgram(['doctor'], { ...env, ...wrong }, folder);
    expect([await doctor.exited, doctor.stdout]).toEqual([
      1,
      expect.stringContaining(start.stderr.trim().split('\n').at(-1) ?? ''),
    ]);
  }
});

test('the demo reaches no model, even from a game that is made at its table', async () => {
  const { model, env } = await preparePlaytest();
  const ollama = { PIECEMIND_MODELS: 'ollama/llava', OLLAMA_BASE_URL: model.url };
  const [, origin] = await runProgram(['demo'], { ...env, ...ollama }).says(/Open (http:\/\/[^/]+)/);
  const { visitor, seat } = await (await webGame(origin)).join('Kit');
  expect((await visitor.sendPhoto(seat)).text).toContain('The demo calls no model');
  expect([model.calls.length, model.uploads]).toEqual([0, 0]);
});

test("under --lan, the terminal and open pages follow the laptop's address", async () => {
  // The system's list of adapters is read from a file. Nothing connects to the addresses in it.
  const folder = folderWith({
    wifi: '192.0.2.7',
    'wifi.cjs': `require('os').networkInterfaces = () => {
      const address = require('fs').readFileSync('wifi', 'utf8');
      return address ? { wlan0: [{ address, family: 'IPv4', internal: false }] } : {};
    };`,
  });
  const moveTo = (address: string) => {
    writeFileSync(join(folder, 'next'), address);
    renameSync(join(folder, 'next'), join(folder, 'wifi'));
  };
  const host = runProgram(['--lan'], { PORT: '0', NODE_OPTIONS: '--require ./wifi.cjs' }, folder);
  const [, origin] = await host.says(/Web table: (\S+).*open http:\/\/192\.0\.2\.7:.*Host password: off/s);
  const { manager, game } = await webGame(origin);
  const board = await manager.listen(`${game}/board`);
  await until(() => board.text.includes('192.0.2.7'));
  moveTo('');
  await host.says(/lost its network/);
  moveTo('192.0.2.8');
  await host.says(/address has changed.*\nOn a phone, scan this or open http:\/\/192\.0\.2\.8:\d+\n.*█/);
  await until(() => board.text.includes('192.0.2.8'));
  board.close();
});

test('when play --json fails, its advice fits a terminal', async () => {
  const { model } = await preparePlaytest();
  const folder = folderWith({
    'game.yaml': 'name: T\nrules: Step.\npiece_types:\n  - { name: ant, description: Small. }\n',
    'board.jpg': PHOTO.bytes,
  });
  const play = runProgram(
    ['play', 'game.yaml', 'board.jpg', '--json'],
    { ...model.env, ANTHROPIC_API_KEY: 'wrong' },
    folder,
  );
  expect(await play.exited).toBe(1);
  expect(play.stdout).toContain('You must correct ANTHROPIC_API_KEY; then run this again.');
});

test('with its output piped from a terminal, the demo writes only whole lines', async () => {
  const folder = folderWith({ 'terminal.cjs': 'process.stderr.isTTY = true;' });
  const demo = runProgram(['demo', '--once'], { NODE_OPTIONS: '--require ./terminal.cjs' }, folder);
  expect(await demo.exited).toBe(0);
  expect(demo.stderr).toMatch(/^(\d of 4 ha\w+ moved\n)+$/);
});
