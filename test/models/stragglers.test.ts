// A call that is far behind its turn is sent again.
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
