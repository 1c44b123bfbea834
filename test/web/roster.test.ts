// What the web says of who stands where, for a visitor with no script.
import { expect, test } from 'vitest';
import { until } from '../support/basics.ts';
import { centreOf } from '../support/chess.ts';
import { playWithAbsentees, toldTo } from '../support/lost-pieces.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { webOnly, webSeat } from '../support/web-tables.ts';

test('one form points out several pieces, a refused one keeps every choice, and a page follows a gift', async () => {
  const playtest = await emptyPlaytest();
  const players = await playWithAbsentees(playtest);
  const { visitor, seat } = await webSeat(playtest);
  expect((await visitor.get(seat)).text).toMatch(
    /Missing: captured, or only hidden\? 3 white bishop 1 missing.*Still there Bench/,
  );
  const { html, text } = await visitor.get(`${seat}/turns/1/point`);
  expect(text).toContain('Point out 3 pieces');
  const spot = /value="([\d.,]+)"[^>]*>Free spot A/.exec(html)?.[1] ?? '';
  const form = {
    'spot-9': spot,
    'spot-11': '',
    'x-11': '50',
    'y-11': '150',
    'spot-14': '',
    'x-14': '100',
    'y-14': '100',
  };
  const calls = playtest.model.calls.length;

  const refused = await visitor.post(`${seat}/turns/1/pins`, { ...form, 'words-14': 'long '.repeat(2000) });
  expect(refused.status).toBe(413);
  for (const kept of [`value="${spot}" selected`, 'value="150"', 'long long']) expect(refused.html).toContain(kept);
  expect((await visitor.post(`${seat}/turns/1/pins`, { 'spot-9': '' })).text).toContain('No piece was pointed out');

  await visitor.post(`${seat}/turns/1/pins`, form);
  await until(async () => (await visitor.get(seat)).text.includes('27 of 32 moved, 2 lost'));
  expect(playtest.model.calls.length - calls).toBe(2);
  expect([toldTo(playtest, 'white pawn 2'), toldTo(playtest, 'white pawn 4')]).toEqual([centreOf('b2'), [294, 1176]]);

  const stream = await visitor.listen(seat);
  await until(() => stream.text.includes('Point out mine'));
  await players[3].run('/piece give', { piece: 'black pawn 8', player: 'Ben' });
  await until(() => /Lost: Ben can point them out.*Point out all 2/s.test(stream.text));
  stream.close();
});

test('a finished turn and its report say why the roll call gave no point', async () => {
  const { playtest, game, manage, join } = await webOnly();
  const { visitor, seat } = await join('Kit', 3);
  playtest.model.rollCallScript = () => ({ text: 'I would rather not.' });
  await visitor.sendPhoto(seat);
  await until(() => playtest.app.store.turns.get(1)?.status === 'done');
  for (const path of [seat, `${game}/board`, `${manage}/report.html`])
    expect((await visitor.get(path)).text).toMatch(/could not be read\. So \d+ pieces had to find themselves\.[^.]/);
});
