import { createRequire } from 'node:module';
import { parentPort, workerData } from 'node:worker_threads';
import type { HeicJob, Pixels } from './heic.ts';

interface Plane {
  width: number;
  height: number;
  stride: number;
  /** A view of the decoder's own memory. */
  data: Uint8Array;
}

/**
 * The part of libheif-js that is used here. Its own `display` is avoided, as it makes two more copies of the picture.
 */
interface Libheif {
  ready?: Promise<unknown>;
  HeifDecoder: new () => { decode(bytes: Uint8Array): { handle: unknown }[] };
  heif_colorspace: Record<string, unknown>;
  heif_chroma: Record<string, unknown>;
  heif_js_decode_image2(handle: unknown, space: unknown, chroma: unknown): Promise<{ channels?: Plane[] }>;
}

/** Each pixel becomes the mean of a square of `factor` by `factor`. */
function shrink(plane: Plane, channels: Pixels['channels'], factor: number): Pixels {
  const [width, height] = [Math.floor(plane.width / factor), Math.floor(plane.height / factor)];
  const data = new Uint8ClampedArray(width * height * channels);
  const sums = new Uint32Array(width * channels);
  for (let y = 0; y < height; y++) {
    sums.fill(0);
    for (let row = y * factor; row < (y + 1) * factor; row++) {
      for (let x = 0, from = row * plane.stride; x < width * factor; x++) {
        const start = Math.floor(x / factor) * channels;
        for (let to = start; to < start + channels; to++) sums[to] = (sums[to] ?? 0) + (plane.data[from++] ?? 0);
      }
    }
    for (let at = 0; at < sums.length; at++) data[y * sums.length + at] = (sums[at] ?? 0) / factor ** 2;
  }
  return { width, height, channels, data };
}

const { bytes, channels, factor } = workerData as HeicJob;
const libheif: Libheif = createRequire(import.meta.url)('libheif-js/wasm-bundle');
await libheif.ready;
const [image] = new libheif.HeifDecoder().decode(bytes);
const chroma = libheif.heif_chroma[`heif_chroma_interleaved_${channels === 4 ? 'RGBA' : 'RGB'}`];
const decoded =
  image && (await libheif.heif_js_decode_image2(image.handle, libheif.heif_colorspace.heif_colorspace_RGB, chroma));
const [plane] = decoded?.channels ?? [];
if (!plane) throw new Error('The file holds no picture that can be decoded');
const pixels = shrink(plane, channels, factor);
parentPort?.postMessage(pixels, [pixels.data.buffer as ArrayBuffer]);
