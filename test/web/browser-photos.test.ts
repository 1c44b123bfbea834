import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { useTables } from '../support/browser-tables.ts';
import { cornersOf, PHOTO, quarters, UPRIGHT } from '../support/photos.ts';
import { BROWSER, press, sees, shoot } from '../support/room.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { seated, table } = useTables();

  test('a photo is shrunk upright in the browser, and kept for another try when the upload fails', async () => {
    const { playtest, page } = await seated();
    const sideways = await sharp(await quarters(4032, 3024).png().toBuffer())
      .rotate(270)
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 100 })
      .toBuffer();
    const uploads: number[] = [];
    await page.route('**/turns', async (route) => {
      uploads.push(route.request().postDataBuffer()?.length ?? 0);
      await (uploads.length === 1 ? route.abort() : route.continue());
    });
    await page.getByLabel('Note').fill('Kept too.');
    await shoot(page, { ...PHOTO, bytes: sideways });
    await press(page, 'Send the same photo again');
    await sees(page, 'All 2 pieces have moved');
    expect(uploads[1]).toBeLessThan(sideways.length / 3);
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
    expect(playtest.model.calls[0].prompt).toContain('Kept too.');
  });

  test('where the canvas gives stripes, the photo itself is sent', async () => {
    const { playtest, phone, mo } = await table();
    const page = await phone(mo.seat);
    await page.evaluate(`{
      const { toBlob } = HTMLCanvasElement.prototype;
      HTMLCanvasElement.prototype.toBlob = function (...rest) {
        const pen = this.getContext('2d');
        for (let x = 0; x < this.width; x += 8) {
          pen.fillStyle = x % 16 ? '#a3c' : '#5b9';
          pen.fillRect(x, 0, 8, this.height);
        }
        toBlob.apply(this, rest);
      };
      0;
    }`);
    const bytes = await quarters(4032, 3024).jpeg().toBuffer();
    // Padded to the size of a real photo, so that the stripes would be the smaller file.
    await shoot(page, { ...PHOTO, bytes: Buffer.concat([bytes, Buffer.alloc(2_000_000)]) });
    await sees(page, 'Mo coin steps forward');
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
  });
});
