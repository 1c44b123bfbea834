import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { engineOn } from '../support/engine.ts';
import { cornersOf, HEIC, quarters, storedAs, UPRIGHT } from '../support/photos.ts';
import { playOnce } from '../support/play-once.ts';

async function expectUprightJpeg(provider: string, photo: Buffer) {
  const { answer, calls } = await playOnce(provider, undefined, photo);
  expect(answer.state).toBe('moved');
  expect((await sharp(calls[0].images[0]).metadata()).format).toBe('jpeg');
  expect(await cornersOf(calls[0].images[0])).toEqual(UPRIGHT);
}

test('the declared type always matches the bytes, and a heavy photo is made small', async () => {
  await expectUprightJpeg('anthropic', await quarters().png().toBuffer());
  const noise = await sharp(randomBytes(3000 * 2000 * 3), { raw: { width: 3000, height: 2000, channels: 3 } })
    .png()
    .toBuffer();
  const { answer, calls } = await playOnce('anthropic', undefined, noise);
  expect([answer.state, noise.length > 10e6, calls[0].images[0].length < 2e6]).toEqual(['moved', true, true]);
});

test('a HEIC reaches Anthropic as a JPEG, and no photo lingers into the next turn', async () => {
  const { model, newGame } = await engineOn('anthropic');
  const table = newGame({ settings: { previousMove: true } });
  expect((await table.play(HEIC.bytes)).answers[0].state).toBe('moved');
  await table.play();
  expect(model.calls.map(({ images }) => images.length)).toEqual([1, 1]);
});

test('a HEIC reaches llama.cpp as a JPEG', () => expectUprightJpeg('llamacpp', HEIC.bytes));

test('Ollama gets an upside-down photo upright', async () =>
  expectUprightJpeg('ollama', await (await storedAs(3)).jpeg().toBuffer()));

test.each([3, 5, 6, 8])('llama.cpp gets orientation %i upright', async (orientation) =>
  expectUprightJpeg('llamacpp', await (await storedAs(orientation)).jpeg().toBuffer()),
);

test('a WebP reaches llama.cpp as a JPEG', async () =>
  expectUprightJpeg('llamacpp', await quarters().webp().toBuffer()));

test.each([
  ['ollama', undefined],
  ['llamacpp', { status: 500, message: 'image input is not supported - hint: you may need to provide the mmproj' }],
  ['openrouter', { status: 404, message: 'No endpoints found that support image input' }],
  ['vllm', { status: 400, raw: { object: 'error', message: 'Qwen/Qwen3-8B is not a multimodal model' } }],
])('a model on %s that cannot see is reported, and not asked again', async (provider, error) => {
  const { model, newGame } = await engineOn(provider);
  model.sees = false;
  model.script = () => ({ error });
  expect((await newGame().play()).answers[0]).toMatchObject({
    state: 'failed',
    text: expect.stringContaining('cannot see images'),
  });
  expect(model.calls).toHaveLength(error ? 1 : 0);
});
