import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { RULES } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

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
