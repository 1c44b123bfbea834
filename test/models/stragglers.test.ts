// A call that is far behind its turn is sent again.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { engineOn } from '../support/engine.ts';

const never = () => ({ before: gate().opened });
const ROLL = { tools: [{ name: 'roll_dice', input: { count: 1, sides: 6 } }] };

test('a call that never begins is sent again: one move, one set of dice, and both calls recorded', async () => {
  const { model, newGame, store } = await engineOn('anthropic');
  model.script = ({ piece, earlier, round }) => piece === 'ant 3' && (earlier === 0 ? never() : round === 0 && ROLL);
  const { answers, moves } = await newGame({ count: 8, settings: { dice: true } }).play();
  expect(answers[2]).toMatchObject({ state: 'moved', rolls: { length: 1 } });
  await until(() => model.callsOf('ant 3')[0].aborted);
  const calls = store.sql.all<any>('SELECT outcome, usd > 0 AS paid FROM calls WHERE move_id = ?', moves[2].id);
  expect(calls.map(({ outcome, paid }) => `${outcome} ${paid}`)).toEqual(['answered 1', 'overtaken 1', 'answered 1']);
});

test('the first copy is kept if it begins first, even when the second fails', async () => {
  for (const second of [never(), { error: { status: 400 } }]) {
    const { model, newGame } = await engineOn('anthropic');
    const resent = until(() => model.callsOf('ant 1').length === 2).then(() => sleep(100));
    model.script = ({ piece, earlier }) =>
      piece === 'ant 1' && (earlier === 0 ? { before: resent, text: 'MOVE: the first' } : second);
    expect((await newGame({ count: 4 }).play()).answers[0].text).toBe('the first');
  }
});

test.each([
  ['a tenth at most', 'anthropic', 20, (n: number) => n <= 4, 2],
  ['none when most are slow', 'anthropic', 6, (n: number) => n <= 4, 0],
  ['none for a local server', 'vllm', 6, (n: number) => n === 1, 0],
  ['none under a rate limit', 'anthropic', 7, (n: number) => n === 1, 0],
])('of slow calls, %s are sent again', async (name, provider, count, isSlow, resent) => {
  const { model, newGame } = await engineOn(provider);
  const slow = gate();
  model.script = ({ piece, earlier }) => {
    const number = Number(piece.slice(4));
    if (name.includes('limit') && number === 2 && earlier === 0) return { error: { status: 429 } };
    return isSlow(number) && earlier === 0 && { before: slow.opened };
  };
  const { start, over } = newGame({ count });
  await start();
  const copies = () => model.calls.filter(({ piece, earlier }) => earlier > 0 && isSlow(Number(piece.slice(4)))).length;
  await until(() => model.calls.length >= count && copies() >= resent);
  // Long enough for any other straggler to be noticed.
  await sleep(2500);
  slow.open();
  await over();
  expect(copies()).toBe(resent);
});
