import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { gate } from '../../test/support/basics.ts';
import { cornersOf, quarters, storedAs, UPRIGHT } from '../../test/support/photos.ts';
import { admit } from './decoder.ts';
import { NotAPhotoError, preparePhoto } from './photo.ts';

const fixture = (name) => readFileSync(new URL(`../../test/fixtures/${name}`, import.meta.url));
const prepared = async (bytes) => (await preparePhoto(bytes, 1568)).jpeg;

// The image library turns every format in one way, so all eight cases are tried only for it and for the HEIC decoder.
const ALL = [1, 2, 3, 4, 5, 6, 7, 8];

describe.each(Object.entries({ jpeg: ALL, heic: ALL, png: [7], webp: [7], avif: [7] }))(
  '%s',
  (format, orientations) => {
    test.each(orientations)('in orientation %i comes out upright', async (orientation) => {
      const stored =
        format === 'heic'
          ? fixture(`orientation-${orientation}.heic`)
          : await (await storedAs(orientation)).toFormat(format as any, { effort: 1 }).toBuffer();
      const jpeg = await prepared(stored);
      expect(await cornersOf(jpeg)).toEqual(UPRIGHT);
      expect(await sharp(jpeg).metadata()).toMatchObject({ format: 'jpeg', width: 640, height: 480 });
    });
  },
);

test('a GIF and a CMYK JPEG keep their colours', async () => {
  for (const image of [quarters().gif(), quarters().toColourspace('cmyk').jpeg()]) {
    expect(await cornersOf(await prepared(await image.toBuffer()))).toEqual(UPRIGHT);
  }
});

test.each(['jpeg', 'heic'])('a 48-megapixel %s is brought down to 1568 pixels', async (format) => {
  const bytes = format === 'heic' ? fixture('48-megapixels.heic') : await quarters(8064, 6048).jpeg().toBuffer();
  const jpeg = await prepared(bytes);
  expect(await sharp(jpeg).metadata()).toMatchObject({ width: 1568, height: 1176 });
  expect(await cornersOf(jpeg)).toEqual(UPRIGHT);
});

test('transparency becomes white', async () => {
  const clear = sharp({ create: { width: 64, height: 64, channels: 4, background: '#0000' } }).png();
  const { channels } = await sharp(await prepared(await clear.toBuffer())).stats();
  expect(channels.map(({ min }) => min)).toEqual([255, 255, 255]);
});

test('no metadata is passed on, in the small copy or the original', async () => {
  const tagged = await quarters()
    .withExif({ IFD3: { GPSLatitudeRef: 'N' } })
    .jpeg()
    .toBuffer();
  expect((await sharp(tagged).metadata()).exif).toBeDefined();
  for (const jpeg of Object.values(await preparePhoto(tagged, 1568, true))) {
    expect((await sharp(jpeg).metadata()).exif).toBeUndefined();
  }
});

test.each(['jpeg', 'png', 'webp', 'heic'])('a truncated %s is refused as damaged', async (format) => {
  const whole =
    format === 'heic'
      ? fixture('orientation-1.heic')
      : await quarters()
          .toFormat(format as any)
          .toBuffer();
  await expect(prepared(whole.subarray(0, whole.length * 0.6))).rejects.toThrow(/damaged.*Take it again/);
});

test.each([false, true])(
  'a JPEG plays without its end marker, but not without its last rows (progressive: %s)',
  async (progressive) => {
    const whole = await quarters().blur(9).jpeg({ progressive }).toBuffer();
    for (const missing of [1, 2])
      expect((await prepared(whole.subarray(0, -missing))).equals(await prepared(whole))).toBe(true);
    await expect(prepared(whole.subarray(0, -60))).rejects.toThrow(/damaged/);
  },
);

test('the original that is kept for zoom is bounded, and upright', async () => {
  const turned = await quarters(18_000, 3000).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  const { original, jpeg } = await preparePhoto(turned, 1568, true);
  expect(await sharp(original).metadata()).toMatchObject({ width: 683, height: 4096 });
  expect(await cornersOf(jpeg)).toEqual(await cornersOf(await prepared(turned)));
});

test('heavy photos are decoded one at a time, a light one passes them, and one that could not fit is refused', async () => {
  const light: any = { format: 'jpeg', width: 12_000, height: 10_000, channels: 3 };
  const heavy = { ...light, isProgressive: true };
  const [begun, slow] = [[] as string[], gate()];
  const first = admit(heavy, async () => begun.push('first') && slow.opened);
  const second = admit(heavy, async () => begun.push('second'));
  await admit(light, async () => begun.push('light'));
  expect(begun.toSorted()).toEqual(['first', 'light']);
  slow.open();
  await Promise.all([first, second]);
  expect(() => admit({ ...heavy, channels: 4 }, async () => 0)).toThrow(
    '120 megapixels and the limit is 93 for that kind',
  );
});

test('other files are not photos, even those that the image library could draw', async () => {
  for (const text of [
    '',
    '<html></html>',
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>',
    '%PDF-1.7',
  ]) {
    await expect(prepared(Buffer.from(text))).rejects.toBeInstanceOf(NotAPhotoError);
  }
});

test('a small file that claims huge dimensions is refused from its header', async () => {
  const png = await quarters().png().toBuffer();
  png.writeUInt32BE(60_000, 16);
  png.writeUInt32BE(60_000, 20);
  png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
  await expect(prepared(png)).rejects.toThrow('3600 megapixels and the limit is 120');
});

test('a file over the size limit is refused with the limit', async () => {
  await expect(prepared(Buffer.alloc(50 * 1024 * 1024 + 1))).rejects.toThrow('limit of 50 MB');
});
