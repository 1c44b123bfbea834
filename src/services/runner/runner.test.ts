import { expect, test } from 'vitest';
import { gate, until } from '../../../test/support/basics.ts';
import { antRow, placesIn } from '../../../test/support/row-of-ants.ts';

test('a move stands through a rethink that fails, and Retry then replaces it from the same place', async () => {
  const { row, over, model, services, actor, moveOf } = await antRow(2);
  const { id } = moveOf('ant 2');
  model.script = () => ({ error: { status: 400 } });
  services.moves.rethink(actor(), id, 'No.');
  expect((await over()).moves[1]).toMatchObject({ id, reasked: { failure: { text: expect.any(String) } } });
  row.playFor(model);
  services.moves.retry(actor());
  expect(placesIn(await over())).toEqual([100, 200]);
  expect(moveOf('ant 2').id).not.toBe(id);
  expect([model.callsOf('ant 2').length, model.rollCalls.length]).toEqual([3, 1]);
});

test('a cancelled rethink leaves the move and the turn as they were', async () => {
  const { over, model, services, actor, moveOf } = await antRow(2);
  const { id } = moveOf('ant 2');
  model.script = () => ({ before: gate().opened });
  services.moves.rethink(actor(), id, 'No.');
  services.turns.cancel(actor());
  expect(await over()).toMatchObject({ turn: { status: 'done' }, moves: [{}, { id, reasked: null }] });
});

test('a rethink joins a turn that is still running, and no other piece is asked twice', async () => {
  const { row, start, over, model, services, actor, moveOf } = await antRow(2);
  const slow = gate();
  model.calls = [];
  model.script = (call) => ({ ...row.piece(call), during: call.piece === 'ant 1' ? slow.opened : 0 });
  const { turn }: any = await start();
  await until(() => moveOf('ant 2').answer && services.runner.thinkingOf(turn.id, moveOf('ant 1').id));
  services.moves.rethink(actor(), moveOf('ant 2').id, 'No.');
  slow.open();
  await over();
  expect(model.calls.map(({ piece }) => piece).sort()).toEqual(['ant 1', 'ant 2', 'ant 2']);
});

test('a piece that is moved to another place is asked without the objections to its move from the wrong one', async () => {
  const { over, model, services, actor, moveOf } = await antRow(2);
  services.moves.rethink(actor(), moveOf('ant 2').id, 'Too timid.');
  await over();
  expect(model.lastPrompt('ant 2')).toContain('Too timid.');
  services.places.pointOut(actor(), [{ moveId: moveOf('ant 1').id, where: { x: 200 / 640, y: 100 / 480 } }]);
  expect(placesIn(await over())).toEqual([200, 100]);
  expect(model.lastPrompt('ant 2')).not.toContain('Too timid.');
});
