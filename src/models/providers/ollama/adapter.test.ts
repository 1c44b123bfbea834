import { describe, expect, test } from 'vitest';
import type { OllamaApi } from '../../../../test/stand-ins/ollama.ts';
import { adapterOn, JPEG, PROMPT } from '../../../../test/support/adapter.ts';
import { SharedPhoto } from '../../shared-photo.ts';

const withRules = (characters: number) => ({
  prompt: { ...PROMPT, system: 'Ants walk one step. '.repeat(characters / 20) },
});

async function ollama(state: Partial<OllamaApi> = {}, path = '') {
  const adapter = await adapterOn('ollama', (url) => ({ OLLAMA_BASE_URL: url + path }));
  return { ...adapter, loads: Object.assign(adapter.model.ollama, state).loads };
}

describe('the context', () => {
  test.each([12_000, 100_000])('holds the photo beside %i characters of rules', async (characters) => {
    const { model, ask, loads } = await ollama();
    await ask(withRules(characters));
    expect([model.calls[0].images.length, loads.length]).toEqual([1, 1]);
  });

  test('holds two photos, each ahead of its own words', async () => {
    const { model, ask } = await ollama();
    const photos = [1, 2].map((turnId) => new SharedPhoto(turnId, () => JPEG));
    await ask({ prompt: { system: 'Rules.', earlier: 'Then.', shared: 'Now.', own: 'Move.' }, photos });
    expect(model.calls[0].body.messages.slice(1).map(({ content, images }) => [content, images.length])).toEqual([
      ['Then.', 1],
      ['Now.\n\nMove.', 1],
    ]);
  });

  test('grows when the rules take more tokens than was guessed', async () => {
    const { model, ask, loads } = await ollama({ textCost: 4 });
    expect((await ask(withRules(40_000))).text).toContain('MOVE');
    expect([model.calls[0].images.length, loads.length]).toEqual([1, 2]);
  });

  test('grows for Retry when it cut an answer off', async () => {
    const { model, ask } = await ollama();
    model.script = () => ({ outputTokens: 15_900 });
    await expect(ask(withRules(4000))).rejects.toThrow('ran out of room');
    expect((await ask(withRules(4000))).text).toContain('MOVE');
  });

  test('is no shorter than the host made it', async () => {
    const { ask, loads } = await ollama({ parameters: 'top_k 20\nnum_ctx    40000' });
    await ask();
    expect(loads).toEqual([40_000]);
  });

  test.each([
    [{ trainedContext: 8192 }, 'more than qwen3-vl:8b can take in'],
    [{ memory: 16_384 }, 'too little memory'],
  ])('with %j, rules that cannot fit are reported, and shorter ones then play', async (state, problem) => {
    const { ask } = await ollama(state);
    await expect(ask(withRules(60_000))).rejects.toThrow(problem);
    expect((await ask()).text).toContain('MOVE');
  });
});

test.each(['', '/', '/v1', '/v1/', '/api'])("a base URL that ends in %j reaches Ollama's own API", async (path) => {
  const { ask, check, loads } = await ollama({}, path);
  await ask();
  expect([loads.length, (await check()).isListed]).toEqual([1, true]);
});

test.each([
  [[], ''],
  [[], '/v1'],
  [['POST /api/show'], '/v1'],
])('a proxy with %j beside chat completions plays through those, at %j', async (routes, path) => {
  const { model, ask, check } = await ollama({ routes }, path);
  await ask();
  expect((await check()).isListed).toBe(true);
  model.missed = [];
  await ask();
  expect(model.missed).toEqual([]);
});

test('a model with no thinking or tools thinks aloud, and says why it cannot roll', async () => {
  const { ask, traits } = await ollama({ capabilities: ['completion'] });
  await ask();
  expect((await traits())?.thinksAloud).toBe(true);
  await expect(
    ask({ tools: [{ name: 'roll_dice', description: 'Rolls.', schema: { type: 'object' } }] }),
  ).rejects.toThrow('Turn dice and zoom off');
});

test('a model that was not pulled is told apart from its namesake', async () => {
  const { check } = await ollama();
  await expect(check('qwen3-vl')).rejects.toThrow(/but it has qwen3-vl:8b.*"ollama pull qwen3-vl"/);
  await expect(check('other')).rejects.toThrow('has no model called other.');
});

test("rules that hold Ollama's mark for a picture do not move the photo", async () => {
  const { ask } = await ollama();
  expect(
    (await ask({ prompt: { ...PROMPT, system: 'The board: [img]board.png[/img], and [img-3].' } })).text,
  ).toContain('MOVE');
});

test('the model is asked to stay loaded between turns', async () => {
  const { model, ask } = await ollama();
  await ask();
  expect(model.calls[0].body.keep_alive).toBe('1h');
});

test('a model that cannot see is not asked', async () => {
  const { model, ask } = await ollama();
  model.sees = false;
  await expect(ask()).rejects.toThrow('cannot see images');
  expect(model.calls).toEqual([]);
});
