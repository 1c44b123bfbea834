import { PermissionFlagsBits as Bits } from 'discord.js';
import { describe, expect, test } from 'vitest';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import { until } from '../support/basics.ts';
import { ChannelReader } from '../support/channel.ts';
import { POINTING } from '../support/model-plans.ts';
import { PHOTO } from '../support/photos.ts';
import { playtestWithGame } from '../support/playtest.ts';
import { carriesMove, pieces, toldIn } from '../support/posted-moves.ts';
import { webSeat } from '../support/web-tables.ts';

describe('each post appears once', () => {
  test('a post whose answer is lost appears once, and no two messages share a nonce', async () => {
    const playtest = await playtestWithGame();
    let lost = 0;
    playtest.discord.fault = ({ method, body }) =>
      method === 'POST' && /MOVE/.test(JSON.stringify(body)) && lost++ === 0 && { lose: 'reset' };
    expect((await playtest.play(1)).map(({ piece }) => piece).sort()).toEqual(['scout', 'tower']);
    expect(lost).toBeGreaterThan(0);
    await playtest.replyTo(playtest.cy.post('', [PHOTO]));
    const posts = playtest.discord.requests.filter(
      ({ method, path }) => method === 'POST' && path === `/channels/${playtest.channel.id}/messages`,
    );
    expect(posts.every(({ body }) => body.enforce_nonce)).toBe(true);
    expect(new Set(posts.map(({ body }) => body.nonce)).size).toBe(playtest.fromBot.length);
  });

  test('a post that was never confirmed is found again behind a long chat, though its nonce is forgotten', async () => {
    const playtest = await playtestWithGame();
    playtest.discord.fault = (request) => carriesMove(request) && { lose: 'hang' };
    playtest.ana.post('', [PHOTO]);
    await until(() => playtest.moves(1).length > 0);
    await playtest.whileOff(() => {
      playtest.discord.fault = () => undefined;
      playtest.discord.nonces.clear();
      for (let count = 0; count < 250; count++) playtest.cy.post('Is it broken?');
    });
    expect(pieces(await playtest.turnOver(1))).toEqual(['scout', 'tower']);
  });

  test.each(['sheet', '"Open"'])(
    'a %s message that was stored but never confirmed is not posted again after a restart',
    async (mark) => {
      const playtest = await playtestWithGame();
      const { discord } = playtest;
      const scout = await playtest.thread('scout');
      playtest.model.script = () => POINTING;
      discord.fault = ({ method, body }) =>
        method === 'POST' && JSON.stringify(body.components ?? '').includes(mark) && { lose: 'hang' };
      playtest.ana.post('', [PHOTO]);
      await until(() => (mark === 'sheet' ? playtest.sheets(1) : toldIn(scout)).length > 0);
      await playtest.whileOff(() => {
        discord.fault = () => undefined;
        discord.nonces.clear();
      });
      await until(async () => toldIn(await playtest.thread('tower')).length > 0);
      await playtest.settled();
      expect([playtest.sheets(1).length, toldIn(scout).length]).toEqual([1, 1]);
    },
  );
});

describe('when Discord refuses or stalls', () => {
  test.each([
    [
      'Discord is down',
      (playtest, broken) =>
        Object.assign(playtest.discord, {
          fault: ({ path }) => broken && path.includes(playtest.channel.id) && { status: 503 },
        }),
    ],
    [
      'Send Messages is taken away',
      (playtest, broken) => playtest.discord.deny(playtest.channel, broken ? Bits.SendMessages : 0n),
    ],
  ])('while %s the turn finishes on the web, other channels go on, and the channel then catches up', async (_, set) => {
    const playtest = await playtestWithGame();
    const { visitor, seat } = await webSeat(playtest);
    const other = new ChannelReader(playtest.discord.addChannel('table-two'));
    const cy = playtest.cy.in(other.channel);
    await cy.run('/clone', { code: playtest.game.code });
    await cy.run('/join');
    await cy.run('/piece add', { type: 'scout' });

    set(playtest, true);
    for (const turn of [1, 2]) {
      await visitor.sendPhoto(seat);
      await until(async () =>
        new RegExp(`Turn ${turn} .*All 2 pieces have moved`).test((await visitor.get(seat)).text),
      );
    }
    cy.post('', [PHOTO]);
    await until(() => other.move(1, 'scout'));
    expect(playtest.moves(1)).toEqual([]);
    set(playtest, false);
    await playtest.turnOver(2);
    const told = playtest.fromBot.slice(1).flatMap((each) => textOf(each).match(/(?<=Turn )\d/g) ?? []);
    expect(told.join('')).toBe('11112222');
  });

  test.each([
    [
      'Embed Links is taken away',
      (playtest) => playtest.discord.deny(playtest.channel, Bits.EmbedLinks),
      /scout · Ana — MOVE: scout steps forward/,
    ],
    [
      'embeds are rejected',
      (playtest) =>
        Object.assign(playtest.discord, { fault: ({ body }) => body.embeds?.length && { status: 400, code: 50035 } }),
      /scout · Ana — MOVE: scout/,
    ],
    [
      'AutoMod blocks the words',
      (playtest) =>
        Object.assign(playtest.discord, { fault: (each) => carriesMove(each) && { status: 400, code: 200000 } }),
      /would not show this part of turn 1/,
    ],
  ])('when %s, the channel gets a plainer version with its buttons', async (_, spoil, shown) => {
    const playtest = await playtestWithGame();
    spoil(playtest);
    await playtest.play(1);
    const plain = playtest.fromBot.find((each) => shown.test(textOf(each)));
    expect((await playtest.cy.press(plain, labelsOf(plain)[0])).text).toMatch(
      /MOVE: \w+ steps forward.*Thinking: Scripted/s,
    );
    expect(textOf(plain)).not.toContain('Scripted thinking');
  });

  test('a spell of 500s leaves no message plainer than it was', async () => {
    const playtest = await playtestWithGame();
    await playtest.play(1);
    const form = await (await playtest.ben.press(playtest.move(1, 'scout')?.message, 'scout')).press('Ruling');
    playtest.discord.failNext('PATCH', /^\/channels/, { status: 500 }, 12);
    await form.submit({ Ruling: 'Strike the move' });
    await until(() => playtest.move(1, 'scout')?.text.includes('Struck by Ben'));
    expect(playtest.move(1, 'scout')?.message.content).toBe('');
  });

  test('a long wait on editing the old panel holds up no move', async () => {
    const playtest = await playtestWithGame();
    const { id } = playtest.panel;
    playtest.discord.fault = ({ path }) =>
      path.endsWith(id) && { status: 429, code: 30046, headers: { 'retry-after': '600' } };
    await playtest.cy.run('/join');
    await until(() => playtest.discord.requests.some(({ status }) => status === 429));
    expect(await playtest.play(1)).toHaveLength(2);
  });

  test('when the tenth thread is held for 280 s, pieces play, the wait is shown, and threads follow once each', async () => {
    const playtest = await playtestWithGame();
    const { discord } = playtest;
    const held = (seconds) => ({ status: 429, headers: { 'retry-after': seconds, 'x-ratelimit-scope': 'shared' } });
    discord.fault = ({ path }) => /threads$/.test(path) && discord.threads().length === 9 && held('280');
    await playtest.ben.run('/piece add', { type: 'scout', name: 'ant', count: 10 });
    await until(() =>
      playtest.fromBot.some((each) =>
        /Ben: no thread yet for ant 8, ant 9, ant 10.*up to 5 minutes/.test(textOf(each)),
      ),
    );
    expect(await playtest.play(1)).toHaveLength(12);
    expect(discord.requests.filter(({ status }) => status === 429)).toHaveLength(1);
    await playtest.whileOff(() => discord.failNext('POST', /threads$/, held('1')));
    await playtest.thread('ant 10');
    expect(new Set(discord.threads().map(({ name }) => name)).size).toBe(12);
    expect(discord.threads()).toHaveLength(12);
  });
});
