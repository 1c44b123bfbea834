import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';

test('services decide who may do what, and refusals are private', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, cy } = playtest;
  const refusals: [Promise<any>, RegExp][] = [
    [ben.run('/piecetype add', { name: 'x', description: 'y' }), /Only the game's manager/],
    [ben.run('/piecetype edit', { type: 'scout' }), /Only the game's manager/],
    [ben.run('/piecetype remove', { type: 'scout' }), /Only the game's manager/],
    [ben.run('/game edit', { rules: 'Mine.' }), /Only the game's manager/],
    [ben.run('/game settings', { dice: true }), /Only the game's manager/],
    [ben.run('/game kick', { player: 'Ana' }), /Only the game's manager/],
    [ben.run('/game end'), /Only the game's manager/],
    [ben.run('/game delete'), /Only the game's manager/],
    [ben.run('/piece remove', { piece: 'scout' }), /Only the piece's owner or the manager/],
    [ben.run('/piece give', { piece: 'scout', player: 'Ben' }), /Only the piece's owner or the manager/],
    [ana.run('/instruct', { piece: 'tower' }), /not your piece/],
    [cy.run('/piece add', { type: 'scout' }), /not joined/],
    [cy.run('/turn play', { photo: PHOTO }), /not joined/],
    [cy.run('/turn undo'), /not joined/],
  ];
  for (const [asked, reason] of refusals)
    expect(await asked).toMatchObject({ text: expect.stringMatching(reason), isPrivate: true });
  const admin = playtest.discord.person('Admin', playtest.channel, { managesServer: true });
  expect((await admin.run('/piece remove', { piece: 'tower' })).text).toContain('Removed tower');
});

test('/help fits one screen, and needs no game', async () => {
  const { text } = await (await emptyPlaytest()).cy.run('/help');
  expect(text).toMatch(/New piece.*\/instruct.*post a photo.*map/s);
  expect(text.length).toBeLessThan(900);
});

test('a fault of ours is logged and gets a plain apology, and no secret is logged', async () => {
  const playtest = await playtestWithGame();
  playtest.expectsErrors = true;
  playtest.app.store.sql.connection.exec(
    "CREATE TRIGGER jam BEFORE UPDATE ON pieces BEGIN SELECT RAISE(FAIL, 'jammed'); END",
  );
  const answer = await playtest.ana.run('/instruct', { text: 'A secret plan that is worth giving back.' });
  expect(answer.text).toMatch(/^Sorry, something went wrong.*A secret plan/s);
  expect(answer.text).not.toContain('jammed');
  playtest.discord.failNext('POST', /callback/, { status: 400, code: 50035 });
  await playtest.ben.run('/instruct', { piece: 'tower' });
  expect(playtest.logged.join()).toContain('jammed');
  expect(playtest.logged.join()).not.toMatch(/secret plan|stand-in-|interaction-token/);
});

test('slow work comes after the acknowledgement', async () => {
  const playtest = await playtestWithGame();
  const acknowledgements = () => playtest.discord.requests.filter(({ path }) => path.endsWith('/callback')).length;
  const before = acknowledgements();
  playtest.discord.downloadGate = until(() => acknowledgements() === before + 3);
  const rules_file = { name: 'rules.txt', bytes: Buffer.from(RULES) };
  const answers = await Promise.all([
    playtest.ben.run('/turn play', { photo: PHOTO }),
    playtest.ana.run('/game edit', { rules_file }),
    playtest.cy.in(playtest.discord.addChannel('two')).run('/newgame', { rules_file }),
  ]);
  expect(answers.map(({ text }) => text).join()).toMatch(/thinking.*Read.*Saved.*is ready/s);
});
