import { describe, expect, test } from 'vitest';
import { SharedPhoto } from '../../src/models/shared-photo.ts';
import type { OllamaApi } from '../stand-ins/ollama.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { openEngine } from '../support/engine.ts';
import { PHOTO } from '../support/photos.ts';
import { watched } from '../support/playtest.ts';

const rulesOf = (characters: number) => 'Ants walk one step. '.repeat(characters / 20);
const zoom = { name: 'zoom', input: { left: 0, top: 0, right: 500, bottom: 500 } };
const roll = { name: 'roll_dice', input: { count: 2, sides: 6 } };

async function ollama(state: Partial<OllamaApi> = {}, path = '') {
  const model = watched(await OpenAi.start('ollama'));
  Object.assign(model.ollama, state);
  const engine = await openEngine({ OLLAMA_BASE_URL: model.url + path, PIECEMIND_MODELS: model.id });
  const answerTo = async (game = {}) => (await engine.newGame(game).play()).answers[0];
  return { model, loads: model.ollama.loads, answerTo, ...engine };
}

describe('the context', () => {
  test.each([12_000, 100_000])('holds the photo beside %i characters of rules', async (characters) => {
    const { model, answerTo, loads } = await ollama();
    expect((await answerTo({ rules: rulesOf(characters) })).state).toBe('moved');
    expect([model.calls[0].images.length, loads.length]).toEqual([1, 1]);
  });

  test('is loaded once for pieces of any length, their tool rounds, and a smaller game after them', async () => {
    const { model, newGame, answerTo, services, loads } = await ollama();
    model.script = ({ round, body }) => body.tools && round < 3 && { tools: [zoom, roll] };
    const table = newGame({ count: 2, settings: { zoom: true, dice: true } });
    services.pieces.add(table.actor(), { type: 'ant', count: 1, instruction: 'Go on. '.repeat(570) });
    const { answers } = await table.play();
    expect(answers).toMatchObject(Array(3).fill({ state: 'moved', zooms: 3, rolls: { length: 3 } }));
    expect(model.calls.at(-1)?.images).toHaveLength(4);
    expect(model.calls.at(-1)?.prompt).toContain(`2d6: ${answers[2].rolls[2].total}`);
    await answerTo();
    expect(loads).toEqual([24_576]);
  });

  test('holds two photos, each ahead of its own words', async () => {
    const { model, models } = await ollama();
    const prompt = { system: rulesOf(12_000), earlier: 'Then.', shared: 'Now.', own: 'Move.' };
    const photos = [1, 2].map((turnId) => new SharedPhoto(turnId, () => PHOTO.bytes));
    const job = { gameId: 1, model: model.id, signal: new AbortController().signal, onSend: () => () => {} };
    await models.converse(job, ({ ask }) =>
      ask({ prompt, photos, tools: [], toolsClosed: false, rounds: [], cache: false }),
    );
    expect(model.calls[0].body.messages.slice(1).map(({ content, images }) => [content, images.length])).toEqual([
      ['Then.', 1],
      ['Now.\n\nMove.', 1],
    ]);
  });

  test('grows when the rules take more tokens than was guessed', async () => {
    const { model, answerTo, loads } = await ollama({ textCost: 4 });
    expect((await answerTo({ rules: rulesOf(40_000) })).state).toBe('moved');
    expect([model.calls[0].images.length, loads.length]).toEqual([1, 2]);
  });

  test('grows for Retry when it cut an answer off', async () => {
    const { model, answerTo } = await ollama();
    model.script = () => ({ outputTokens: 15_900 });
    expect((await answerTo()).text).toContain('ran out of room');
    expect((await answerTo()).state).toBe('moved');
  });

  test('is no shorter than the host made it', async () => {
    const { answerTo, loads } = await ollama({ parameters: 'top_k 20\nnum_ctx    40000' });
    await answerTo();
    expect(loads).toEqual([40_000]);
  });

  test.each([
    [{ trainedContext: 8192 }, 'more than qwen3-vl:8b can take in'],
    [{ memory: 16_384 }, 'too little memory'],
  ])('with %j, rules that cannot fit are reported, and shorter ones then play', async (state, problem) => {
    const { answerTo } = await ollama(state);
    expect((await answerTo({ rules: rulesOf(60_000) })).text).toContain(problem);
    expect((await answerTo()).state).toBe('moved');
  });
});

test.each(['', '/', '/v1', '/v1/', '/api'])("a base URL that ends in %j reaches Ollama's own API", async (path) => {
  const { model, answerTo, models, loads } = await ollama({}, path);
  expect([(await answerTo()).state, loads.length, (await models.check(model.id)).isListed]).toEqual(['moved', 1, true]);
});

test.each([
  [[], ''],
  [[], '/v1'],
  [['POST /api/show'], '/v1'],
])('a proxy with %j beside chat completions plays through those, at %j', async (routes, path) => {
  const { model, answerTo, models } = await ollama({ routes }, path);
  expect([(await answerTo()).state, (await models.check(model.id)).isListed]).toEqual(['moved', true]);
  model.missed = [];
  expect([(await answerTo()).state, model.missed]).toEqual(['moved', []]);
});

test('a model with no thinking or tools thinks aloud, and says why it cannot roll', async () => {
  const { answerTo } = await ollama({ capabilities: ['completion'] });
  expect(await answerTo()).toMatchObject({ state: 'moved', thoughtAloud: true });
  expect((await answerTo({ settings: { dice: true } })).text).toContain('Turn dice and zoom off');
});

test('a model that was not pulled is told apart from its namesake', async () => {
  const { models } = await ollama();
  await expect(models.check('ollama/qwen3-vl')).rejects.toThrow(/but it has qwen3-vl:8b.*"ollama pull qwen3-vl"/);
  await expect(models.check('ollama/other')).rejects.toThrow('has no model called other.');
});

test("rules that hold Ollama's mark for a picture do not move the photo", async () => {
  const { answerTo } = await ollama();
  expect((await answerTo({ rules: 'The board: [img]board.png[/img], and [img-3].' })).state).toBe('moved');
});

test('the model is asked to stay loaded between turns', async () => {
  const { model, answerTo } = await ollama();
  await answerTo();
  expect(model.calls[0].body.keep_alive).toBe('1h');
});
