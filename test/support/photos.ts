import { readFileSync } from 'node:fs';
import sharp from 'sharp';

const CORNERS = { red: [220, 30, 30], green: [30, 170, 60], blue: [30, 60, 220], yellow: [240, 220, 40] };
export const UPRIGHT = ['red', 'green', 'blue', 'yellow'];

/** Four coloured quarters, so that any turn or mirroring shows. */
export function quarters(width = 640, height = 480) {
  const pixels = Buffer.from(Object.values(CORNERS).flat());
  return sharp(pixels, { raw: { width: 2, height: 2, channels: 3 } }).resize(width, height, {
    kernel: 'nearest',
    fit: 'fill',
  });
}

/** The nearest colour in each corner: top left, top right, bottom left, bottom right. */
export async function cornersOf(image: Buffer) {
  const pixels = await sharp(image).resize(8, 8, { fit: 'fill' }).removeAlpha().raw().toBuffer();
  return [9, 14, 49, 54].map((at) => {
    const distance = (rgb: number[]) =>
      rgb.reduce((sum, value, channel) => sum + Math.abs(value - pixels[at * 3 + channel]), 0);
    return Object.entries(CORNERS).sort(([, a], [, b]) => distance(a) - distance(b))[0][0];
  });
}

export const PHOTO = { name: 'board.jpg', bytes: await quarters().jpeg().toBuffer(), content_type: 'image/jpeg' };

/** The quarters as a camera held in that EXIF orientation would store them. */
export async function storedAs(orientation: number) {
  const turn = [0, 0, 180, 180, 270, 270, 90, 90][orientation - 1];
  const mirrored = [2, 4, 5, 7].includes(orientation);
  const turned = await quarters().rotate(turn).png().toBuffer();
  const stored = sharp(turned);
  return (orientation > 4 ? stored.flip(mirrored) : stored.flop(mirrored)).withMetadata({ orientation });
}
export const HEIC = {
  name: 'IMG_1.HEIC',
  bytes: readFileSync(new URL('../fixtures/orientation-6.heic', import.meta.url)),
};
