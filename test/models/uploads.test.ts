// Sending a photo once, and what happens where that cannot be done.

import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { plainRequest } from '../../src/models/provider.ts';
import { SharedPhoto } from '../../src/models/shared-photo.ts';
import { gate, until } from '../support/basics.ts';
import { engineOn, openEngine } from '../support/engine.ts';
import { cornersOf, HEIC, storedAs, UPRIGHT } from '../support/photos.ts';

const sourcesOf = (calls) =>
  calls.map(({ body }) =>
    body.messages[0].content.flatMap(({ source }) => (source ? (source.file_id ?? 'inline') : [])).join(),
  );

test('one upload serves the warm-up, the roll call, every piece, a rethink and the next turn; then it is deleted', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  model.script = ({ piece }) => ({ text: `MOVE: wait\nAT_XY: ${piece.at(-1)}00, 100\nTO_XY: stay` });
  model.rollCallScript = () => ({ text: 'ant: 100, 100\nant: 200, 100\nant: 300, 100' });
  const { play, over, actor } = newGame({ count: 3, settings: { rollCall: true, previousMove: true } });
  const { moves } = await play();
  expect(model.files.get('file_1')?.expiresAt).toBeLessThanOrEqual(Date.now() + 3600_000);
  services.moves.rethink(actor(), moves[0].id, 'No.');
  await over();
  services.games.edit(actor(), { settings: { rollCall: false } });
  await play();
  expect(sourcesOf([...model.rollCalls, ...model.calls])).toEqual([
    ...Array(5).fill('file_1'),
    ...Array(3).fill('file_1,file_2'),
  ]);
  expect([model.uploads, model.warmUps.length]).toEqual([2, 2]);
  await play();
  await expect.poll(() => [...model.files.keys()]).toEqual(['file_2', 'file_3']);
  services.turns.undo(actor());
  await expect.poll(() => [...model.files.keys()]).toEqual(['file_2']);
  services.games.delete(actor());
  await expect.poll(() => model.files.size).toBe(0);
});

test("OpenAI's store is used in the same way, and a server without one gets the photo inline", async () => {
  const { model, newGame, services }: any = await engineOn('openai');
  const { play, actor } = newGame({ count: 3 });
  await play();
  const sent = () =>
    model.calls.map(({ body }) =>
      JSON.stringify(body)
        .match(/"file_id"|data:image/g)
        ?.join(),
    );
  expect([model.files.size, sent()]).toEqual([1, Array(3).fill('"file_id"')]);
  services.games.delete(actor());
  await expect.poll(() => model.files.size).toBe(0);
  model.hasFiles = false;
  expect((await newGame().play()).answers[0].state).toBe('moved');
  expect(sent().at(-1)).toBe('data:image');
});

test.each(['missing', 'full', 'expired', 'emptied', 'off'])(
  'with a store that is %s, the photo goes inline and every piece moves',
  async (state) => {
    const { model, newGame } = await engineOn('anthropic', state === 'off' ? { PIECEMIND_UPLOAD_ONCE: 'off' } : {});
    if (state === 'missing' || state === 'full') model.store = state;
    const keep = model.files.set.bind(model.files);
    if (state === 'expired') model.files.set = (id, file) => keep(id, { ...file, expiresAt: 0 });
    if (state === 'emptied') model.files.set = () => model.files;
    const { play } = newGame({ count: 3 });
    await play();
    expect((await play()).answers.map(({ state }) => state)).toEqual(['moved', 'moved', 'moved']);
    expect(sourcesOf(model.calls)).toEqual(Array(6).fill('inline'));
    expect(model.uploads).toBe(state === 'expired' || state === 'emptied' ? 1 : 0);
  },
);

test('a file that is near its expiry is uploaded anew for a rethink', async () => {
  const { model, newGame, services, store } = await engineOn('anthropic');
  const { play, over, actor } = newGame();
  const { moves } = await play();
  store.sql.run('UPDATE uploads SET expires_at = ?', Date.now() + 1000);
  services.moves.rethink(actor(), moves[0].id, 'No.');
  await over();
  expect(sourcesOf(model.calls)).toEqual(['file_1', 'file_2']);
});

test('with no store, three requests use the line at a time, and the next goes once a body has left', async () => {
  // This server reads no body until it is told to. The photo is larger than a socket's buffers, so the sender feels that.
  const waiting: IncomingMessage[] = [];
  const server = createServer((request) => waiting.push(request));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const VLLM_BASE_URL = `http://127.0.0.1:${(server.address() as any).port}/v1`;
  const { models } = await openEngine({ PIECEMIND_MODELS: 'vllm/any', VLLM_BASE_URL });
  const request = plainRequest({ system: 'Rules.', shared: 'Now.', own: 'Move.' }, [
    new SharedPhoto(1, () => Buffer.alloc(12e6)),
  ]);
  const stop = new AbortController();
  const onSend = vi.fn(() => () => {});
  const job = { gameId: 1, model: 'vllm/any', signal: stop.signal, onSend };
  const calls = Promise.allSettled(Array.from({ length: 5 }, () => models.converse(job, ({ ask }) => ask(request))));
  await until(() => waiting.length === 3);
  await sleep(200);
  expect(onSend).toHaveBeenCalledTimes(3);
  waiting[0].resume();
  await until(() => waiting.length === 4);
  expect(onSend).toHaveBeenCalledTimes(4);
  stop.abort();
  await calls;
});

test('an upload that ends after its turn was undone is deleted', async () => {
  const { model, newGame, services } = await engineOn('anthropic');
  const { start, actor } = newGame();
  const keep = model.files.set.bind(model.files);
  model.files.set = (id, file) => {
    services.turns.undo(actor());
    return keep(id, file);
  };
  await start();
  await expect.poll(() => [model.uploads, model.files.size], { timeout: 5000 }).toEqual([1, 0]);
});

const ROLLING = { tools: [{ name: 'roll_dice', input: { count: 1, sides: 6 } }] };

test('a conversation keeps to the form of photo that it began with, though the store fails meanwhile', async () => {
  const { model, newGame } = await engineOn('anthropic');
  const slow = gate();
  model.script = ({ round, body }) => body.tools && round === 0 && { ...ROLLING, during: slow.opened };
  const rolling = newGame({ settings: { dice: true } });
  await rolling.start();
  await until(() => model.calls.length === 1);
  model.store = 'full';
  await newGame().play();
  slow.open();
  await rolling.over();
  expect(sourcesOf(model.calls)).toEqual(['file_1', 'inline', 'file_1']);
});

test('a conversation whose photo the store loses starts over, and hides no roll', async () => {
  const { model, newGame } = await engineOn('anthropic');
  model.script = ({ round }) => {
    model.files.clear();
    return round === 0 && ROLLING;
  };
  const [answer] = (await newGame({ settings: { dice: true } }).play()).answers;
  expect(sourcesOf(model.calls)).toEqual(['file_1', 'inline', 'inline']);
  expect([model.calls.map(({ round }) => round), answer.rolls.length]).toEqual([[0, 0, 1], 2]);
});

test('a model gets an upright JPEG, whatever was sent, and no photo lingers into the next turn', async () => {
  const { model, newGame } = await engineOn('llamacpp');
  const { play } = newGame({ settings: { previousMove: true } });
  for (const photo of [HEIC.bytes, await (await storedAs(6)).webp().toBuffer()]) await play(photo);
  expect(model.calls.map(({ images }) => images.length)).toEqual([1, 1]);
  for (const { images } of model.calls) expect(await cornersOf(images[0])).toEqual(UPRIGHT);
});
