import { expect, test } from 'vitest';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';
import { webGame } from '../support/web.ts';

test('a game goes from Discord to the web and back as the same file, which holds no secret', async () => {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/game edit', { name: 'Ünïcode "quoted"/..' });
  await playtest.ana.run('/game settings', { dice: true });
  await playtest.ben.run('/instruct', { text: 'A secret.' });
  const exported = await playtest.ben.run('/game export');
  const { code, manageToken } = playtest.game;
  expect(exported.message.attachments[0].filename).toBe(`unicode-quoted-${code}.yaml`);
  expect(String(exported.file)).toContain(RULES);
  expect(String(exported.file)).not.toMatch(new RegExp(`A secret|Ben|${code}|${manageToken}`));

  const { manager, manage } = await webGame(playtest.app.localUrl, { game_file: exported.file });
  const { bytes, headers } = await manager.get(`${manage}/game.yaml`);
  expect(headers.get('content-disposition')).toMatch(/^attachment; filename="unicode-quoted-[A-Z]{5}\.yaml"$/);
  const cy = playtest.cy.in(playtest.discord.addChannel('two'));
  const broken = Buffer.from(String(bytes).replace('dice: true', 'dice: perhaps'));
  expect((await cy.run('/newgame', { game_file: { name: 'g.yaml', bytes: broken } })).text).toMatch(/^Line 8 .*dice/);
  await cy.run('/newgame', { game_file: { name: 'g.yaml', bytes } });
  expect(String((await cy.run('/game export')).file)).toBe(String(exported.file));
});

test('an example is offered, and plays', async () => {
  const example = 'coin-rush';
  const playtest = await emptyPlaytest();
  expect(JSON.stringify(playtest.discord.commands[0])).toContain(`"value":"${example}"`);
  await playtest.ana.run('/newgame', { example });
  await playtest.ana.run('/join');
  const [type] = await playtest.ana.suggestions('/piece add', 'type');
  await playtest.ana.run('/piece add', { type });
  expect((await playtest.play(1))[0].text).toContain('MOVE: ');
  expect(playtest.model.calls[0].prompt).toMatch(/SETTING UP.*A TURN.*WINNING/s);
});
