// What each release left behind, in its database and in Discord, must keep working.
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Answer } from '../stand-ins/discord/person.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { preparePlaytest } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';

const fixture = (format: number, name: string) => new URL(`../fixtures/format-${format}/${name}`, import.meta.url);
const read = (format: number, name: string) => JSON.parse(readFileSync(fixture(format, name), 'utf8'));

async function upgraded(format: number) {
  const playtest = await preparePlaytest();
  const { discord } = playtest;
  const { guildId, bot, users, channels } = read(format, 'discord.json');
  copyFileSync(fixture(format, 'piecemind.db'), join(playtest.env.PIECEMIND_DATA_DIR, 'piecemind.db'));
  Object.assign(discord, { guildId, bot });
  Object.assign(playtest.channel, channels[0]);
  const others = channels.slice(1).map((other) => ({ ...other, denied: 0n, members: new Set(other.members) }));
  discord.channels = new Map([playtest.channel, ...others].map((channel) => [channel.id, channel]));
  Object.assign(playtest.ana.user, users[0]);
  Object.assign(playtest.ben.user, users[1]);
  Object.assign(playtest.cy.user, users[2]);
  return playtest.start();
}

test.each([1, 5, 11])('format %i: its manage links open, and its reports hold all that they held', async (format) => {
  const { app } = await upgraded(format);
  const visitor = new Visitor(app.localUrl);
  for (const [manage, report] of Object.entries<{ turns: unknown[] }>(read(format, 'web.json').reports)) {
    expect(JSON.parse((await visitor.get(`${manage}/report.json`)).html)).toMatchObject(report);
    const { html } = await visitor.get(`${manage}/report.html`);
    expect(html.includes('data:image/jpeg;base64,')).toBe(report.turns.length > 0);
    expect((await visitor.get(manage)).status).toBe(200);
  }
});

describe('a database of format 1', () => {
  test("its players' links open", async () => {
    const visitor = new Visitor((await upgraded(1)).app.localUrl);
    const { seat, kit } = read(1, 'web.json');
    expect((await visitor.get(seat)).text).toMatch(/tower steps forward.*Hold the middle\./);
    expect((await visitor.get(kit)).text).toMatch(/Kit coin steps forward.*Run for it\./);
  });

  test('nothing is posted again, and its buttons and threads work', async () => {
    const playtest = await upgraded(1);
    const { ana, ben, discord, model } = playtest;
    const [known, threads] = [playtest.channel.messages.length, discord.threads().length];
    expect((await ben.press(playtest.panel, 'My pieces')).text).toMatch(/tower.*Hold the middle.*Spare.*benched/s);
    expect((await ben.press(playtest.status(1), 'All moves')).text).toMatch(/Sent home\..*sidestep to B5/s);

    // A ruling on an old turn changes its message, and adds none.
    const old = await ben.press(playtest.move(1, 'scout 1')?.message, 'scout 1');
    expect(old.text).toMatch(/MOVE: scout 1 steps forward.*Dice: 1d6/s);
    expect(playtest.app.store.turns.get(1)?.photoSize).toEqual({ width: 320, height: 240 });
    expect(playtest.app.store.moves.current(1).map(({ piece }) => piece.typeId)).toEqual([1, 1, 2]);
    await (await old.press('Ruling')).submit({ 'What really happened?': 'It slipped.' });
    await until(() => playtest.move(1, 'scout 1')?.text.includes('It slipped.'));
    await playtest.settled();
    expect(playtest.channel.messages).toHaveLength(known);

    await ana.press(playtest.status(2), 'Retry');
    await until(() => textOf(playtest.status(2)).includes('All 3 pieces have moved'));
    expect(model.calls.map(({ piece }) => piece)).toEqual(['scout 2']);

    const advice = ben.in(await playtest.thread('tower')).post('Charge.');
    await until(() => advice.reactions);
    expect(await playtest.play(3)).toHaveLength(3);
    expect(model.lastPrompt('tower')).toMatch(/Charge\..*<previous_move>\ntower steps forward/s);
    expect(model.lastPrompt('scout 1')).toContain('blue sticker');
    expect(discord.threads()).toHaveLength(threads);
  });
});

describe('a database of format 5', () => {
  test('its sides, rulings, pins, ticks and benchings are as they were', async () => {
    const playtest = await upgraded(5);
    const { app, ben } = playtest;
    const seat = await new Visitor(app.localUrl).get(read(5, 'web.json').seat);
    expect(seat.text).toMatch(/It took a hen\..*Hunt together\./);
    expect((await ben.run('/game show')).text).toMatch(/Hens: Ana 5\nFoxes: Ben 2.*hen 3 \(benched\)/s);
    expect((await ben.press(playtest.sheets(3)[0], 'Whole sheet')).text).toMatch(/hen 1 ✓/);
    expect((await ben.press(playtest.move(2, 'hen 5')?.message, 'hen 5')).text).toContain('The one on the right.');
    expect(app.store.games.list()).toHaveLength(2);
  });

  test('nothing is posted again, an open menu of spots still works, and its pieces are followed', async () => {
    const playtest = await upgraded(5);
    const { ana, discord, model } = playtest;
    const [known, threads] = [playtest.channel.messages.length, discord.threads().length];
    await ana.run('/turn show');
    await playtest.settled();
    expect(playtest.channel.messages).toHaveLength(known);

    await new Answer(ana, { message: read(5, 'discord.json').spotMenu }).choose('Spot 2');
    await until(() => playtest.move(3, 'hen 2')?.text.includes('MOVE:'));
    expect(model.lastPrompt('hen 2')).toContain('stands at 220, 90');
    await playtest.turnOver(3);

    await playtest.play(4);
    expect(model.rollCalls.map(({ prompt }) => prompt).join()).toMatch(/it stood at 220, 150.*It took a hen\./s);
    expect(model.lastPrompt('fox 1')).toContain('Hunt together.');
    expect(model.callsOf('hen 3')).toEqual([]);
    expect(discord.threads()).toHaveLength(threads);
  });
});

describe('a database of format 11', () => {
  const [web, left] = [read(11, 'web.json'), read(11, 'discord.json')];

  test('its sides, set-ups, benchings, draft and pages are as they were, less the reinforcement', async () => {
    const { app, game } = await upgraded(11);
    const { pieces, nextSide } = app.services.games.overview(game);
    expect(nextSide).toBe(web.nextSide);
    expect(pieces).toMatchObject(
      web.pieces.map(({ id, name, side, benched, parked }) => ({ id, name, side, benched: benched && !parked })),
    );
    const visitor = new Visitor(app.localUrl);
    for (const [manage, file] of Object.entries<string>(web.gameFiles))
      expect((await visitor.get(`${manage}/game.yaml`)).html).toBe(file.replace(/(green wood.*?count: )3/s, '$12'));
    expect((await visitor.get(web.draftManage)).text).toContain('May a frog hop over a snail?');
    expect((await visitor.get(web.pagesManage)).text).toContain('Rule 2, as corrected.');
  });

  test('Undo takes each of its benchings back with its own turn, and its undone turn can be restored', async () => {
    const playtest = await upgraded(11);
    const { ana, app, game } = playtest;
    const known = playtest.channel.messages.length;
    const benched = () =>
      app.services.games.overview(game).pieces.flatMap((piece) => (piece.benched ? piece.name : []));
    expect((await ana.run('/turn undo')).text).toContain('Back in play: Green frog 2, Orange frog 3.');
    for (const _ of [4, 3]) await ana.run('/turn undo');
    expect(benched()).toEqual(['Orange frog 2']);
    await ana.run('/turn undo');
    expect(benched()).toEqual([]);
    expect((await new Answer(ana, { message: left.restoreMessage }).press('Restore')).text).toContain(
      'Turn 6 is restored',
    );
    expect(benched()).toEqual(['Green frog 2', 'Orange frog 2', 'Orange frog 3']);
    await playtest.settled();
    expect(playtest.channel.messages).toHaveLength(known);
  });

  test('its buttons and forms in Discord still find their sides, and its held photo plays for its own', async () => {
    const playtest = await upgraded(11);
    const { ana, ben, cy, app, game } = playtest;
    expect((await new Answer(cy, { message: left.takeMenu }).press('Take Purple')).text).toContain(
      'Purple frog 2, Purple heron',
    );
    await new Answer(ana, { form: left.sideForm }).submit({ Name: 'Amber' });
    await new Answer(ana, { form: left.newSideForm }).submit({ Name: 'Grey' });
    expect((await new Answer(ben, { form: left.pieceForm }).submit({ Type: 'heron' })).text).toContain(
      'Amber heron is in play',
    );
    expect(app.services.sides.list(game).map(({ name }) => name)).toEqual(['Green', 'Amber', 'Purple', 'Grey']);
    await ana.press(
      playtest.fromBot.findLast((message) => labelsOf(message).some((label) => /^Play( this.*)?$/.test(label))),
      'Play',
    );
    const { turn, moves } = app.services.turns.show(game);
    expect([turn.side, moves.map(({ piece }) => piece.name)]).toEqual(['Amber', ['Amber frog 1', 'Amber heron']]);
  });

  test('its web forms still find their sides', async () => {
    const { app, game } = await upgraded(11);
    const visitor = new Visitor(app.localUrl);
    const send = async (form: string, more = {}) =>
      expect((await visitor.post(web.forms[form].action, { ...web.forms[form].fields, ...more })).status).toBe(200);
    await send('takeSide');
    await send('addPiece');
    expect(app.services.sides.find(game, 'Purple')).toMatchObject({ waiting: [], pieces: { length: 5 } });
    await send('editSide', { name: 'Amber' });
    await send('removeSide');
    expect(app.services.sides.list(game).map(({ name }) => name)).toEqual(['Green', 'Amber']);
  });
});
