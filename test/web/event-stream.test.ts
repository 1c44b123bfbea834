// What a page's stream costs the host when its reader is slow, or has gone.
import { setImmediate as nextTick } from 'node:timers/promises';
import { Hono } from 'hono';
import { html } from 'hono/html';
import { expect, onTestFinished, test } from 'vitest';
import { Live } from '../../src/web/live/live.ts';
import { part } from '../../src/web/live/regions.ts';
import { engineOn } from '../support/engine.ts';

async function openPages(count: number) {
  const { services, newGame } = await engineOn('anthropic');
  const { game, actor } = newGame();
  const live = new Live(services);
  onTestFinished(() => live.stop());
  const drawn: string[] = [];
  const feed = {
    game: () => game,
    admit: () => (state) => {
      const { name } = state.overview.game;
      drawn.push(name);
      return { head: [part('name', html`${name}`)] };
    },
    onError: (error) => expect.unreachable(String(error)),
  };
  const app = new Hono().get('/', (c) => live.answer(c, feed));
  const pages = [];
  while (pages.length < count) {
    const reader = (await app.request('/')).body.getReader();
    const next = async () => Buffer.from((await reader.read()).value ?? []).toString();
    await next();
    pages.push({ next, leave: () => reader.cancel() });
  }
  drawn.length = 0;
  const rename = async (name: string) => {
    services.games.edit(actor(), { name });
    await nextTick();
  };
  return { pages, drawn, rename };
}

test('nothing is queued for a page that has stopped reading, and it then gets only the latest', async () => {
  const { pages, drawn, rename } = await openPages(1);
  for (const name of ['First', 'Second', 'Third']) await rename(name);
  expect(drawn).toEqual([]);
  expect(await pages[0].next()).toContain('Third');
  expect(drawn).toEqual(['Third']);
});

test('a change reaches every waiting page of a full room, and is not drawn for one that has gone', async () => {
  const { pages, drawn, rename } = await openPages(25);
  const [gone, ...waiting] = pages.map(({ next }) => next());
  await nextTick();
  await pages[0].leave();
  await rename('Bees');
  expect(await gone).toBe('');
  for (const text of await Promise.all(waiting)) expect(text).toContain('Bees');
  expect(drawn).toHaveLength(24);
});
