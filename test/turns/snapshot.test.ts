import { expect, test } from 'vitest';
import { gate } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

test('edits made after the photo was posted, even during its download, belong to the next turn', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/instruct', { text: 'Old advice.' });
  const download = gate();
  playtest.discord.downloadGate = download.opened;
  playtest.ana.post('', [PHOTO]);
  await playtest.ana.run('/instruct', { text: 'New advice.' });
  await playtest.ana.run('/piecetype edit', { type: 'scout', description: 'New nature.' });
  await playtest.ana.run('/game edit', { rules: 'New rules.' });
  await playtest.ana.run('/piece add', { type: 'tower', name: 'latecomer' });
  await playtest.ben.run('/piece remove', { piece: 'tower' });
  download.open();

  expect((await playtest.turnOver(1)).map(({ piece }) => piece).sort()).toEqual(['scout', 'tower']);
  expect(playtest.model.lastPrompt('scout')).toContain('Old advice.');
  expect(playtest.model.lastPrompt('scout')).not.toContain('New ');
  expect((await playtest.play(2)).map(({ piece }) => piece).sort()).toEqual(['latecomer', 'scout']);
  expect(playtest.model.lastPrompt('scout')).toMatch(/New rules.*New nature.*New advice/s);
});

test("no piece's prompt holds anything of another piece's, or of an earlier turn", async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/instruct', { text: 'Flank them.' });
  await playtest.ben.run('/instruct', { text: 'Ambush at dawn.' });
  await playtest.ben.run('/piece edit', { piece: 'tower', marker: 'purple ribbon' });
  await playtest.play(1, 'First note.');
  await playtest.play(2);
  const scout = JSON.stringify(playtest.model.callsOf('scout')[1].body);
  expect(scout).toContain('Flank them.');
  expect(scout).not.toMatch(/tower|stubborn|Ambush|purple|Ben\b|First note|steps forward/);
  expect(playtest.model.lastPrompt('tower')).toMatch(/stubborn.*purple.*Ambush/s);
  expect(playtest.model.lastPrompt('tower')).not.toMatch(/scout|curious|Flank/);
  expect(JSON.stringify([playtest.channel.messages, playtest.logged])).not.toMatch(/Flank|Ambush/);
});
