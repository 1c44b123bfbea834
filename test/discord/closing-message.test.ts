import { PermissionFlagsBits as Bits } from 'discord.js';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { controlsOf, labelsOf, rendered, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { CHESS_PHOTO, chessAnswer, setUpChess } from '../support/chess.ts';
import { NEVER, POINTING } from '../support/model-plans.ts';
import { PHOTO } from '../support/photos.ts';
import { emptyPlaytest, playtestWithGame } from '../support/playtest.ts';

const mapOf = (playtest, turn = 1) => playtest.discord.files.get(playtest.sheets(turn)[0].attachments[0]?.id);

function open(person, sheet, number: number) {
  const menu = controlsOf(sheet).find(({ options }) => options?.some(({ label }) => label.startsWith(`${number} · `)));
  const { value } = menu.options.find(({ label }) => label.startsWith(`${number} · `));
  return person.interact(3, { component_type: 3, custom_id: menu.custom_id, values: [value] }, sheet);
}

test('32 pieces: short embeds, then one message with the map, the decisions and the sheet, which stays last and true', async () => {
  const playtest = await emptyPlaytest();
  const [ana, ben, cy] = await setUpChess(playtest);
  const { channel, model } = playtest;
  const embeds = await playtest.play(1, '', CHESS_PHOTO);
  expect(embeds).toHaveLength(32);
  expect(playtest.move(1, 'white pawn 5')?.embed.description).toMatch(
    /^\*\*MOVE: Advance from e2 to e4\*\*\n“Forward!.*”\n\|\|Scripted/,
  );
  const spoilers = embeds.map(({ embed }) => /\|\|(.*)\|\|/s.exec(embed.description)?.[1].length ?? 0);
  expect([Math.min(...spoilers) > 60, Math.max(...spoilers) <= 120]).toEqual([true, true]);
  expect(playtest.move(1, 'white pawn 3')?.text).toMatch(/⚠️ Lost\. It cannot tell/);
  expect(playtest.move(1, 'black pawn 1')?.text).not.toContain('MOVE');

  const [sheet] = playtest.sheets(1);
  expect(channel.messages.at(-1)).toBe(sheet);
  expect(rendered(sheet.content)).toContain('30 of 32 moved, 1 lost, 1 missing');
  expect(rendered(sheet.embeds.at(-2).description)).toMatch(
    /Lost.*11 white pawn 3.*7 and 14 may meet.*20 and 21 may swap.*Missing.*25 black pawn 1/s,
  );
  expect(sheet.embeds.at(-1).image).toEqual({ url: 'attachment://map-1.jpg' });
  const numbers = [...textOf(sheet).matchAll(/^\d+(?= )/gm)].map(Number);
  expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 32 }, (_, at) => at + 1));
  expect(textOf(sheet)).not.toContain('MOVE');
  expect(labelsOf(sheet)).toEqual([
    'black pawn 1 is still there',
    'black pawn 1 was captured',
    'Point it out',
    'Retry',
    'My pieces',
    'Whole sheet',
    'Undo',
  ]);
  // The photo is upright, and the view has closed in on its square board.
  expect(await sharp(mapOf(playtest)).metadata()).toMatchObject({ width: 1080, height: 1080 });
  expect((await open(ben, sheet, 32)).text.length).toBeGreaterThan(2000);

  // A ruling and a benching redraw it where it is.
  let map = mapOf(playtest);
  await (await (await open(cy, sheet, 14)).press('Ruling')).submit({ 'What really happened?': 'Stopped on f2.' });
  await until(() => textOf(sheet).includes('14 white pawn 6 Stopped on f2. (ruling by Cy)'));
  expect(textOf(sheet)).not.toContain('may meet');
  expect([sheet.attachments.length, mapOf(playtest).equals(map)]).toEqual([1, false]);
  map = mapOf(playtest);
  await (await open(cy, sheet, 20)).press('Bench');
  await until(() => !textOf(sheet).includes('may swap') && !mapOf(playtest).equals(map));
  await (await open(cy, sheet, 20)).press('Bring back');
  await until(() => textOf(sheet).includes('may swap'));

  // Retry asks the lost piece alone. Its embed comes after the sheet, so the sheet moves down.
  model.script = ({ piece }) => chessAnswer(piece, { c2: 'c4' });
  await ben.press(sheet, 'Retry');
  await until(() => channel.messages.at(-1) === playtest.sheets(1)[0] && playtest.sheets(1)[0] !== sheet);
  expect(model.calls.slice(32).map(({ piece }) => piece)).toEqual(['white pawn 3']);
  expect(playtest.sheets(1)).toHaveLength(1);
  expect(textOf(playtest.sheets(1)[0])).toMatch(/6 and 11 may meet.*11 white pawn 3 Advance from c2 to c4/s);

  await (await ana.press(playtest.sheets(1)[0], 'Undo')).press('Undo turn 1');
  await until(() => textOf(playtest.sheets(1)[0]).includes('Undone by Ana'));
  expect(playtest.sheets(1)[0]).toMatchObject({ embeds: [], attachments: [] });
});

test('without Attach Files, or Embed Links, or any points, the sheet still comes', async () => {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  expect([mapOf(playtest), textOf(playtest.sheets(1)[0])]).toEqual([
    undefined,
    expect.stringContaining('1 scout scout steps forward'),
  ]);
  playtest.model.script = () => POINTING;
  playtest.discord.deny(playtest.channel, Bits.AttachFiles);
  await playtest.play(2);
  expect(textOf(playtest.sheets(2)[0])).toMatch(/There is no map\. I lack Attach Files.*2 tower a step/s);
  playtest.discord.deny(playtest.channel, Bits.EmbedLinks);
  await playtest.play(3);
  expect(rendered(playtest.sheets(3)[0].content)).toContain('2 tower a step');
  expect(mapOf(playtest, 3)).toBeDefined();
});

test('100 pieces with long lines are paged', async () => {
  const [name, move] = ['駒'.repeat(70), '進む*'.repeat(400)];
  const playtest = await playtestWithGame();
  await playtest.ana.run('/piece add', { type: 'scout', name, count: 98 });
  playtest.model.script = () => ({ thinking: '', text: `MOVE: ${move}` });
  playtest.discord.windowMs = 10;
  await playtest.play(1);
  const [sheet] = playtest.sheets(1);
  const left = Number(/(\d+) lines could not be shown/.exec(sheet.content)?.[1] ?? 0);
  expect([Math.sign(left), textOf(sheet).match(/^\d+ (?!lines)/gm)?.length]).toEqual([1, 100 - left]);
  const pages = await playtest.ben.press(sheet, 'Whole sheet');
  const seen = new Set<string>();
  do for (const { value } of controlsOf(pages.message)[0].options) seen.add(value);
  while (pages.buttons.includes('Next ▶') && (await pages.press('Next ▶')));
  expect(seen.size).toBe(100);
});

test("a ruling on an earlier turn does not bring that turn's sheet down below the latest", async () => {
  const playtest = await playtestWithGame();
  const { services } = playtest.app;
  const actor = { game: playtest.game, player: undefined, manager: true, name: 'Ana' };
  playtest.model.script = () => NEVER;
  playtest.ana.post('', [PHOTO]);
  await until(() => playtest.status(1));
  services.turns.cancel(actor);
  await playtest.turnOver(1);
  playtest.model.script = () => POINTING;
  await playtest.play(2);
  const [sheet] = playtest.sheets(1);
  // A cancelled piece gets its embed only now, which puts a post of turn 1 after its sheet.
  services.moves.rule(actor, services.turns.show(playtest.game, 1).moves[0].id, 'record', 'It slid.');
  await playtest.settled();
  expect(playtest.sheets(1).map(({ id }) => id)).toEqual([sheet.id]);
  expect(textOf(sheet)).toContain('It slid.');
});

async function rethinkAfterUndo() {
  const playtest = await playtestWithGame();
  await playtest.play(1);
  await playtest.play(2);
  await playtest.ana.run('/turn undo');
  await playtest.settled();
  const rethink = async () => {
    const form = await (await open(playtest.ana, playtest.sheets(1)[0], 1)).press('Rethink');
    await form.submit({ 'Why should it choose again?': 'Blocked.' });
    await until(() => playtest.app.store.turns.latest(playtest.game.id)?.status === 'done');
  };
  return { playtest, rethink };
}

test('an undone turn is not a later turn: a rethink brings the sheet down under it', async () => {
  const { playtest, rethink } = await rethinkAfterUndo();
  await rethink();
  await playtest.settled();
  expect(playtest.sheets(1)).toEqual([playtest.channel.messages.at(-1)]);
});

test('a turn that is restored in an outage leaves no turn without its sheet, and its own comes last', async () => {
  const { playtest, rethink } = await rethinkAfterUndo();
  const { discord, channel, ana } = playtest;
  const isSheet = ({ method, body }) => method === 'POST' && body.content?.includes('’s moves');
  discord.fault = (request) => isSheet(request) && { status: 503 };
  await rethink();
  await until(() => playtest.sheets(1).length === 0);
  await ana.run('/turn restore');
  discord.fault = () => undefined;
  await playtest.settled();
  expect([...playtest.sheets(1), ...playtest.sheets(2)]).toEqual(channel.messages.slice(-2));
});

test('turns that were played and undone in an outage each get a sheet when they are restored', async () => {
  const playtest = await playtestWithGame();
  const { discord, channel, ana, app } = playtest;
  discord.fault = ({ path }) => path.includes(`${channel.id}/messages`) && { status: 403, code: 50013 };
  for (const number of [1, 2]) {
    await ana.run('/turn play', { photo: PHOTO });
    await until(() => app.store.turns.byNumber(playtest.game.id, number)?.status === 'done');
  }
  for (const _ of [1, 2]) await ana.run('/turn undo');
  discord.fault = () => undefined;
  discord.deny(channel, 0n);
  await playtest.settled();
  await ana.press(playtest.status(2), 'Restore');
  await playtest.settled();
  expect([playtest.sheets(1).length, playtest.sheets(2)]).toEqual([1, [channel.messages.at(-1)]]);
});
