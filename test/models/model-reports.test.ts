// Faults that other users of these APIs have reported, each with the input that brought it on.
import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { cornersOf, HEIC, quarters, storedAs, UPRIGHT } from '../support/photos.ts';

async function playOnce(provider: string, plan?, photo?: Buffer) {
  const { model, newGame } = await engineOn(provider);
  model.script = ({ earlier }) => earlier === 0 && plan;
  const [answer] = (await newGame().play(photo)).answers;
  return { answer, calls: model.calls };
}

async function expectUprightJpeg(provider: string, photo: Buffer) {
  const { answer, calls } = await playOnce(provider, undefined, photo);
  expect(answer.state).toBe('moved');
  expect((await sharp(calls[0].images[0]).metadata()).format).toBe('jpeg');
  expect(await cornersOf(calls[0].images[0])).toEqual(UPRIGHT);
}

test("1: our prompt draws no reasoning refusal, and a player's that does gets its own message", async () => {
  const { model, newGame } = await engineOn('anthropic');
  expect((await newGame({ settings: { dice: true, zoom: true } }).play()).answers[0].state).toBe('moved');
  const [answer] = (await newGame({ instruction: 'Narrate your reasoning first.' }).play()).answers;
  expect(answer.text).toMatch(/asks it to write out its reasoning. Take that sentence out/);
  expect(model.calls).toHaveLength(2);
});

test('2: the declared type always matches the bytes, and a heavy photo is made small', async () => {
  await expectUprightJpeg('anthropic', await quarters().png().toBuffer());
  const noise = await sharp(randomBytes(3000 * 2000 * 3), { raw: { width: 3000, height: 2000, channels: 3 } })
    .png()
    .toBuffer();
  const { answer, calls } = await playOnce('anthropic', undefined, noise);
  expect([answer.state, noise.length > 10e6, calls[0].images[0].length < 2e6]).toEqual(['moved', true, true]);
});

test('3: a HEIC reaches Anthropic as a JPEG, and no photo lingers into the next turn', async () => {
  const { model, newGame } = await engineOn('anthropic');
  const table = newGame({ settings: { previousMove: true } });
  expect((await table.play(HEIC.bytes)).answers[0].state).toBe('moved');
  await table.play();
  expect(model.calls.map(({ images }) => images.length)).toEqual([1, 1]);
});

test('4: a HEIC reaches llama.cpp as a JPEG', () => expectUprightJpeg('llamacpp', HEIC.bytes));

test('5: Ollama gets an upside-down photo upright', async () =>
  expectUprightJpeg('ollama', await (await storedAs(3)).jpeg().toBuffer()));

test.each([3, 5, 6, 8])('6: llama.cpp gets orientation %i upright', async (orientation) =>
  expectUprightJpeg('llamacpp', await (await storedAs(orientation)).jpeg().toBuffer()),
);

test('7: a WebP reaches llama.cpp as a JPEG', async () =>
  expectUprightJpeg('llamacpp', await quarters().webp().toBuffer()));

test('8: an error event after HTTP 200 is a failure', async () => {
  const { answer, calls } = await playOnce('anthropic', { cut: 'error', text: 'MOVE: e1' });
  expect([answer.text, calls.length]).toEqual(['ant steps forward', 2]);
});

test.each(['anthropic', 'vllm'])(
  '9: on %s a stream that just ends is not whole, but one that lacks only its last event is',
  async (provider) => {
    expect((await playOnce(provider, { cut: 'end', text: 'MOVE: e1' })).answer.text).toBe('ant steps forward');
    expect((await playOnce(provider, { cut: 'no-last-event', text: 'MOVE: e10' })).answer.text).toBe('e10');
  },
);

test.each([{ cut: 'error' }, { stop: 'error' }])('10: an error chunk is not a normal stop: %j', async (plan) => {
  const { answer, calls } = await playOnce('openrouter', { ...plan, text: 'MOVE: e1' });
  expect([answer.text, calls.length]).toEqual(['ant steps forward', 2]);
});

test.each(['reasoning', 'reasoning_content', 'parts'])(
  '11: thinking is read from %s, and no move is taken from it',
  async (reasoningField) => {
    const { answer } = await playOnce('vllm', { reasoningField, thinking: 'MOVE: tempting', text: 'MOVE: chosen' });
    expect(answer).toMatchObject({ thinking: 'MOVE: tempting', text: 'chosen' });
  },
);

test.each([
  ['MOVE: tempting</think>MOVE: chosen', 'chosen'],
  ['<think>MOVE: tempting</think>\nMOVE: chosen', 'chosen'],
  ['MOVE: chosen\n<THINK>MOVE: tempting</THINK>', 'chosen'],
  ['MOVE: tempting\n</think>', 'ant steps forward'],
  ['<think>\nMOVE: tempting', 'ant steps forward'],
])('12: no move is taken from inside think tags: %j', async (text, move) => {
  const { answer } = await playOnce('ollama', { thinking: '', text });
  expect(answer.text).toBe(move);
  expect(answer.thinking).toMatch(/^MOVE: tempting(\n|$)/);
});

test('13: Gemini is sent no cache field, and its error is read out of the array', async () => {
  const { answer, calls } = await playOnce('gemini', {
    error: { status: 400, message: 'User location is not supported' },
  });
  expect(Object.keys(calls[0].body).join()).not.toContain('cache');
  expect(answer.text).toContain('User location is not supported');
});

test('14: no sampling parameter is sent', async () => {
  const { calls } = await playOnce('anthropic');
  expect(Object.keys(calls[0].body).sort().join(' ')).toBe(
    'max_tokens messages model output_config stream system thinking',
  );
});
