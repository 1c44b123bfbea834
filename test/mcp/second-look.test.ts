import { expect, test } from 'vitest';
import { assistantWithGame } from '../support/assistant.ts';
import { gate, until } from '../support/basics.ts';
import { AntRow } from '../support/row-of-ants.ts';
import { Visitor } from '../support/web.ts';

const ANTS = `name: Ants
rules: Each ant may step.
settings: { roll_call: true, previous_move: true }
piece_types: [{ name: ant, description: Small. }]
pieces: [{ type: ant, count: 3 }]
`;

test('a second look shows on the lines while it lasts, and both reports say which answer it replaced', async () => {
  const { host, model, made, code, play, call } = await assistantWithGame(ANTS);
  const row = new AntRow(3).playFor(model);
  const visitor = new Visitor(host.app.localUrl);
  const manage = (await visitor.get(new URL(made.links.manage).pathname)).path;
  const stream = await visitor.listen(`/game/${code}/board`);
  await play();
  const look = gate();
  // The first list and the first follow put an ant on an empty spot, where it cannot find itself.
  row.board.set(100, { x: 100, y: 300 });
  model.script = (asked) => (asked.prompt.includes('stands at 100, 300') ? { text: 'AT_XY: lost' } : row.piece(asked));
  model.rollCallScript = (asked) => {
    if (!asked.prompt.includes('second look')) return row.rollCall(asked);
    row.board.set(100, { x: 100, y: 100 });
    return { ...row.rollCall(asked), before: look.opened };
  };
  await play({ wait_seconds: 0 });
  await until(() => stream.text.includes('Second look: wait'));
  stream.close();
  look.open();
  await call('wait_for_turn', { code });

  const told = 'A second look did not find it there, so this answer does not count';
  const { moves } = await call('get_report', { code, turn: 2 });
  expect(moves.filter(({ counts }) => !counts)).toMatchObject([{ piece: 'ant 1', details: [told] }]);
  const { text } = await visitor.get(`${manage}/report.html`);
  expect(text).toContain(told);
  expect(text).not.toContain('is checking');
  expect((await visitor.get(`/game/${code}/board`)).text).not.toContain('Second look');
});

test('a finished turn and the report say why the roll call gave no point', async () => {
  const { code, play, call } = await assistantWithGame(ANTS);
  const notice = "The roll call's answer could not be read. So 3 pieces had to find themselves.";
  expect((await play()).summary).toBe(`All 3 pieces have moved. ${notice}`);
  expect((await call('get_report', { code })).turns[0].roll_call).toBe(notice);
});
