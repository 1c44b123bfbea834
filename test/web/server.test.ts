import { expect, test } from 'vitest';
import { lanAddress } from '../../src/web/server.ts';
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

test("the room's address is a real adapter's", () => {
  const ip = (address, internal = false) => [{ address, internal, family: 'IPv4' as const }];
  expect(
    lanAddress({
      lo: ip('127.0.0.1', true),
      docker0: ip('172.17.0.1'),
      eth1: ip('169.254.3.3'),
      wlan0: ip('192.168.1.5'),
    }),
  ).toBe('192.168.1.5');
});
