// How unmarked look-alikes come to know which piece they are.

import { expect, test } from 'vitest';
import { describeUnplaced } from '../../src/game/turn/summary.ts';
import { controlsOf, labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';
import { PHOTO, quarters } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';

const TURNED = await quarters(480, 640).jpeg().toBuffer();
const LIST = 'ant: 333, 101\nant: 111, 101\nant: 222, 101';
/** Each ant has numbers of its own, so that one in another's prompt shows. */
const stepping = ({ piece }) => {
  const x = piece.slice(4).repeat(3);
  return { text: `MOVE: ${piece} marches\nAT_XY: ${x}, 101\nTO_XY: ${x}, 202` };
};

async function ants(settings = {}, env = {}) {
  const engine = await engineOn('anthropic', env);
  engine.model.rollCallScript = () => ({ text: LIST });
  engine.model.script = stepping;
  const game = engine.newGame({ count: 3, settings: { rollCall: true, ...settings }, instruction: 'A secret plan.' });
  const toldOf = (piece: string) => engine.model.lastPrompt(piece)?.split('This is you.')[1];
  return { ...engine, ...game, toldOf };
}

test('a roll call places them on the first photo, is paid for, and sees no instruction', async () => {
  const { model, play, toldOf, store } = await ants();
  const { spending } = await play();
  expect(model.rollCalls).toHaveLength(1);
  expect(model.rollCalls[0].prompt).toMatch(/<type>\nant\n.*Small and busy/s);
  expect(model.rollCalls[0].prompt).not.toContain('secret');
  expect([model.rollCalls[0], model.calls[0]].map(({ body }) => body.output_config.effort)).toEqual(['low', 'medium']);
  expect(['ant 1', 'ant 2', 'ant 3'].map((piece) => toldOf(piece)?.match(/\d{3}, \d+/g))).toEqual([
    ['111, 101'],
    ['222, 101'],
    ['333, 101'],
  ]);
  expect(spending.calls).toBe(4 + model.warmUps.length);
  expect(store.calls.usdToday()).toBeCloseTo(spending.usd, 9);
});

test('with previous_move on and roll_call off, a piece follows itself from the earlier photo, with its own points only', async () => {
  const { model, play, toldOf } = await ants({ previousMove: true, rollCall: false });
  await play();
  await play(TURNED);
  expect(model.rollCalls).toEqual([]);
  const [first, later] = [model.calls[0], model.calls[5]];
  expect([later.images.length, later.images[0].equals(first.images[0])]).toEqual([2, true]);
  expect(later.prompt).toMatch(
    /earlier photo\. It is 640 by 480 pixels.*board now, perhaps from another side\. It is 480 by 640/s,
  );
  expect(toldOf('ant 2')).toContain(
    'In the earlier photo you stood at 222, 101, and you chose to go to 222, 202 in that photo.',
  );
  expect(model.lastPrompt('ant 2')).not.toMatch(/111|333|ant [13]/);
  expect(model.calls.slice(3).every(({ usage }) => usage.cache_read_input_tokens > 800)).toBe(true);
});

test('where the photos cannot be aligned, a roll call follows them, and no piece is sent an earlier photo, point or move', async () => {
  const { model, play, toldOf } = await ants();
  await play();
  model.rollCallScript = ({ images }) => ({
    text: images.length > 1 ? '1: 44, 55\n2: off\n3: 166, 77' : 'ant: 44, 55\nant: 166, 77',
  });
  const { answers } = await play(TURNED);
  expect(model.rollCalls.find(({ images }) => images.length === 2).prompt).toMatch(
    /Piece 2 is.*it stood at 222, 101, and it chose to go to 222, 202/s,
  );
  expect(answers.map(({ state }) => state)).toEqual(['moved', 'off', 'moved']);
  for (const { images, prompt } of model.calls.slice(3)) {
    expect(images).toHaveLength(1);
    expect(prompt).not.toMatch(/earlier|previous|marches|101|202/);
  }
  expect([toldOf('ant 1')?.match(/\d+, \d+/g), toldOf('ant 3')?.match(/\d+, \d+/g), model.calls.length]).toEqual([
    ['44, 55'],
    ['166, 77'],
    5,
  ]);
});

test('an undone turn leaves no points, a struck move its start, and a ruling its words', async () => {
  const { model, play, toldOf, services, actor } = await ants({ previousMove: true, rollCall: false });
  const { moves } = await play();
  services.moves.rule(actor(), moves[0].id, 'strike', '');
  services.moves.rule(actor(), moves[1].id, 'record', 'Pushed into the pond.');
  model.script = ({ piece }) => ({ text: `MOVE: astray\nAT_XY: ${piece.slice(4)}00, 400` });
  await play();
  services.turns.undo(actor());
  model.script = stepping;
  await play();
  expect(toldOf('ant 1')).toContain('you stood at 111, 101.\n');
  expect(toldOf('ant 2')).toMatch(/you stood at 222, 101.*The players ruled:\n<ruling>\nPushed into the pond/s);
});

test.each([
  ['is nonsense', { text: 'What a lovely board!' }],
  ['fails', { error: { status: 400 } }],
  ['is cut off', { text: LIST, stop: 'max_tokens' }],
  ['runs long', { during: gate().opened, pingMs: 50 }],
])('a roll call that %s costs only the points, and the table is told', async (_, plan) => {
  const { model, play, toldOf } = await ants({}, { PIECEMIND_PIECE_SECONDS: '4' });
  model.rollCallScript = () => plan;
  const { answers, moves } = await play();
  expect(answers.map(({ state }) => state)).toEqual(['moved', 'moved', 'moved']);
  expect(toldOf('ant 1')).not.toContain('stands at');
  expect(describeUnplaced(moves)).toMatch(/^The roll call.*\. So 3 pieces had to find themselves\.$/);
});

test('with roll_call off none is made; and a new look-alike is dealt the one spot that is not followed', async () => {
  const { model, play, toldOf, services, actor } = await ants({ rollCall: false, previousMove: true });
  await play();
  expect(model.rollCalls).toEqual([]);
  services.games.edit(actor(), { settings: { rollCall: true } });
  services.pieces.add(actor(), { type: 'ant' });
  model.rollCallScript = () => ({ text: `1: 111, 101\n2: 222, 101\n3: 333, 101\nant: 50, 400\n${LIST}` });
  await play();
  expect([toldOf('ant 4'), toldOf('ant 1')]).toEqual([
    expect.stringContaining('stands at 50, 400'),
    expect.stringMatching(/<previous_move>.*stands at 111, 101/s),
  ]);
});

async function scouts() {
  const playtest = await playtestWithGame();
  await playtest.ana.run('/piece add', { type: 'scout' });
  return playtest;
}

test('the table sees the roll call, others do not wait for it, and a restart does not buy it again', async () => {
  const playtest = await scouts();
  const { model } = playtest;
  const [rollCall, thinking] = [gate(), gate()];
  model.rollCallScript = () => ({ text: 'scout: 100, 100\nscout: 300, 100', during: rollCall.opened });
  model.script = ({ piece }) => piece !== 'tower' && { during: thinking.opened };
  playtest.ana.post('', [PHOTO]);
  await until(
    () => playtest.move(1, 'tower') && textOf(playtest.status(1)).includes('A roll call is finding 2 pieces'),
  );
  rollCall.open();
  await until(() => model.calls.length === 3);
  await playtest.whileOff(thinking.open);
  await playtest.turnOver(1);
  expect([model.rollCalls.length, model.lastPrompt('scout 2')]).toEqual([
    1,
    expect.stringContaining('stands at 300, 100'),
  ]);
});

test('a roll call that keeps writing may take more than its share of the clock', async () => {
  const { model, play, toldOf } = await ants({}, { PIECEMIND_PIECE_SECONDS: '12' });
  model.rollCallScript = () => ({ text: LIST, lineMs: 1200 });
  await play();
  expect(toldOf('ant 2')).toContain('stands at 222, 101');
});

test('groups have a call each, on photos that are cached, and a slow group holds up no other', async () => {
  const { model, start, over, services, actor } = await ants();
  services.pieces.add(actor(), { type: 'ant', count: 5 });
  for (const type of ['bee', 'fly']) {
    services.types.add(actor(), { name: type, description: 'Winged.' });
    services.pieces.add(actor(), { type, count: 8 });
  }
  const slow = gate();
  model.script = () => undefined;
  model.rollCallScript = ({ prompt }) => {
    const type = /<type>\n(\w+)/.exec(prompt)[1];
    const text = [1, 2, 3, 4, 5, 6, 7, 8].map((at) => `${type}: ${at * 70}, ${type.charCodeAt(0)}`).join('\n');
    return { text, during: type === 'ant' ? slow.opened : 0 };
  };
  await start();
  await until(() => model.calls.length === 16);
  slow.open();
  expect((await over()).answers.map(({ state }) => state)).toEqual(Array(24).fill('moved'));
  expect(model.rollCalls.map(({ usage }) => usage.cache_read_input_tokens > 500)).toEqual([true, true, true]);
});

test('in Discord, lost pieces are pointed out in one go, by spot or in words, answer again, and are followed', async () => {
  const playtest = await scouts();
  const { model, ana, ben, discord } = playtest;
  model.rollCallScript = () => ({ text: 'scout: 100, 100\nscout: 300, 100' });
  await playtest.play(1);
  model.rollCallScript = () => ({ text: '1: lost\n2: lost\nscout: 100, 100\nscout: 300, 100\nscout: 500, 100' });
  await playtest.play(2);
  expect(model.calls.slice(3).map(({ piece }) => piece)).toEqual(['tower']);
  expect(playtest.move(2, 'scout')?.text).toContain('Lost. The roll call could not tell which piece it is');
  expect((await ben.press(playtest.sheets(2)[0], 'Point it out')).text).toContain('None of your pieces is lost');

  model.script = ({ piece }) => ({
    text: `MOVE: a step\nAT_XY: ${piece === 'tower' ? 20 : 120}, 130\nTO_XY: 200, 200`,
  });
  const maps = () => discord.requests.filter(({ body }) => body.content?.includes('Turn 2’s moves')).length;
  const mapsBefore = maps();
  const spots = await ana.press(playtest.sheets(2)[0], 'Point it out');
  expect(spots.file.subarray(0, 2)).toEqual(Buffer.from([0xff, 0xd8]));
  const next = await spots.choose('Spot 3');
  expect([next.message.id, next.text]).toEqual([
    spots.message.id,
    expect.stringContaining('Which of these is scout 2?'),
  ]);
  expect(controlsOf(next.message)[0].options.map(({ description }) => description)).toEqual([
    'Free',
    'Free',
    'scout is here',
  ]);
  await until(
    () => playtest.move(2, 'scout')?.text.includes('MOVE') && textOf(playtest.status(2)).includes('2 of 3 moved'),
  );
  await (await next.press('Say it in words')).submit({ 'Which piece is it?': 'You are on the left.' });
  await until(() => model.calls.length === 6 && textOf(playtest.status(2)).includes('All 3'));
  expect([model.lastPrompt('scout'), model.lastPrompt('scout 2')]).toEqual([
    expect.stringContaining('stands at 500, 100'),
    expect.stringContaining('<pointed_out>\nYou are on the left.'),
  ]);
  await playtest.settled();
  expect([maps() - mapsBefore, labelsOf(playtest.sheets(2)[0]).includes('Point it out')]).toEqual([1, false]);

  // A piece that is one of a kind, and has a marker, is followed too once it has been pointed out.
  await ben.run('/piece edit', { piece: 'tower', marker: 'a paper hat' });
  const form = await (await ben.press(playtest.move(2, 'tower')?.message, 'tower')).press('Point it out');
  await form.submit({ 'Which piece is it?': 'The tall one.' });
  await until(() => model.calls.length === 7 && playtest.move(2, 'tower')?.text.includes('Pointed out: The tall one.'));
  expect(model.lastPrompt('tower')).toContain('a paper hat');
  await playtest.turnOver(2);
  model.rollCallScript = () => ({ text: '1: 500, 100\n2: 120, 130\n3: 20, 130' });
  await playtest.play(3);
  expect(model.rollCalls.at(-1).prompt.match(/(?<=it stood at )\d+, \d+/g)).toEqual([
    '500, 100',
    '120, 130',
    '20, 130',
  ]);
});

test('Retry calls the roll again for lost pieces, and a rethink takes the marker as it stands', async () => {
  const { model, play, over, toldOf, services, actor } = await ants();
  model.rollCallScript = () => ({ text: 'ant: 111, 101' });
  await play();
  model.rollCallScript = () => ({ text: LIST });
  services.moves.retry(actor());
  const { moves, answers } = await over();
  expect(answers.map(({ state }) => state)).toEqual(['moved', 'moved', 'moved']);
  services.pieces.edit(actor(), 'ant 1', { marker: 'red dot' });
  services.moves.rethink(actor(), moves[0].id, 'Wrong ant.');
  await over();
  expect(toldOf('ant 1')).toContain('red dot');
  expect(toldOf('ant 1')).not.toContain('stands at');
});
