import { expect, test, vi } from 'vitest';
import { elapse, modelUnder, SPARE, useFakeClock, WITH_PHOTO } from '../../../../test/stand-ins/pool.ts';
import { uploadQueue } from './upload-queue.ts';

useFakeClock();

const request = WITH_PHOTO;

test.each([
  ['its body has left', (sent) => sent.job.onUploaded()],
  ['its answer begins', (sent) => sent.begin()],
  ['it fails', (sent) => sent.fail(new Error('No'))],
])('three photos go at once, and the next goes off the clock when one is done because %s', async (_, finish) => {
  const model = modelUnder(uploadQueue());
  const asked = model.askMany(5, { request });
  await elapse(700);
  finish(model.sent[0]);
  await elapse();
  expect([model.times(), asked[3].told.offClockMs]).toEqual([[0, 0, 0, 700], 700]);
});

test('the layers above still hear that the answer has begun', async () => {
  const [model, onBegin] = [modelUnder(uploadQueue()), vi.fn()];
  model.ask('', { request, onBegin });
  await elapse();
  model.sent[0].begin();
  expect(onBegin).toHaveBeenCalledOnce();
});

test('a stuck upload gives up its place, and one that ends leaves no timer', async () => {
  const model = modelUnder(uploadQueue());
  model.askMany(4, { request });
  await elapse(16_000);
  model.sent[3].answer();
  await elapse();
  expect([model.times(), vi.getTimerCount()]).toEqual([[0, 0, 0, 15_000], 0]);
});

test('a request waits only if it carries a photo to the busy provider', async () => {
  const model = modelUnder(uploadQueue());
  const [photo] = request.photos;
  const stored = { ...request, fileIds: new Map([[photo, 'file-1']]) };
  model.askMany(3, { request });
  await elapse();
  model.ask('no photo', { request: { ...request, photos: [] } });
  model.ask('stored', { request: stored });
  model.ask('one of two stored', { request: { ...stored, photos: [photo, {}] } });
  model.ask('elsewhere', { request, ...SPARE });
  await elapse();
  expect(model.labels().slice(3)).toEqual(['no photo', 'stored', 'elsewhere']);
});
