import { expect, test } from 'vitest';
import { Visitor } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

test('names are letters and digits, unique in any case, and a returning phone goes back to its seat', async () => {
  const { origin, game, join } = await webOnly();
  const { visitor, seat } = await join('Kit');
  const other = new Visitor(origin);
  expect((await other.post(game, { name: 'kIT' })).text).toContain('The name Kit is taken');
  for (const name of ['two words', 'a/b', '..', '<b>'])
    expect((await other.post(game, { name })).text).toContain('only letters and digits');
  expect((await other.post(game, { name: 'a'.repeat(25) })).text).toContain('the limit is 24');
  expect((await visitor.get(game.toLowerCase())).path).toBe(seat);
  expect((await visitor.post(game, { name: 'kit' })).path).toBe(seat);
});
