import { PermissionFlagsBits as Bits } from 'discord.js';
import { expect, test } from 'vitest';
import { findExample } from '../../src/documents/game-file/examples.ts';
import { writeGameFile } from '../../src/documents/game-file/game-file.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';

const previousOf = (playtest, piece) => /<previous_move>\n(.*)\n/.exec(playtest.model.lastPrompt(piece))?.[1];
const open = (playtest, person, turn, piece) => person.press(playtest.move(turn, piece).message, piece);

test('three players play three turns, by buttons', async () => {
  const playtest = await emptyPlaytest({ PIECEMIND_RETRIES: '0' });
  const { ana, ben, cy, model, discord } = playtest;
  const bytes = writeGameFile({ ...findExample('coin-rush'), sides: [] });
  await ana.run('/newgame', { game_file: { name: 'coins.yaml', bytes } });
  const panel = await until(() => playtest.panel);
  expect(labelsOf(panel)).toEqual(['Join', 'New piece', 'My pieces', 'Rules']);

  // From nothing to an instructed piece: one button and one form.
  await (await ben.press(panel, 'New piece')).submit({ Type: 'bruiser', Instruction: 'Take the middle.' });
  const joined = await cy.press(panel, 'Join');
  const twins = await (await joined.press('New piece')).submit({ Type: 'sprinter', 'How many': '2' });
  expect(twins.text).not.toContain('marker');
  // The first release offered this button, and it is still in channels.
  const markers = await cy.interact(3, { component_type: 2, custom_id: `markers:${playtest.game.id}` }, twins.message);
  await markers.submit({ 'sprinter 1': 'label C1', 'sprinter 2': 'label C2' });
  await (await ana.press(panel, 'New piece')).submit({ Type: 'bruiser', Name: 'Brutus' });
  await ana.run('/piece edit', { piece: 'Brutus', marker: 'label AB' });
  const card = await (await ana.press(panel, 'My pieces')).choose('Brutus');
  expect((await (await card.press('Instruct')).submit({ Instruction: 'Lurk.' })).text).toContain('Instruction: Lurk.');
  const advice = cy.in(await playtest.thread('sprinter 1')).post('Run for D2.');
  await until(() => advice.reactions);
  await until(() => /3 players · 4 pieces.*Cy: sprinter 1, sprinter 2/s.test(textOf(panel)));

  // Turn 1: a piece fails and is retried, one rethinks, and two moves are ruled on.
  model.script = ({ piece, earlier }) => piece === 'Brutus' && earlier === 0 && { error: { status: 500 } };
  await playtest.play(1);
  expect(model.lastPrompt('sprinter 1')).toMatch(/label C1.*Run for D2/s);
  expect(textOf(playtest.status(1))).toMatch(/3 of 4 moved.*No move from: Brutus/s);
  await cy.press(playtest.status(1), 'Retry');
  await until(() => textOf(playtest.status(1)).includes('All 4 pieces have moved'));
  await playtest.settled();
  expect(model.calls).toHaveLength(5);

  expect((await open(playtest, cy, 1, 'bruiser')).buttons).toEqual(['Ruling']);
  const own = await open(playtest, ben, 1, 'bruiser');
  expect(own).toMatchObject({ isPrivate: true, buttons: ['Rethink', 'Point it out', 'Ruling', 'Bench', 'Prompt'] });
  expect(own.text).toContain('Thinking: Scripted thinking of bruiser.');
  const prompt = String((await own.press('Prompt')).file);
  expect(prompt.replace('[the photo]', '').replace(/\n+/g, '\n')).toBe(
    model.lastPrompt('bruiser')?.replace(/\n+/g, '\n'),
  );

  await ben.run('/instruct', { text: 'Too late for this turn.' });
  model.script = () => ({ text: 'MOVE: sidestep to B2' });
  await (await own.press('Rethink')).submit({ 'Why should it choose again?': 'That square is taken.' });
  await until(() => playtest.move(1, 'bruiser')?.text.includes('sidestep'));
  await playtest.settled();
  const [before, after] = playtest.moves(1).filter(({ piece }) => piece === 'bruiser');
  expect(before.embed.description).toMatch(/^~~\*\*MOVE: bruiser steps forward\*\*~~\n.*Ben asked for a rethink/);
  expect(after.text).toContain('Rethought for Ben: That square is taken.');
  expect(model.calls).toHaveLength(6);
  expect(model.lastPrompt('bruiser')).toMatch(/Take the middle.*bruiser steps forward.*That square is taken/s);
  expect(model.calls[5].images[0].equals(model.calls[0].images[0])).toBe(true);

  await (await (await open(playtest, ben, 1, 'sprinter 1')).press('Ruling')).submit({
    'What really happened?': 'Sent home.',
  });
  await (await (await open(playtest, ana, 1, 'sprinter 2')).press('Ruling')).submit({ Ruling: 'Strike the move' });
  await until(() => playtest.move(1, 'sprinter 1')?.text.includes('Ruling by Ben: Sent home.'));
  await until(() => playtest.move(1, 'sprinter 2')?.text.includes('Struck by Ana'));

  // Turn 2, after a restart: a blurred photo is replaced while it runs.
  await playtest.whileOff();
  await (await open(playtest, ana, 1, 'Brutus')).press('Bench');
  const never = gate();
  model.script = ({ piece, prompt }) =>
    prompt.includes('blurred') && (piece === 'bruiser' ? { text: 'MOVE: stumble' } : { during: never.opened });
  cy.post('blurred', [PHOTO]);
  await until(() => playtest.move(2, 'bruiser'));
  const blurred = playtest.status(2);
  const offer = await playtest.replyTo(cy.post('sharp', [PHOTO]));
  await cy.press(offer.message, 'Play this one instead');
  await until(() => playtest.status(2) !== blurred);
  await playtest.turnOver(2);
  expect(textOf(blurred)).toContain('Undone by Cy');
  expect(model.calls.filter(({ aborted }) => aborted)).toHaveLength(2);
  expect(['bruiser', 'sprinter 1', 'sprinter 2'].map((piece) => previousOf(playtest, piece))).toEqual([
    'sidestep to B2',
    'Sent home.',
    undefined,
  ]);
  expect(playtest.move(2, 'Brutus')).toBeUndefined();

  // Turn 3: cancelled, undone, and played again with the previous move switched off.
  model.script = () => ({ during: never.opened });
  discord.deleteMessage(advice);
  ben.post('', [PHOTO]);
  await until(() => playtest.status(3) && model.inFlight === 3);
  await ana.press(playtest.status(3), 'Cancel');
  await until(() => model.inFlight === 0 && textOf(playtest.status(3)).includes('Cancelled by Ana'));
  await ana.run('/turn undo');
  await ana.run('/game settings', { previous_move: false });
  await ana.run('/piece unbench', { piece: 'Brutus' });
  model.script = () => undefined;
  expect(await playtest.play(3)).toHaveLength(4);
  expect(model.lastPrompt('sprinter 1')).not.toMatch(/previous_move|Run for D2/);
  expect((await cy.run('/turn show', { number: 1 })).text).toMatch(
    /sidestep to B2.*Sent home\. \(ruling by Ben\).*struck by Ana/s,
  );
  await until(() => textOf(panel).includes('pieces · Turn 3'));
  expect(playtest.panel).toBe(panel);
});

test('the previous move is the last one that stands: not a failed, cancelled or undone one', async () => {
  const playtest = await playtestWithGame({ PIECEMIND_RETRIES: '0' });
  const { model, ana } = playtest;
  model.script = () => ({ text: 'POSITION: A1\nMOVE: first' });
  await playtest.play(1);
  await ana.run('/game settings', { previous_move: true });
  model.script = () => ({ error: { status: 500 } });
  await playtest.play(2);
  model.script = () => ({ during: gate().opened });
  ana.post('', [PHOTO]);
  await until(() => model.inFlight === 2);
  await ana.run('/turn cancel');
  model.script = () => ({ text: 'MOVE: on a bad photo' });
  await playtest.play(4);
  await ana.run('/turn undo');
  await playtest.play(4);
  expect(model.lastPrompt('scout')).toMatch(/<previous_move>\nfirst\n.*<previous_position>\nA1\n/s);
});

test('a ruling can be taken back', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  for (const [Ruling, shown] of [
    ['Strike the move', true],
    ['Take the ruling back', false],
  ] as const) {
    await (await (await open(playtest, playtest.ben, 1, 'scout')).press('Ruling')).submit({ Ruling });
    await until(() => playtest.move(1, 'scout')?.text.includes('Struck by Ben') === shown);
  }
});

test('a form works across a restart, and a stale button says so', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben } = playtest;
  await playtest.play(1);
  const form = await ben.run('/instruct', { piece: 'tower' });
  const move = await open(playtest, ben, 1, 'tower');
  await playtest.whileOff();
  const card = await form.submit({ Instruction: 'After the restart.' });
  expect(card.text).toContain('After the restart.');
  await playtest.play(2);
  expect((await move.press('Rethink')).text).toContain('play has moved on');
  await ben.run('/piece remove', { piece: 'tower' });
  expect((await card.press('Instruct')).text).toContain('That piece has been removed');
  const { panel } = playtest;
  await (await ana.run('/game delete')).press('Delete for good');
  await ana.run('/newgame', { rules: RULES });
  expect((await ben.press(panel, 'Rules')).text).toContain('no longer played in this channel');
  expect((await open(playtest, ana, 1, 'scout')).text).toContain('no longer played here');
  expect((await ben.interact(3, { component_type: 2, custom_id: 'ancient:1' }, panel)).text).toContain('out of date');
});

test('rules too long for a form are read in pages, and edited by file', async () => {
  const playtest = await emptyPlaytest();
  const rules = Array.from({ length: 400 }, (_, index) => `Rule ${index}: be fair to all.`).join('\n');
  await playtest.ana.run('/newgame', { name: 'Long', rules_file: { name: 'rules.md', bytes: Buffer.from(rules) } });
  const form = await playtest.ana.run('/game edit');
  expect(Object.keys(form.fields)).toEqual(['Name', 'New rules file']);
  await form.submit({ Name: 'Longer' });
  const pages = [await playtest.ben.press(await until(() => playtest.panel), 'Rules')];
  const read = [pages[0].text];
  while (pages[0].buttons.includes('Next ▶')) read.push((await pages[0].press('Next ▶')).text);
  expect(read.map((page) => page.split('\n').slice(1, -1).join('\n')).join('\n')).toBe(rules);
  await (await playtest.ana.run('/game edit')).submit({
    'New rules file': { name: 'r.txt', bytes: Buffer.from('Short.') },
  });
  expect((await playtest.ana.run('/game edit')).fields.Rules.value).toBe('Short.');
});

test('a game at its limits is still drawn, with its lists in pages', async () => {
  const playtest = await playtestWithGame();
  const { ana, discord } = playtest;
  const long = (index) => `${index} ${'駒_'.repeat(36)}`;
  for (let index = 2; index < 100; index++)
    await ana.run('/piecetype add', { name: long(index), description: '*'.repeat(4000) });
  expect((await ana.run('/piecetype add', { name: 'more', description: 'x' })).text).toContain(
    'at most 100 piece types',
  );
  for (let index = 2; index < 50; index++)
    await discord.person(`${index}${'あ'.repeat(30)}`, playtest.channel).run('/join');
  expect((await playtest.cy.run('/join')).text).toContain('the limit is 50 players');

  const types = await ana.press(playtest.panel, 'New piece');
  for (let page = 0; page < 9 && types.buttons.includes('Next ▶'); page++) await types.press('Next ▶');
  const added = await (await types.choose(long(99))).submit({ 'How many': '98' });
  expect(added.text).toContain('are in play');
  const mine = await ana.press(playtest.panel, 'My pieces');
  const seen = new Set<string>();
  do for (const { label } of mine.message.components[0].components[0].options) seen.add(label);
  while (mine.buttons.includes('Next ▶') && (await mine.press('Next ▶')));
  expect(seen.size).toBe(99);
  expect((await ana.run('/piecetype list')).text).toMatch(/Page 1 of/);
  expect(await ana.suggestions('/piece edit', 'piece')).toHaveLength(25);
  await until(() => textOf(playtest.panel).includes('50 players · 100 pieces'));
});

test('a player who leaves or is removed leaves their pieces on the bench, for the manager to pass on', async () => {
  const playtest = await playtestWithGame();
  const { ana, ben, cy } = playtest;
  await ben.run('/instruct', { text: 'A secret.' });
  expect((await (await ana.run('/game kick', { player: 'ben' })).press('Remove player')).text).toContain(
    '1 piece went to the bench',
  );
  expect(await playtest.play(1)).toHaveLength(1);
  expect((await ana.run('/piece unbench', { piece: 'tower' })).text).toContain('has no owner');
  await cy.run('/join');
  await ana.run('/piece give', { piece: 'tower', player: 'Cy' });
  await playtest.play(2);
  expect(playtest.move(2, 'tower')?.embed.title).toBe('tower · Cy');
  expect(playtest.model.lastPrompt('tower')).not.toContain('A secret.');
  expect((await (await cy.run('/game leave')).press('Leave')).text).toContain('You have left');
});

test('/newgame names missing permissions, and refuses channels that cannot hold threads', async () => {
  const { ana, discord, channel } = await emptyPlaytest();
  for (const place of [
    discord.addChannel('voice', 2),
    discord.addChannel('news', 5),
    discord.addThread(channel, 'chat', 11, ana.user.id),
  ]) {
    expect((await ana.in(place).run('/newgame', { rules: RULES })).text).toContain('ordinary text channel');
  }
  discord.deny(channel, Bits.SendMessages | Bits.EmbedLinks);
  expect((await ana.run('/newgame', { rules: RULES })).text).toMatch(/^I lack Send Messages, Embed Links/);
  discord.deny(channel, Bits.AddReactions);
  expect((await ana.run('/newgame', { rules: RULES })).text).toMatch(/is ready.*I lack Add Reactions/s);
});

test('a deleted panel comes back, and a removed bot or a deleted channel loses no game', async () => {
  const playtest = await playtestWithGame();
  const { discord, ana } = playtest;
  const { code } = playtest.game;
  discord.deleteMessage(playtest.panel);
  await until(() => playtest.panel);
  discord.removeBot();
  await playtest.whileOff();
  discord.inviteBot();
  expect(await playtest.play(1)).toHaveLength(2);
  discord.deleteChannel(playtest.channel);
  expect((await ana.in(discord.addChannel('new')).run('/clone', { code })).text).toContain('Crossing is ready');
  const { games, access } = playtest.app.services;
  expect(games.overview(access.byCode(code))).toMatchObject({ players: { length: 2 }, turn: { number: 1 } });
});

test.each(['coin-rush', 'stampede-chess', 'dinner-party'])('the example %s is offered, and plays', async (example) => {
  const playtest = await emptyPlaytest();
  expect(JSON.stringify(playtest.discord.commands[0])).toContain(`"value":"${example}"`);
  await playtest.ana.run('/newgame', { example });
  await playtest.ana.run('/join');
  const [type] = await playtest.ana.suggestions('/piece add', 'type');
  await playtest.ana.run('/piece add', { type });
  expect((await playtest.play(1))[0].text).toContain('MOVE: ');
  expect(playtest.model.calls[0].prompt).toMatch(/SETTING UP.*A TURN.*WINNING/s);
  expect(playtest.model.calls[0].prompt).not.toMatch(/\b(tape|marker|flag)\b/);
});

test('"Play this one instead" does not discard a turn that the table has acted on', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = () => ({ during: slow.opened });
  playtest.ana.post('', [PHOTO]);
  const offer = await playtest.replyTo(playtest.ben.post('', [PHOTO]));
  slow.open();
  await playtest.turnOver(1);
  await (await (await open(playtest, playtest.ben, 1, 'scout')).press('Ruling')).submit({ Ruling: 'Strike the move' });
  expect((await playtest.ben.press(offer.message, 'Play this one instead')).text).toContain(
    'has played on from turn 1',
  );
});

test('a rethink uses a listed model once its own is no longer on offer', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  await playtest.whileOff(() => Object.assign(playtest.env, { PIECEMIND_MODELS: 'anthropic/claude-haiku-5-5' }));
  await (await (await open(playtest, playtest.ana, 1, 'scout')).press('Rethink')).submit({
    'Why should it choose again?': 'No.',
  });
  await expect.poll(() => playtest.model.calls[2]?.model).toBe('claude-haiku-5-5');
});
