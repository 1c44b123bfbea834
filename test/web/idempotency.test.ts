import { expect, test } from 'vitest';
import { Visitor } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

test('a form sent again under the same key is done once, and still brings its cookie', async () => {
  const { origin, game, code } = await webOnly();
  const key = { accept: 'application/json', 'idempotency-key': 'one' };
  const [lost, phone] = [new Visitor(origin), new Visitor(origin)];
  for (const visitor of [lost, phone]) expect((await visitor.post(game, { name: 'Kit' }, key)).status).toBe(200);
  expect((await phone.get(game)).path).toBe(`${game}/play/Kit`);
  expect((await phone.get('/')).text).toContain(`Your games Coin Rush · ${code}`);
  expect((await phone.post('/join', { code: origin + game })).path).toBe(`${game}/play/Kit`);
});
