import { expect, test } from 'vitest';
import { emptyPlaytest } from '../support/playtest.ts';
import { Visitor } from '../support/web.ts';
import { webOnly } from '../support/web-tables.ts';

test('/healthz tells whether the database and Discord are working', async () => {
  const look = async ({ app }) => JSON.parse((await new Visitor(app.localUrl).get('/healthz')).html);
  expect(await look((await webOnly()).playtest)).toEqual({ ok: true, database: 'ok', discord: 'off' });
  const playtest = await emptyPlaytest();
  expect(await look(playtest)).toEqual({ ok: true, database: 'ok', discord: 'ok' });
  playtest.discord.closeGateway(4004);
  await expect.poll(() => look(playtest)).toEqual({ ok: false, database: 'ok', discord: 'down' });
});
