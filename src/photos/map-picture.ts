import sharp from 'sharp';
import type { TurnMap } from '../game/map/geometry.ts';
import { drawMarks, viewBox } from '../game/map/svg.ts';
import { decoding } from './decoder.ts';

export type MapFormat = 'jpeg' | 'png' | 'webp';

/**
 * The map's longer side, in pixels: clear on a phone, and quick to send over poor wifi. A smaller photo is enlarged to
 * this, to keep the marks crisp.
 */
const EDGE = 1080;

/** `load` runs inside the queue, so that waiting maps hold no copy of their photo. */
export function drawMapPicture(
  load: () => Buffer,
  map: TurnMap,
  format: MapFormat = 'jpeg',
  edge = EDGE,
): Promise<Buffer> {
  const { view } = map;
  const zoom = edge / Math.max(view.width, view.height);
  const [width, height] = [view.width, view.height].map((side) => Math.max(1, Math.round(side * zoom)));
  return decoding(() => {
    const marks = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${viewBox(map)}">${drawMarks(map)}</svg>`;
    return sharp(load())
      .extract(view)
      .resize(width, height, { fit: 'fill' })
      .composite([{ input: Buffer.from(marks) }])
      .toFormat(format, format === 'png' ? {} : { quality: 75 })
      .toBuffer();
  });
}
