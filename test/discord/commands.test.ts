import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';

test('/newgame with no options opens a form, and the panel gives the code', async () => {
  const playtest = await emptyPlaytest();
  const made = await (await playtest.ana.run('/newgame')).submit({ Name: 'Crossing', Rules: RULES });
  expect(made.text).toContain(`Crossing is ready, with the code ${playtest.game.code}`);
  expect(textOf(await until(() => playtest.panel))).toContain(`Code ${playtest.game.code}`);
  expect((await playtest.ben.press(playtest.panel, 'Rules')).text).toContain(RULES);
  expect((await playtest.ben.run('/newgame', { rules: 'Other.' })).text).toMatch(
    /already has a game, Crossing.*\/game end/,
  );
});

test.each(['utf-8', 'utf-16', 'windows-1252'])('rules come from a file in %s', async (encoding) => {
  const playtest = await emptyPlaytest();
  const rules_file = { name: 'RULES.TXT', bytes: iconv.encode('Le café “ferme”\r\nà minuit.\r\n', encoding) };
  expect((await playtest.ana.run('/newgame', { name: 'Café', rules_file })).text).toContain('Read 25 characters');
  expect(playtest.app.services.games.rules(playtest.game)).toBe('Le café “ferme”\nà minuit.');
});

test('a refused form gives its text back, and can be opened again as it was', async () => {
  const playtest = await emptyPlaytest();
  const form = await playtest.ana.run('/newgame', { name: 'Crossing' });
  const refused = await form.submit({ Rules: RULES, 'Or a rules file': PHOTO });
  expect(refused.text).toMatch(/That file is/);
  expect(refused.text).toContain(RULES);
  expect((await (await refused.press('Edit and try again')).submit()).text).toContain('Crossing is ready');
});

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

test('/join is harmless twice, keeps names unique, and takes a code from another channel', async () => {
  const playtest = await playtestWithGame();
  expect((await playtest.ben.run('/join')).text).toContain('already in Crossing as Ben');
  expect((await playtest.cy.run('/join', { name: 'ANA' })).text).toContain('The name Ana is taken');
  expect((await playtest.discord.person('ben', playtest.channel).run('/join')).text).toContain('as ben 2');
  const elsewhere = playtest.cy.in(playtest.discord.addChannel('general'));
  expect((await elsewhere.run('/join')).text).toContain('no game in this channel');
  expect((await elsewhere.run('/join', { code: playtest.game.code.toLowerCase() })).text).toContain(
    `#${playtest.channel.id}`,
  );
});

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

test('/game end asks first, stops play and frees the channel', async () => {
  const { ana, ben, channel } = await playtestWithGame();
  expect((await (await ana.run('/game end')).press('Never mind')).text).toBe('Nothing was changed.');
  expect((await ben.run('/instruct', { text: 'Still on.' })).text).toContain('has its instruction');
  expect((await (await ana.run('/game end')).press('End the game')).text).toContain('has ended');
  await until(() => textOf(channel.messages.at(-1)).startsWith('Ana has ended Crossing'));
  expect((await ben.run('/turn play', { photo: PHOTO })).text).toContain('Crossing has ended');
  expect((await ben.run('/newgame', { name: 'Next', rules: RULES })).text).toContain('Next is ready');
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

test('a server outside DISCORD_GUILDS is turned away', async () => {
  const playtest = await emptyPlaytest({ DISCORD_GUILDS: '123456789012345678' });
  expect((await playtest.ana.run('/newgame', { rules: RULES })).text).toContain('DISCORD_GUILDS');
});

test('a form that only renames the game does not bring back older rules', async () => {
  const playtest = await playtestWithGame();
  const form = await playtest.ana.run('/game edit');
  await playtest.ana.run('/game edit', { rules: 'Newer rules.' });
  await form.submit({ Name: 'Renamed' });
  expect([playtest.game.name, playtest.app.services.games.rules(playtest.game)]).toEqual(['Renamed', 'Newer rules.']);
});
