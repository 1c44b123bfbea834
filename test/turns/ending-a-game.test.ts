import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame, RULES } from '../support/playtest.ts';
import { webGame } from '../support/web.ts';

test('/game end asks first, stops play and frees the channel', async () => {
  const { ana, ben, channel } = await playtestWithGame();
  expect((await (await ana.run('/game end')).press('Never mind')).text).toBe('Nothing was changed.');
  expect((await ben.run('/instruct', { text: 'Still on.' })).text).toContain('has its instruction');
  expect((await (await ana.run('/game end')).press('End the game')).text).toContain('has ended');
  await until(() => textOf(channel.messages.at(-1)).startsWith('Ana has ended Crossing'));
  expect((await ben.run('/turn play', { photo: PHOTO })).text).toContain('Crossing has ended');
  expect((await ben.run('/newgame', { name: 'Next', rules: RULES })).text).toContain('Next is ready');
});

test('/game delete leaves no trace of its text or photos on the disk, and spares other games', async () => {
  const playtest = await playtestWithGame();
  const other = await webGame(playtest.app.localUrl);
  await playtest.ana.run('/game edit', { rules: 'Zebrarules.' });
  await playtest.ben.run('/instruct', { text: 'Zebraplan.' });
  await playtest.ben.run('/piece edit', { piece: 'tower', name: 'Zebrapiece' });
  await playtest.thread('Zebrapiece');
  await playtest.play(1, 'Zebranote.');
  const folder = playtest.env.PIECEMIND_DATA_DIR;
  const photo = playtest.model.calls[0].images[0].subarray(300, 400);
  const traces = () => {
    const disk = Buffer.concat(readdirSync(folder).map((name) => readFileSync(join(folder, name))));
    return ['Zebra', 'Crossing', RULES, photo].filter((each) => disk.includes(each)).length;
  };
  expect(traces()).toBe(4);
  await (await playtest.ana.run('/game delete')).press('Delete for good');
  expect(traces()).toBe(0);
  await until(() => playtest.discord.threads().every(({ thread_metadata }) => thread_metadata.archived));
  expect((await other.manager.get(other.manage)).status).toBe(200);
});
