// Real pictures of the simulated board, through the real worker.
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/basics.ts';
import { Camera } from '../../../test/support/board/camera.ts';
import { drawTable, photograph } from '../../../test/support/board/picture.ts';
import { PHOTO } from '../../../test/support/photos.ts';
import { carry, changedAround } from '../../game/alignment.ts';
import { alignPhotos } from './aligner.ts';
import { endThread, withThread } from './thread.ts';

const SIZE = { width: 800, height: 600 };
const COUNTERS = [1, 2, 4, 6].flatMap((x) => [1, 6].map((y) => ({ x, y, kind: y === 1 ? 1 : 2 })));
const table = await drawTable(1);

async function shot(side: number, scene = {}, on = table) {
  const camera = new Camera(SIZE, seeded(side), side);
  return { camera, jpeg: await photograph(on, { camera, counters: COUNTERS, ...scene }, side) };
}

const first = await shot(0);
const alignTo = (jpeg: Buffer, from = first.jpeg) =>
  alignPhotos(
    () => from,
    () => jpeg,
  );

test.each([
  ['the next side', 1, {}],
  ['the far side, with a hand in it', 2, { hand: { x: 2, y: 2 } }],
])('a photo from %s carries every corner to within a fifth of a square', async (_, side, scene) => {
  const { camera, jpeg } = await shot(side, scene);
  const { homography } = await alignTo(jpeg);
  for (const corner of [0, 7].flatMap((x) => [0, 7].map((y) => ({ x, y })))) {
    const { x, y } = carry(homography, first.camera.pointOf(corner));
    const place = camera.placeAt(x * SIZE.width, y * SIZE.height);
    expect(Math.hypot(place.x - corner.x, place.y - corner.y)).toBeLessThan(0.2);
  }
});

test('an upright photo is aligned to a wide one, and shows change at both ends of a move and not at a piece that stayed', async () => {
  const { camera, jpeg } = await shot(3, { counters: COUNTERS.with(0, { x: 1, y: 2, kind: 1 }) });
  const { changes } = await alignTo(await sharp(jpeg).rotate(90).toBuffer());
  const changed = [
    [1, 1],
    [1, 2],
    [4, 6],
    [4, 4],
  ].map(([x, y]) => {
    const point = camera.pointOf({ x, y });
    return changedAround(changes, { x: 1 - point.y, y: point.x }, 0.024) > 0.4;
  });
  expect(changed).toEqual([true, true, false, false]);
});

test('no alignment is given for a photo of something else, a sliver, or a board that is the same upside down', async () => {
  const bare = await drawTable(1, true);
  const [empty, turned] = await Promise.all([0, 2].map((side) => shot(side, { counters: [] }, bare)));
  const results = [
    await alignTo(PHOTO.bytes),
    await alignTo(await sharp(first.jpeg).resize(800, 1, { fit: 'fill' }).toBuffer()),
    await alignTo(turned.jpeg, empty.jpeg),
  ];
  expect(results).toEqual(Array(3).fill({ homography: null, changes: null }));
});

test('a job that fails, or a worker that has ended, does not stop the next', async () => {
  await expect(alignTo(Buffer.from('no photo'))).rejects.toThrow();
  const worker = await withThread(async (running) => running);
  await endThread();
  expect([worker.threadId, (await alignTo(first.jpeg)).homography.length]).toEqual([-1, 9]);
});
