import { PermissionFlagsBits as Bits } from 'discord.js';
import { expect, test } from 'vitest';
import { labelsOf, textOf } from './stand-ins/discord/reading.ts';
import { gate, until } from './support/basics.ts';
import { emptyNight, gameNight, RULES } from './support/night.ts';
import { PHOTO } from './support/photos.ts';

const previousOf = (night, piece) => /<previous_move>\n(.*)\n/.exec(night.model.lastPrompt(piece))?.[1];
const open = (night, person, turn, piece) => person.press(night.move(turn, piece).message, piece);

test('three players play three turns, by buttons', async () => {
  const night = await emptyNight({ PIECEMIND_RETRIES: '0' });
  const { ana, ben, cy, model, discord } = night;
  await ana.run('/newgame', { example: 'coin-rush' });
  const panel = await until(() => night.panel);
  expect(labelsOf(panel)).toEqual(['Join', 'New piece', 'My pieces', 'Rules']);

  // From nothing to an instructed piece: one button and one form.
  await (await ben.press(panel, 'New piece')).submit({ Type: 'bruiser', Instruction: 'Take the middle.' });
  const joined = await cy.press(panel, 'Join');
  const twins = await (await joined.press('New piece')).submit({ Type: 'sprinter', 'How many': '2' });
  expect(twins.text).toContain('sprinter 1, sprinter 2 may look just like other pieces');
  await (await twins.press('Add markers')).submit({ 'sprinter 1': 'label C1', 'sprinter 2': 'label C2' });
  await (await ana.press(panel, 'New piece')).submit({ Type: 'bruiser', Name: 'Brutus', Marker: 'label AB' });
  const card = await (await ana.press(panel, 'My pieces')).choose('Brutus');
  expect((await (await card.press('Instruct')).submit({ Instruction: 'Lurk.' })).text).toContain('Instruction: Lurk.');
  const advice = cy.in(await night.thread('sprinter 1')).post('Run for D2.');
  await until(() => advice.reactions);
  await until(() => /3 players · 4 pieces.*Cy: sprinter 1, sprinter 2/s.test(textOf(panel)));

  // Turn 1: a piece fails and is retried, one rethinks, and two moves are ruled on.
  model.script = ({ piece, earlier }) => piece === 'Brutus' && earlier === 0 && { error: { status: 500 } };
  await night.play(1);
  expect(model.lastPrompt('sprinter 1')).toMatch(/label C1.*Run for D2/s);
  expect(textOf(night.status(1))).toMatch(/3 of 4 moved.*No move from: Brutus/s);
  await cy.press(night.status(1), 'Retry');
  await until(() => textOf(night.status(1)).includes('All 4 pieces have moved'));
  await night.settled();
  expect(model.calls).toHaveLength(5);

  expect((await open(night, cy, 1, 'bruiser')).buttons).toEqual(['Ruling']);
  const own = await open(night, ben, 1, 'bruiser');
  expect(own).toMatchObject({ isPrivate: true, buttons: ['Rethink', 'Ruling', 'Bench', 'Prompt'] });
  expect(own.text).toContain('Thinking: Scripted thinking of bruiser.');
  const prompt = String((await own.press('Prompt')).file);
  expect(prompt.replace('[the photo]', '').replace(/\n+/g, '\n')).toBe(
    model.lastPrompt('bruiser')?.replace(/\n+/g, '\n'),
  );

  await ben.run('/instruct', { text: 'Too late for this turn.' });
  model.script = () => ({ text: 'MOVE: sidestep to B2' });
  await (await own.press('Rethink')).submit({ 'Why should it choose again?': 'That square is taken.' });
  await until(() => night.move(1, 'bruiser')?.text.includes('sidestep'));
  await night.settled();
  const [before, after] = night.moves(1).filter(({ piece }) => piece === 'bruiser');
  expect(before.embed.description).toMatch(/^~~\*\*MOVE: bruiser steps forward\*\*~~\n.*Ben asked for a rethink/);
  expect(after.text).toContain('Rethought for Ben: That square is taken.');
  expect(model.calls).toHaveLength(6);
  expect(model.lastPrompt('bruiser')).toMatch(/Take the middle.*bruiser steps forward.*That square is taken/s);
  expect(model.calls[5].images[0].equals(model.calls[0].images[0])).toBe(true);

  await (await (await open(night, ben, 1, 'sprinter 1')).press('Ruling')).submit({
    'What really happened?': 'Sent home.',
  });
  await (await (await open(night, ana, 1, 'sprinter 2')).press('Ruling')).submit({ Ruling: 'Strike the move' });
  await until(() => night.move(1, 'sprinter 1')?.text.includes('Ruling by Ben: Sent home.'));
  await until(() => night.move(1, 'sprinter 2')?.text.includes('Struck by Ana'));

  // Turn 2, after a restart: a blurred photo is replaced while it runs.
  await night.whileOff();
  await (await open(night, ana, 1, 'Brutus')).press('Bench');
  const never = gate();
  model.script = ({ piece, prompt }) =>
    prompt.includes('blurred') && (piece === 'bruiser' ? { text: 'MOVE: stumble' } : { during: never.opened });
  cy.post('blurred', [PHOTO]);
  await until(() => night.move(2, 'bruiser'));
  const blurred = night.status(2);
  const offer = await night.replyTo(cy.post('sharp', [PHOTO]));
  await cy.press(offer.message, 'Play this one instead');
  await until(() => night.status(2) !== blurred);
  await night.turnOver(2);
  expect(textOf(blurred)).toContain('Undone by Cy');
  expect(model.calls.filter(({ aborted }) => aborted)).toHaveLength(2);
  expect(['bruiser', 'sprinter 1', 'sprinter 2'].map((piece) => previousOf(night, piece))).toEqual([
    'sidestep to B2',
    'Sent home.',
    undefined,
  ]);
  expect(night.move(2, 'Brutus')).toBeUndefined();

  // Turn 3: cancelled, undone, and played again with the previous move switched off.
  model.script = () => ({ during: never.opened });
  discord.deleteMessage(advice);
  ben.post('', [PHOTO]);
  await until(() => night.status(3) && model.inFlight === 3);
  await ana.press(night.status(3), 'Cancel');
  await until(() => model.inFlight === 0 && textOf(night.status(3)).includes('Cancelled by Ana'));
  await ana.run('/turn undo');
  await ana.run('/game settings', { previous_move: false });
  await ana.run('/piece unbench', { piece: 'Brutus' });
  model.script = () => undefined;
  expect(await night.play(3)).toHaveLength(4);
  expect(model.lastPrompt('sprinter 1')).not.toMatch(/previous_move|Run for D2/);
  expect((await cy.run('/turn show', { number: 1 })).text).toMatch(
    /sidestep to B2.*Sent home\. \(ruling by Ben\).*struck by Ana/s,
  );
  await until(() => textOf(panel).includes('pieces · Turn 3'));
  expect(night.panel).toBe(panel);
});

test('the previous move is the last one that stands: not a failed, cancelled or undone one', async () => {
  const night = await gameNight({ PIECEMIND_RETRIES: '0' });
  const { model, ana } = night;
  model.script = () => ({ text: 'POSITION: A1\nMOVE: first' });
  await night.play(1);
  await ana.run('/game settings', { previous_move: true });
  model.script = () => ({ error: { status: 500 } });
  await night.play(2);
  model.script = () => ({ during: gate().opened });
  ana.post('', [PHOTO]);
  await until(() => model.inFlight === 2);
  await ana.run('/turn cancel');
  model.script = () => ({ text: 'MOVE: on a bad photo' });
  await night.play(4);
  await ana.run('/turn undo');
  await night.play(4);
  expect(model.lastPrompt('scout')).toMatch(/<previous_move>\nfirst\n.*<previous_position>\nA1\n/s);
});

test('a ruling can be taken back', async () => {
  const night = await gameNight();
  await night.play(1);
  for (const [Ruling, shown] of [
    ['Strike the move', true],
    ['Take the ruling back', false],
  ] as const) {
    await (await (await open(night, night.ben, 1, 'scout')).press('Ruling')).submit({ Ruling });
    await until(() => night.move(1, 'scout')?.text.includes('Struck by Ben') === shown);
  }
});

test('a form works across a restart, and a stale button says so', async () => {
  const night = await gameNight();
  const { ana, ben } = night;
  await night.play(1);
  const form = await ben.run('/instruct', { piece: 'tower' });
  const move = await open(night, ben, 1, 'tower');
  await night.whileOff();
  const card = await form.submit({ Instruction: 'After the restart.' });
  expect(card.text).toContain('After the restart.');
  await night.play(2);
  expect((await move.press('Rethink')).text).toContain('play has moved on');
  await ben.run('/piece remove', { piece: 'tower' });
  expect((await card.press('Instruct')).text).toContain('That piece has been removed');
  const { panel } = night;
  await (await ana.run('/game delete')).press('Delete for good');
  await ana.run('/newgame', { rules: RULES });
  expect((await ben.press(panel, 'Rules')).text).toContain('no longer played in this channel');
  expect((await open(night, ana, 1, 'scout')).text).toContain('no longer played here');
  expect((await ben.interact(3, { component_type: 2, custom_id: 'ancient:1' }, panel)).text).toContain('out of date');
});

test('rules too long for a form are read in pages, and edited by file', async () => {
  const night = await emptyNight();
  const rules = Array.from({ length: 400 }, (_, index) => `Rule ${index}: be fair to all.`).join('\n');
  await night.ana.run('/newgame', { name: 'Long', rules_file: { name: 'rules.md', bytes: Buffer.from(rules) } });
  const form = await night.ana.run('/game edit');
  expect(Object.keys(form.fields)).toEqual(['Name', 'New rules file']);
  await form.submit({ Name: 'Longer' });
  const pages = [await night.ben.press(await until(() => night.panel), 'Rules')];
  const read = [pages[0].text];
  while (pages[0].buttons.includes('Next ▶')) read.push((await pages[0].press('Next ▶')).text);
  expect(read.map((page) => page.split('\n').slice(1, -1).join('\n')).join('\n')).toBe(rules);
  await (await night.ana.run('/game edit')).submit({
    'New rules file': { name: 'r.txt', bytes: Buffer.from('Short.') },
  });
  expect((await night.ana.run('/game edit')).fields.Rules.value).toBe('Short.');
});

test('a game at its limits is still drawn, with its lists in pages', async () => {
  const night = await gameNight();
  const { ana, discord } = night;
  const long = (index) => `${index} ${'駒_'.repeat(36)}`;
  for (let index = 2; index < 100; index++)
    await ana.run('/piecetype add', { name: long(index), description: '*'.repeat(4000) });
  expect((await ana.run('/piecetype add', { name: 'more', description: 'x' })).text).toContain(
    'at most 100 piece types',
  );
  for (let index = 2; index < 50; index++)
    await discord.person(`${index}${'あ'.repeat(30)}`, night.channel).run('/join');
  expect((await night.cy.run('/join')).text).toContain('the limit is 50 players');

  const types = await ana.press(night.panel, 'New piece');
  for (let page = 0; page < 9 && types.buttons.includes('Next ▶'); page++) await types.press('Next ▶');
  const added = await (await types.choose(long(99))).submit({ 'How many': '98' });
  const markers = await added.press('Add markers');
  expect(markers.form.components).toHaveLength(5);
  const mine = await ana.press(night.panel, 'My pieces');
  const seen = new Set<string>();
  do for (const { label } of mine.message.components[0].components[0].options) seen.add(label);
  while (mine.buttons.includes('Next ▶') && (await mine.press('Next ▶')));
  expect(seen.size).toBe(99);
  expect((await ana.run('/piecetype list')).text).toMatch(/Page 1 of/);
  expect(await ana.suggestions('/piece edit', 'piece')).toHaveLength(25);
  await until(() => textOf(night.panel).includes('50 players · 100 pieces'));
});

test('a player who leaves or is removed leaves their pieces on the bench, for the manager to pass on', async () => {
  const night = await gameNight();
  const { ana, ben, cy } = night;
  await ben.run('/instruct', { text: 'A secret.' });
  expect((await (await ana.run('/game kick', { player: 'ben' })).press('Remove player')).text).toContain(
    '1 piece went to the bench',
  );
  expect(await night.play(1)).toHaveLength(1);
  expect((await ana.run('/piece unbench', { piece: 'tower' })).text).toContain('has no owner');
  await cy.run('/join');
  await ana.run('/piece give', { piece: 'tower', player: 'Cy' });
  await night.play(2);
  expect(night.move(2, 'tower')?.embed.title).toBe('tower · Cy');
  expect(night.model.lastPrompt('tower')).not.toContain('A secret.');
  expect((await (await cy.run('/game leave')).press('Leave')).text).toContain('You have left');
});

test('/newgame names missing permissions, and refuses channels that cannot hold threads', async () => {
  const { ana, discord, channel } = await emptyNight();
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
  const night = await gameNight();
  const { discord, ana } = night;
  const { code } = night.game;
  discord.deleteMessage(night.panel);
  await until(() => night.panel);
  discord.removeBot();
  await night.whileOff();
  discord.inviteBot();
  expect(await night.play(1)).toHaveLength(2);
  discord.deleteChannel(night.channel);
  expect((await ana.in(discord.addChannel('new')).run('/clone', { code })).text).toContain('Crossing is ready');
  const { games, access } = night.app.services;
  expect(games.overview(access.byCode(code))).toMatchObject({ players: { length: 2 }, turn: { number: 1 } });
});

test.each(['coin-rush', 'stampede-chess', 'dinner-party'])('the example %s is offered, and plays', async (example) => {
  const night = await emptyNight();
  expect(JSON.stringify(night.discord.commands[0])).toContain(`"value":"${example}"`);
  await night.ana.run('/newgame', { example });
  await night.ana.run('/join');
  const [type] = await night.ana.suggestions('/piece add', 'type');
  await night.ana.run('/piece add', { type });
  expect((await night.play(1))[0].text).toContain('MOVE: ');
  expect(night.model.calls[0].prompt).toMatch(/SETTING UP.*marker.*A TURN.*WINNING/s);
});

test('"Play this one instead" does not discard a turn that the table has acted on', async () => {
  const night = await gameNight();
  const slow = gate();
  night.model.script = () => ({ during: slow.opened });
  night.ana.post('', [PHOTO]);
  const offer = await night.replyTo(night.ben.post('', [PHOTO]));
  slow.open();
  await night.turnOver(1);
  await (await (await open(night, night.ben, 1, 'scout')).press('Ruling')).submit({ Ruling: 'Strike the move' });
  expect((await night.ben.press(offer.message, 'Play this one instead')).text).toContain('has played on from turn 1');
});

test('a rethink uses a listed model once its own is no longer on offer', async () => {
  const night = await gameNight();
  await night.play(1);
  await night.whileOff(() => Object.assign(night.env, { PIECEMIND_MODELS: 'anthropic/claude-haiku-5-5' }));
  await (await (await open(night, night.ana, 1, 'scout')).press('Rethink')).submit({
    'Why should it choose again?': 'No.',
  });
  await expect.poll(() => night.model.calls[2]?.model).toBe('claude-haiku-5-5');
});
