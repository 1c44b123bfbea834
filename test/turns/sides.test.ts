import { expect, test } from 'vitest';
import { readGameFile } from '../../src/documents/game-file/game-file.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { CHESS_PHOTO, chessAnswer, chessRollCall } from '../support/chess.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest } from '../support/playtest.ts';

test('four players and 32 unmarked pieces reach their first turn within twelve taps', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, cy, discord, model } = playtest;
  model.rollCallScript = () => chessRollCall();
  model.script = ({ piece }) => chessAnswer(piece, {});
  await ana.run('/newgame', { example: 'stampede-chess' });
  const panel = await until(() => playtest.panel);
  for (const player of [ana, ben, cy, discord.person('Dee', playtest.channel)]) {
    const { message } = await player.press(panel, 'Join');
    expect(labelsOf(message).includes('Deal the rest')).toBe(player === ana);
  }
  await ana.press(panel, 'Deal the rest');
  await playtest.play(1, '', CHESS_PHOTO);
  expect(textOf(playtest.status(1))).toContain('All 32 pieces have moved');
  // A button is one tap. The command takes four: itself, its option, the example, and Send.
  const taps = [...discord.interactions.values()].reduce((sum, { type }) => sum + (type === 2 ? 4 : 1), 0);
  expect(taps).toBeLessThanOrEqual(12);
  expect(model.lastPrompt('white pawn 5')).toContain('stands at 648, 1080');
  await until(() => /White: Ana 8, Cy 8\nBlack: Ben 8, Dee 8/.test(textOf(panel)));
  expect(labelsOf(panel)).not.toContain('Deal the rest');
});

test('a guest takes a side or a piece; waiting pieces do not play, get no thread, and go before new ones', async () => {
  const playtest = await emptyPlaytest();
  const { ana, ben, cy, discord, model } = playtest;
  await ana.run('/newgame', { example: 'stampede-chess' });
  const panel = await until(() => playtest.panel);
  await ana.run('/join');
  expect((await playtest.replyTo(ana.post('', [PHOTO]))).text).toContain('Nobody has taken a piece yet');
  expect((await ben.run('/game deal')).text).toContain("Only the game's manager");
  const offers = await cy.run('/piece take');
  const white = await ben.press(panel, 'Take White');
  const shared = await offers.press('Take White');
  expect(shared.text).toContain('white pawn 8 are yours');
  await shared.press('Put mine back');
  await white.press('Put mine back');
  expect((await offers.choose('black pawn')).text).toContain('black pawn 1 is yours');
  expect((await offers.choose('black pawn')).text).toContain('black pawn 2 is yours');
  expect(await ana.suggestions('/piece take', 'side')).toEqual(['White', 'Black']);
  await ana.run('/piece take', { piece: 'WHITE KING' });
  expect((await ben.run('/piece add', { type: 'white rook', count: 3 })).text).toContain(
    'white rook 1, white rook 2, white rook 3 are',
  );
  await until(() => /33 pieces.*White: Ana 1, Ben 2, 13 waiting\nBlack: Cy 2, 14 waiting/s.test(textOf(panel)));

  await cy.run('/instruct', { all: true, text: 'Keep together.' });
  const form = await (await cy.press(panel, 'My pieces')).press('Instruct all');
  expect(form.fields.Instruction.value).toBe('Keep together.');
  expect(await playtest.play(1)).toHaveLength(6);
  expect(
    model.calls
      .filter(({ prompt }) => prompt.includes('Keep together.'))
      .map(({ piece }) => piece)
      .sort(),
  ).toEqual(['black pawn 1', 'black pawn 2']);
  expect((await (await cy.press(panel, 'My pieces')).choose('black pawn 1')).text).toContain(
    'Last move: black pawn 1 steps forward',
  );
  await playtest.thread('white rook 3');
  expect(discord.threads().filter(({ thread_metadata }) => !thread_metadata.archived)).toHaveLength(6);
});

test('sides are carried by exports and clones, whoever has taken them', async () => {
  const playtest = await emptyPlaytest();
  const { ana, discord } = playtest;
  const yaml = `name: T\nrules: Step.\npiece_types: [{ name: ant, description: Small. }]
sides:
  - name: Red
    pieces: [{ type: ant, count: 2 }, { type: Ant, name: Queenie, marker: a crown }]
  - name: Black
    pieces: [{ type: ant }]`;
  await ana.run('/newgame', { game_file: { name: 'ants.yaml', bytes: Buffer.from(yaml) } });
  await ana.run('/piece take', { side: 'red' });
  const elsewhere = ana.in(discord.addChannel('copy'));
  await elsewhere.run('/clone', { code: playtest.game.code });
  expect((await elsewhere.run('/piece list')).text.match(/^(ant \d|Queenie)|Waiting/gm)?.join()).toBe(
    'ant 1,Waiting,ant 2,Waiting,Queenie,Waiting,ant 3,Waiting',
  );
  expect(readGameFile((await elsewhere.run('/game export')).file).blueprint.sides).toEqual([
    {
      name: 'Red',
      pieces: [
        { type: 'ant', count: 2 },
        { type: 'ant', name: 'Queenie', marker: 'a crown' },
      ],
    },
    { name: 'Black', pieces: [{ type: 'ant' }] },
  ]);
  for (const [from, to, problem] of [
    ['count: 2', 'count: two', /Line 6 .*count: Write a whole number/],
    ['count: 2', 'count: 99', /Line 8 .*at most 100 pieces/],
    ['type: Ant', 'type: bee', /Line 6 .*No piece type has this name/],
    ['name: Black', 'name: RED', /Line 7 .*used twice/],
  ] as const)
    expect(() => readGameFile(Buffer.from(yaml.replace(from, to)))).toThrow(problem);
});
