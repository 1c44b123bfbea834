import { expect, test } from 'vitest';
import { findExample } from '../../src/documents/game-file/examples.ts';
import { writeGameFile } from '../../src/documents/game-file/game-file.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { cornersOf, PHOTO, storedAs, UPRIGHT } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame, RULES } from '../support/playtest.ts';
import { open } from '../support/posted-moves.ts';

const previousOf = (playtest, piece) => /<previous_move>\n(.*)\n/.exec(playtest.model.lastPrompt(piece))?.[1];

test('a photo goes in, and each move comes out as it finishes', async () => {
  const playtest = await playtestWithGame();
  const slow = gate();
  playtest.model.script = ({ piece }) => piece === 'tower' && { during: slow.opened };
  playtest.ana.post('Fog rolls in.', [{ name: 'IMG_1.jpg', bytes: await (await storedAs(6)).jpeg().toBuffer() }]);

  const scout = await until(() => playtest.move(1, 'scout'));
  expect(scout.embed.title).toBe('scout · Ana');
  expect(scout.embed.description).toBe(
    '**MOVE: scout steps forward**\n-# Position: scripted square\n||Scripted thinking of scout.\n\nScripted words from scout.||',
  );
  expect(scout.message.flags & 4096).toBe(4096);
  expect(playtest.move(1, 'tower')).toBeUndefined();
  await until(() => textOf(playtest.status(1)).includes('1 of 2 has moved'));

  slow.open();
  const moves = await playtest.turnOver(1);
  expect(moves.map(({ piece }) => piece)).toEqual(['scout', 'tower']);
  expect(moves[0].embed.color).not.toBe(moves[1].embed.color);
  expect(playtest.model.calls).toHaveLength(2);
  for (const { prompt, images, body } of playtest.model.calls) {
    expect(prompt).toContain(RULES);
    expect(prompt).toContain('Fog rolls in.');
    expect(await cornersOf(images[0])).toEqual(UPRIGHT);
    expect(body).toMatchObject({ stream: true, thinking: { type: 'adaptive', display: 'summarized' } });
  }
});

test('32 pieces are all asked before any has answered, and each gets one embed and one button', async () => {
  const playtest = await playtestWithGame();
  await playtest.ben.run('/piece add', { type: 'tower', count: 30 });
  const all = gate();
  playtest.model.script = () => ({ during: all.opened, thinking: 'Hm. '.repeat(275) });
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.model.inFlight === 32);
  all.open();
  const moves = await playtest.turnOver(1);
  expect(new Set(moves.map(({ piece }) => piece)).size).toBe(32);
  expect(moves).toHaveLength(32);
  for (const { message, piece } of moves) expect(JSON.stringify(message.components)).toContain(`"label":"${piece}"`);
  expect(new Set(moves.map(({ message }) => message)).size).toBeLessThan(16);
  expect(playtest.discord.requests.filter(({ status }) => status === 429)).toEqual([]);
});

test('/turn play plays, and puts the photo in the channel', async () => {
  const playtest = await playtestWithGame();
  expect((await playtest.ben.run('/turn play', { photo: PHOTO, note: 'Playtest falls.' })).text).toContain('thinking');
  expect(await playtest.turnOver(1)).toHaveLength(2);
  expect(playtest.status(1).attachments).toHaveLength(1);
  expect(playtest.model.lastPrompt('scout')).toContain('Playtest falls.');
});

test('a game with no pieces says what to do', async () => {
  const playtest = await emptyPlaytest();
  await playtest.ana.run('/newgame', { name: 'Bare', rules: RULES });
  await playtest.ana.run('/join');
  expect((await playtest.replyTo(playtest.ana.post('', [PHOTO]))).text).toMatch(
    /no pieces yet.*\/piecetype add.*\/piece add/,
  );
});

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
  expect(textOf(playtest.status(1))).toMatch(/3 of 4 moved, 1 with no move.*No move from: Brutus/s);
  await cy.press(playtest.status(1), 'Retry');
  await until(() => textOf(playtest.status(1)).includes('All 4 pieces have moved'));
  await playtest.settled();
  expect(model.calls).toHaveLength(5);

  expect((await open(playtest, cy, 1, 'bruiser')).buttons).toEqual(['Ruling', 'Bench']);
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
