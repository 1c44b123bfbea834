// Sides that share types, have colours and looks, have several players, and take turns.
import { expect, test } from 'vitest';
import { readGameFile } from '../../src/documents/game-file/game-file.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { REJECTED } from '../support/pages.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';

async function siege() {
  const playtest = await emptyPlaytest();
  const { ana, ben, model } = playtest;
  model.rollCallScript = ({ prompt }) => {
    const followed = [...prompt.matchAll(/it stood at (\d+, \d+)/g)].map(([, point], at) => `${at + 1}: ${point}`);
    const listed = ['Red', 'Blue'].flatMap((side, row) =>
      ['raider', 'raider', 'raider', 'mason', 'mason'].map(
        (type, at) => `${side} ${type}: ${100 + at * 100}, ${100 + row * 200}`,
      ),
    );
    return { text: [...followed, ...listed].join('\n') };
  };
  await ana.run('/newgame', { example: 'sugar-siege' });
  await ana.run('/piece take', { side: 'Red' });
  await ben.run('/piece take', { side: 'Blue' });
  const sidesIn = (moves) => [...new Set(moves.map(({ piece }) => piece.split(' ')[0]))];
  return Object.assign(playtest, { sidesIn });
}

test('each photo is played by the next side, which is told its looks, has its colour and keeps its traces', async () => {
  const playtest = await siege();
  const { model, sidesIn } = playtest;
  await until(() => textOf(playtest.panel ?? { embeds: [] }).includes('Red plays next'));
  const first = await playtest.play(1);
  expect([sidesIn(first), first.length, first[0].embed.color]).toEqual([['Red'], 6, 0xe5484d]);
  expect(model.lastPrompt('Red raider 2')).toMatch(
    /<side>\nRed\n.*<looks>\nred, or with a red sticker.*stands at 200, 100/s,
  );
  expect(model.rollCalls[0].prompt).toMatch(/<looks>\nred, or.*<type>\nRed raider\nRed mason\n<\/type>$/s);
  expect(textOf(playtest.sheets(1)[0])).toContain('Blue plays next');
  expect(sidesIn(await playtest.play(2))).toEqual(['Blue']);
  expect(sidesIn(await playtest.play(3))).toEqual(['Red']);
  expect(model.rollCalls.at(-1).prompt.match(/(?<=stood at )\d+, \d+/g)).toHaveLength(5);
  expect(model.uploads).toBe(3);
});

test('Undo steps back, a photo can name its side, and a side with no piece in play is passed over', async () => {
  const playtest = await siege();
  const { ana, ben, sidesIn, app } = playtest;
  const next = () => app.services.games.overview(playtest.game).nextSide;
  await playtest.play(1);
  await ana.run('/turn undo');
  expect(next()).toBe('Red');
  expect(sidesIn(await playtest.play(1, 'blue: we begin').then((moves) => moves.slice(-6)))).toEqual(['Blue']);
  expect((await ana.run('/turn play', { photo: PHOTO, side: 'Green' })).text).toContain('Choose from: Red, Blue');
  await ana.run('/turn play', { photo: PHOTO, side: 'BLUE' });
  expect([sidesIn(await playtest.turnOver(2)), next()]).toEqual([['Blue'], 'Red']);
  for (const { name, side } of app.services.games.overview(playtest.game).pieces)
    if (side === 'Red') await ana.run('/piece bench', { piece: name });
  expect(next()).toBe('Blue');
  expect((await ben.run('/piece add', { type: 'raider' })).text).toContain('Blue raider 4');
});

test('a player who takes a taken side shares it before the first turn, and only joins it afterwards', async () => {
  const playtest = await siege();
  const { ana, cy, discord } = playtest;
  await ana.run('/instruct', { piece: 'Red raider 2', text: 'Mine.' });
  await until(() => playtest.panel && labelsOf(playtest.panel).includes('Join Red'));
  expect((await cy.press(playtest.panel, 'Join Red')).text).not.toContain('Red raider 2');
  await discord.person('Dee', playtest.channel).run('/piece take', { side: 'red' });
  await playtest.play(1);
  expect((await discord.person('Eve', playtest.channel).run('/piece take', { side: 'Blue' })).text).toContain(
    'You have joined',
  );
  expect((await ana.run('/side list')).text).toMatch(/Ana 2, Cy 2, Dee 2.*plays next.*Ben 6, Eve 0/s);
});

test('sides are made, changed and removed in Discord, and go into exports and rematches', async () => {
  const playtest = await siege();
  const { ana, ben } = playtest;
  expect((await ben.run('/side add')).text).toContain("Only the game's manager");
  const form = await ana.run('/side add');
  expect(form.fields.Pieces.value).toBe('3 raider\n2 mason\n1 slinger');
  const typed = { Name: 'Wasps', Colour: 'stripy', Looks: 'yellow card', Pieces: '2 raiders' };
  const again = await (await form.submit(typed)).press('Edit and try again');
  expect((await again.submit({ Colour: '#fc0' })).text).toContain('Added Wasps');
  await (await ana.run('/side edit', { side: 'wasps' })).submit({ Name: 'Hornets', Pieces: '2 raider\n1 mason' });
  await ana.run('/side remove', { side: 'Blue' });
  await playtest.play(1);
  await ana.run('/game again');
  const { sides, settings } = readGameFile((await ana.run('/game export')).file).blueprint;
  expect([settings.takeTurns, sides.map(({ name, colour, looks }) => [name, colour, looks])]).toEqual([
    true,
    [
      ['Red', 'red', 'red, or with a red sticker'],
      ['Hornets', '#fc0', 'yellow card'],
    ],
  ]);
  expect(sides[0].pieces).toEqual([{ type: 'raider', count: 3 }, { type: 'mason', count: 2 }, { type: 'slinger' }]);
});

test.each(['colour: #ff8800', 'Color: "#ff8800"', 'colour: #ff8800 # orange'])('a game file may say %s', (line) => {
  const yaml = `name: T\nrules: Step.\npiece_types: [{ name: ant, description: Small. }]\nsides:\n  - name: A\n    ${line}\n    pieces: [{ type: ant }]`;
  expect(readGameFile(Buffer.from(yaml)).blueprint.sides[0].colour).toBe('#ff8800');
  expect(() => readGameFile(Buffer.from(yaml.replace('#ff8800', 'shiny')))).toThrow(/Line 6 .*not a colour/);
});

test('a side whose turn came to nothing plays the next photo too, and one move is enough to pass it on', async () => {
  const playtest = await siege();
  const { model, sidesIn } = playtest;
  model.script = () => REJECTED;
  await playtest.play(1);
  expect(textOf(playtest.sheets(1)[0])).toContain('Red plays next');
  model.script = ({ piece }) => piece !== 'Red slinger' && REJECTED;
  expect(sidesIn(await playtest.play(2))).toEqual(['Red']);
  expect(textOf(playtest.sheets(2)[0])).toContain('Blue plays next');
});

test('New piece asks which side is reinforced, and a piece that ends up on none is said to be', async () => {
  const playtest = await siege();
  const { ben, cy, discord } = playtest;
  const add = async (person, typed = {}) =>
    (await (await person.press(await until(() => playtest.panel), 'New piece')).submit({ Type: 'raider', ...typed }))
      .text;
  expect(await add(ben)).toContain('Blue raider 4 is in play');
  await expect(add(cy)).rejects.toThrow('"Side" is required');
  expect(await add(cy, { Side: 'Red' })).toContain('Red raider 4 is in play');
  expect(await add(cy, { Side: 'Blue' })).toContain('Blue raider 5 is in play');
  expect(await add(ben, { Side: 'No side' })).toMatch(/^raider is in play[^⚠]*$/);
  const dee = discord.person('Dee', playtest.channel);
  await dee.run('/join');
  expect((await dee.run('/piece add', { type: 'mason' })).text).toContain('It is on no side');
});

test('the order, a lower count, a removed type and a piece for two sides are each told or asked in Discord', async () => {
  const playtest = await emptyPlaytest();
  const { ana } = playtest;
  await ana.run('/newgame', { example: 'sugar-siege' });
  expect((await ana.run('/side move', { side: 'blue', position: 1 })).text).toMatch(/1 Blue.*2 Red/s);
  expect((await ana.run('/side move', { side: 'blue', position: 3 })).text).toContain('from 1 to 2');
  const question = await ana.run('/piecetype remove', { type: 'mason' });
  expect(question.text).toContain('go with it: 2 pieces of Blue, 2 pieces of Red.');
  expect((await question.press('Remove')).text).toContain('Removed the piece type mason');
  for (const side of ['Red', 'Blue']) await ana.run('/piece take', { side });
  const saved = await (await ana.run('/side edit', { side: 'Red' })).submit({ Pieces: '2 raider\n1 slinger' });
  expect(saved.text).toContain('Red raider 3 has left play');
  const form = await ana.run('/piece add', { type: 'raider', name: 'Hero' });
  expect((await form.submit({ Side: 'Blue' })).text).toContain('Hero is in play');
  expect((await ana.run('/piece add', { type: 'raider', side: 'Blue' })).text).toContain('Blue raider 4');
});

test('a capture on the turn before shows on that sheet, and so does a new name on the latest', async () => {
  const playtest = await siege();
  const { ana, ben } = playtest;
  await playtest.play(1);
  await playtest.play(2);
  const sheet = (turn: number) => textOf(playtest.sheets(turn)[0]);
  const benched = await (await ben.press(playtest.move(1, 'Red slinger')?.message, 'Red slinger')).press('Bench');
  await until(() => sheet(1).includes('Red slinger (benched)'));
  await benched.press('Bring back');
  await until(() => !sheet(1).includes('(benched)'));
  await (await ana.run('/side edit', { side: 'Red' })).submit({ Name: 'Rust' });
  await until(() => sheet(2).includes('Rust plays next'));
});
