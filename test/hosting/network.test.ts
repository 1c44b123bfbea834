// What depends on the fetch that is built into Node. CI runs this file on the newest Node too.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { proxyTo } from '../stand-ins/proxy.ts';
import { PHOTO } from '../support/photos.ts';
import { preparePlaytest, runProgram, scratch } from '../support/playtest.ts';
import { Rig } from '../support/rig.ts';

function playInTerminal(env) {
  const folder = scratch();
  writeFileSync(join(folder, 'board.jpg'), PHOTO.bytes);
  writeFileSync(
    join(folder, 'game.yaml'),
    'name: Ants\nrules: Step.\npiece_types: [{ name: ant, description: Small. }]',
  );
  return runProgram(['play', 'game.yaml', 'board.jpg'], { ...env, PIECEMIND_UPLOAD_ONCE: 'off' }, folder);
}

test('the bot uploads a photo and plays a turn through a proxy', async () => {
  const rig = await Rig.open();
  onTestFinished(() => rig.close());
  const { address, port, tunnels } = await proxyTo(rig.model.url);
  // Nothing listens on this loopback address, so the model can be reached only through the proxy.
  Object.assign(rig.env, { HTTP_PROXY: address, ANTHROPIC_BASE_URL: `http://127.0.0.2:${port}` });
  await rig.start();
  const { table, player } = await rig.newGame(2);
  player.post('', [PHOTO]);
  await table.turnOver(1);
  expect(table.moves(1).map(({ text }) => text.includes('MOVE: '))).toEqual([true, true]);
  expect(new Set(tunnels)).toEqual(new Set([`127.0.0.2:${port} Basic ${btoa('kit:hush')}`]));
  expect(rig.violations).toEqual([]);
});

test('a photo that goes inside its call gets through a proxy too', async () => {
  const { model } = await preparePlaytest();
  const { address, port } = await proxyTo(model.url);
  const play = playInTerminal({ ...model.env, HTTP_PROXY: address, ANTHROPIC_BASE_URL: `http://127.0.0.2:${port}` });
  expect([await play.exited, model.calls[0].images.length]).toEqual([0, 1]);
});

test('a wrong key is named, and is not taken for a lost connection', async () => {
  const { model } = await preparePlaytest();
  const play = playInTerminal({ ...model.env, ANTHROPIC_API_KEY: 'not-the-key' });
  expect([await play.exited, play.stdout]).toEqual([
    1,
    expect.stringContaining('You must correct ANTHROPIC_API_KEY; then run this again.'),
  ]);
});
