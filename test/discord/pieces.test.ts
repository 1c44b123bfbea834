import { expect, test } from 'vitest';
import { playtestWithGame } from '../support/playtest.ts';

test('piece types are added by form, edited, listed and removed', async () => {
  const { ana, ben } = await playtestWithGame();
  const form = await ana.run('/piecetype add', { name: 'ghost' });
  expect((await form.submit({ Description: 'Walks through walls.' })).text).toContain('Added the piece type ghost');
  expect((await ana.run('/piecetype add', { name: 'GHOST', description: 'Again.' })).text).toContain(
    'already a piece type called ghost',
  );
  const edit = await ana.run('/piecetype edit', { type: 'Ghost' });
  expect(edit.fields.Description.value).toBe('Walks through walls.');
  await edit.submit({ Name: 'spirit' });
  expect((await ben.run('/piecetype list')).text).toContain('spirit\nWalks through walls.');
  expect((await ana.run('/piecetype remove', { type: 'tower' })).text).toContain('still has 1 piece');
  expect((await ana.run('/piecetype remove', { type: 'spirit' })).text).toMatch(/Removed.*Walks through walls/s);
  expect((await ben.run('/piece add', { type: 'spirit' })).text).toContain(
    'no piece type "spirit". Choose from: scout, tower.',
  );
});

test('pieces are numbered, listed, suggested and removed', async () => {
  const { ana, ben } = await playtestWithGame();
  expect((await ben.run('/piece add', { type: 'scout', count: 2, name: 'runner' })).text).toContain(
    'runner 1, runner 2 are in play',
  );
  expect(await ben.suggestions('/instruct', 'piece', 'RUN')).toEqual(['runner 1', 'runner 2']);
  expect(await ben.suggestions('/piece add', 'type')).toEqual(['scout', 'tower']);
  expect((await ben.run('/instruct', { text: 'Run.' })).text).toContain('Which piece is that for?');
  await ben.run('/piece remove', { piece: 'Runner 1' });
  expect((await ana.run('/piece list')).text).toMatch(/pieces\nscout.*Ana\ntower.*Ben\nrunner 2.*Ben$/s);
  expect((await ben.run('/piece add', { type: 'scout', count: 98 })).text).toContain(
    'at most 100 pieces, and this one has 3',
  );
});
