import { expect, test } from 'vitest';
import { playtestWithGame, RULES } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

test('/clone copies rules, settings and piece types, and no players', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game settings', { previous_move: true });
  const cy = playtest.cy.in(playtest.discord.addChannel('table-two'));
  const { code } = playtest.game;
  expect((await cy.run('/clone', { code: 'AAAAA' })).text).toContain('No game has the code "AAAAA"');
  const copy = await cy.run('/clone', { code: ` ${code.slice(0, 2).toLowerCase()} ${code.slice(2)} `, name: 'Again' });
  expect(copy.text).toContain('Again is ready');
  expect(copy.text).not.toContain(code);
  const panel = await cy.run('/game show');
  expect(panel.text).toMatch(/0 players · 0 pieces.*Previous move on/s);
  expect((await panel.press('Rules')).text).toContain(RULES);
  expect((await cy.run('/piecetype list')).text).toMatch(/scout\nQuick and curious.*tower/s);
});

test('a GET of the clone page changes nothing, and its button makes the copy', async () => {
  const { playtest, origin, game } = await webOnly();
  const visitor = new Visitor(origin);
  const count = () => playtest.app.store.sql.all('SELECT id FROM games').length;
  expect([(await visitor.get(`${game}/clone`)).status, count()]).toEqual([200, 1]);
  const copy = await visitor.post(`${game}/clone`);
  expect([copy.text.includes('sprinter'), copy.path.startsWith(game), count()]).toEqual([true, false, 2]);
});
