// Draws what the camera sees: a table, a board, counters that have some height, uneven light, and perhaps a hand.
import { createCipheriv, createHash } from 'node:crypto';
import sharp from 'sharp';
import type { Point } from '../../../src/game/types.ts';
import { seeded } from '../basics.ts';
import { type Camera, SQUARES } from './camera.ts';

/** The table reaches this many squares beyond the board, and is drawn with this many pixels to a square. */
const [MARGIN, DETAIL] = [9, 56];
const EDGE = (SQUARES + 2 * MARGIN) * DETAIL;
const COLOURS = ['#f4efe2', '#b3342b', '#27509c', '#26231f'];
const [RADIUS, HEIGHT] = [0.36, 0.22];

export interface Scene {
  camera: Camera;
  /** `kind` picks a colour. Those on one square are a stack, and those off the board lie beside it. */
  counters: (Point & { kind: number })[];
  /** The middle of a hand that reaches in over the board. */
  hand?: Point;
}

function noise(seed: unknown, length: number) {
  const key = createHash('md5').update(String(seed)).digest();
  return createCipheriv('aes-128-ctr', key, Buffer.alloc(16)).update(Buffer.alloc(length));
}

/** The table and the empty board, from above. A `bare` one has no grain and no print, and is the same upside down. */
export async function drawTable(seed: unknown, bare = false): Promise<Buffer> {
  const random = seeded(`table ${seed}`);
  const rect = (x: number, y: number, side: number, fill: string) =>
    `<rect x="${x}" y="${y}" width="${side}" height="${side}" fill="${fill}"/>`;
  const squares = Array.from({ length: SQUARES ** 2 }, (_, at) => [at % SQUARES, Math.floor(at / SQUARES)]).map(
    ([x, y]) => rect(x, y, 1, (x + y) % 2 ? '#7d9463' : '#e3d9b8'),
  );
  // Scribbles stand for the letters and numbers round a board's edge.
  const labels = Array.from({ length: bare ? 0 : SQUARES }, (_, at) => at + 0.35).flatMap((along) =>
    [`${along} ${SQUARES + 0.1}`, `-0.4 ${along}`].map((corner) => {
      const strokes = [0, 1, 2, 3].map(() => `${0.3 * Math.round(random())},${0.15 * Math.floor(random() * 3)}`);
      return `<polyline transform="translate(${corner})" points="${strokes.join(' ')}" fill="none" stroke="#e8e0c8" stroke-width=".05"/>`;
    }),
  );
  const side = SQUARES + 2 * MARGIN;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${EDGE}" height="${EDGE}" viewBox="${-MARGIN} ${-MARGIN} ${side} ${side}">
    ${rect(-MARGIN, -MARGIN, side, '#9a7348')}${rect(-0.5, -0.5, SQUARES + 1, '#43382b')}${squares.join('')}${labels.join('')}</svg>`;
  const grain = (width: number, height: number, strength: number) =>
    sharp(noise(`${seed} ${width}`, width * height), { raw: { width, height, channels: 1 } })
      .resize(EDGE, EDGE, { fit: 'fill' })
      .linear(strength, 128 * (1 - strength))
      .png({ compressionLevel: 0 })
      .toBuffer();
  const grains = bare ? [] : await Promise.all([grain(24, 300, 0.12), grain(200, 200, 0.06)]);
  return sharp(Buffer.from(svg))
    .composite(grains.map((input) => ({ input, blend: 'overlay' as const })))
    .removeAlpha()
    .raw()
    .toBuffer();
}

/** A hand and its wrist cover a third of the board. */
export function isUnder(hand: Point | undefined, { x, y }: Point): boolean {
  return hand !== undefined && Math.abs(x - hand.x) < 2.5 && Math.abs(y - hand.y) < 2.5;
}

function drawCounters({ camera, counters }: Scene): string[] {
  const disc = (place: Point, height: number, fill: string, share = 1) => {
    const { x, y, scale, squash } = camera.pixelOf(place, height);
    const radius = RADIUS * share * scale;
    return `<ellipse cx="${x}" cy="${y}" rx="${radius}" ry="${radius * squash}" fill="${fill}" stroke="#0007" stroke-width="${scale / 40}"/>`;
  };
  return counters
    .map((counter, at) => ({
      counter,
      below: counters.slice(0, at).filter(({ x, y }) => x === counter.x && y === counter.y).length,
    }))
    .sort((a, b) => camera.pixelOf(a.counter).y - camera.pixelOf(b.counter).y)
    .map(({ counter, below }) => {
      // A counter lies a little off the middle of its square, and off the one under it, until it is moved again.
      const random = seeded(`${counter.x} ${counter.y} ${counter.kind} ${below}`);
      const place = { x: counter.x + (random() - 0.5) * 0.2, y: counter.y + (random() - 0.5) * 0.2 };
      const colour = COLOURS[counter.kind % COLOURS.length];
      const top = (below + 1) * HEIGHT;
      return disc(place, below * HEIGHT, colour) + disc(place, top, colour) + disc(place, top, colour, 0.6);
    });
}

function drawHand({ camera, hand }: Scene): string[] {
  if (!hand) return [];
  const limb = (from: Point, to: Point, width: number) => {
    const [a, b] = [from, to].map(({ x, y }) => camera.pixelOf({ x: hand.x + x, y: hand.y + y }));
    const line = (paint: string, more: number) =>
      `<path d="M${a.x} ${a.y}L${b.x} ${b.y}" stroke="${paint}" stroke-width="${(width + more) * a.scale}" stroke-linecap="round"/>`;
    return line('#a8765a', 0.1) + line('#d9a583', 0);
  };
  const out = hand.y < SQUARES / 2 ? -1 : 1;
  const fingers = [-2, -1, 0, 1, 2].map((x) => limb({ x, y: 2 * out }, { x, y: -2 * out }, 1));
  return [...fingers, limb({ x: 0, y: out }, { x: 0, y: 12 * out }, 4)];
}

/** `seed` chooses the light, and the sensor's noise. */
export async function photograph(table: Buffer, scene: Scene, seed: unknown): Promise<Buffer> {
  const { width, height } = scene.camera.size;
  const raw = { width, height, channels: 3 } as const;
  const pixels = Buffer.alloc(width * height * 3);
  const texel = (along: number) => Math.max(0, Math.min(EDGE - 2, (along + MARGIN + 0.5) * DETAIL - 0.5));
  for (let y = 0, to = 0; y < height; y++) {
    // Along a row of the photo, the place on the table moves in even steps.
    const [first, second] = [scene.camera.placeAt(0.5, y + 0.5), scene.camera.placeAt(1.5, y + 0.5)];
    for (let x = 0; x < width; x++) {
      const [u, v] = [texel(first.x + (second.x - first.x) * x), texel(first.y + (second.y - first.y) * x)];
      const [across, down] = [u % 1, v % 1];
      for (let from = (Math.floor(v) * EDGE + Math.floor(u)) * 3, end = from + 3; from < end; from++) {
        const upper = table[from] * (1 - across) + table[from + 3] * across;
        const lower = table[from + EDGE * 3] * (1 - across) + table[from + EDGE * 3 + 3] * across;
        pixels[to++] = upper * (1 - down) + lower * down;
      }
    }
  }
  const things = [...drawCounters(scene), ...drawHand(scene)].join('');
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">${things}</svg>`;
  const lit = await sharp(pixels, { raw })
    .composite([{ input: Buffer.from(svg) }])
    .removeAlpha()
    .raw()
    .toBuffer();

  const random = seeded(`light ${seed}`);
  const [brightness, warmth] = [0.7 + random() * 0.4, (random() - 0.5) * 0.25];
  const [tiltX, tiltY] = [(random() - 0.5) * 0.4, (random() - 0.5) * 0.4];
  const tint = [1 + warmth, 1, 1 - warmth];
  const speckle = noise(seed, width * height);
  for (let at = 0; at < speckle.length; at++) {
    const light = brightness * (1 + tiltX * ((at % width) / width - 0.5) + tiltY * (at / speckle.length - 0.5));
    for (let channel = 0; channel < 3; channel++) {
      const value = lit[at * 3 + channel] * light * tint[channel] + (speckle[at] - 128) / 24;
      lit[at * 3 + channel] = Math.max(0, Math.min(255, value));
    }
  }
  return sharp(lit, { raw }).jpeg({ quality: 85 }).toBuffer();
}
