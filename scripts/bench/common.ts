import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { until } from '../../test/support/basics.ts';
import type { ChannelReader } from '../../test/support/channel.ts';
import { Rig } from '../../test/support/rig.ts';
import { slowLine } from '../../test/support/slow-line.ts';

export interface Row {
  measure: string;
  result: string;
  target?: string;
  plain?: string;
  holds?: boolean;
}

/** 1,000 tokens as the stand-in counts them. */
export const RULES = 'Each ant may step once. '.repeat(167).slice(0, 4000);
export const THINKING = 'I weigh the road ahead and the ants beside me. '.repeat(24).slice(0, 1100);

/** Twelve megapixels, with coarse and fine grain so that it packs and shrinks about as a phone's photo does. */
export async function phonePhoto(picture?: Buffer) {
  const noise = (width: number, height: number, channels: 1 | 3) => {
    const bytes = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(
      Buffer.alloc(width * height * channels),
    );
    return sharp(bytes, { raw: { width, height, channels } }).resize(4032, 3024);
  };
  const grain = await noise(2016, 1512, 1).linear(0.16, 108).png({ compressionLevel: 0 }).toBuffer();
  const bytes = await (picture ? sharp(picture).resize(4032, 3024) : noise(160, 120, 3))
    .composite([{ input: grain, blend: 'overlay' }])
    .withMetadata({ orientation: picture ? 1 : 6 })
    .jpeg({ quality: 90 })
    .toBuffer();
  return { name: 'IMG_0001.jpg', content_type: 'image/jpeg', bytes };
}

/** Each response begins after 0.5 s, a warm-up's too, and the answers come evenly spread up to `slowestMs`. */
export function answerOver(rig: Rig, pieces: number, slowestMs: number) {
  rig.model.keepsBodies = false;
  rig.model.latencyMs = 500;
  rig.model.script = ({ piece }) => {
    const number = Number(piece.slice(4));
    const [x, y] = [130 * (1 + (number % 8)), 300 + 260 * Math.floor(number / 8)];
    const points = `AT_XY: ${x}, ${y}\nTO_XY: ${x}, ${y + 130}`;
    const text = `SAY: Make way for ${piece}, who has crumbs to carry.\nPOSITION: a square\nMOVE: ${piece} steps forward\n${points}`;
    return { thinking: THINKING, text, during: ((slowestMs - 500) * number) / pieces };
  };
}

/** From the kernel, so only on Linux. VmHWM is the peak. */
export function memoryMb(rig: Rig, field: 'VmHWM' | 'VmRSS') {
  try {
    const status = readFileSync(`/proc/${rig.bot.child.pid}/status`, 'utf8');
    return Math.round((Number(new RegExp(`${field}:\\s+(\\d+)`).exec(status)?.[1]) * 1024) / 1e6);
  } catch {
    return Number.NaN;
  }
}

export function percentile(values: number[], share: number) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export async function withRig<T>(
  work: (rig: Rig) => Promise<T>,
  env = {},
  main?: string[],
  beforeStart?: (rig: Rig) => unknown,
) {
  const rig = await Rig.open({ PIECEMIND_DAILY_BUDGET_USD: '100000', ...env }, main);
  try {
    await beforeStart?.(rig);
    const result = await work(await rig.start());
    if (rig.violations.length > 0 || rig.bot.stderr) throw new Error([...rig.violations, rig.bot.stderr].join('\n'));
    return result;
  } finally {
    await rig.close();
  }
}

export const times = (value: number) => `${value.toFixed(2)} ×`;
export const seconds = (value: number) => `${value.toFixed(1)} s`;

export const VENUE = { bitsPerSecond: 5e6, roundTripMs: 50 };

/** Like `withRig`, with the model behind a slow line if one is given. `work` can ask how many bytes have gone up. */
export async function withLine<T>(
  line: typeof VENUE | undefined,
  work: (rig: Rig, bytesUp: () => number) => Promise<T>,
  env = {},
  main?: string[],
) {
  let uplink: Awaited<ReturnType<typeof slowLine>> | undefined;
  async function beforeStart(rig: Rig) {
    uplink = line && (await slowLine(rig.model.url, line));
    if (uplink) rig.env.ANTHROPIC_BASE_URL = uplink.url;
  }
  return withRig((rig) => work(rig, () => uplink?.bytesUp ?? 0), env, main, beforeStart).finally(() => uplink?.close());
}

export function billedTokens(calls: { usage?: any }[]) {
  const billed = calls.flatMap(({ usage }) =>
    usage ? usage.input_tokens + 1.25 * usage.cache_creation_input_tokens + 0.05 * usage.cache_read_input_tokens : [],
  );
  return Math.round(billed.reduce((sum, each) => sum + each, 0));
}

/** Waits for every piece's embed in the turn that the message `posted` began. `placedAt` is when a piece's roll call ended. */
export async function measureTurn(
  rig: Rig,
  table: ChannelReader,
  posted,
  turn: number,
  pieces: number,
  placedAt = (_piece: string) => 0,
) {
  await until(() => table.moveEmbeds(turn).length >= pieces, 120_000);
  const { calls, warmUps } = rig.model;
  const moves = table.moves(turn);
  const waits = moves.map(
    ({ piece, message }) =>
      message.at - Math.max(placedAt(piece), rig.model.callsOf(piece).at(-1)?.answeredAt ?? message.at),
  );
  const slowestCall = Math.max(
    ...calls.filter(({ aborted }) => !aborted).map(({ at, answeredAt = 0 }) => answeredAt - at),
  );
  return {
    worstWait: Math.max(...waits) / 1000,
    overModel: (Math.max(...moves.map(({ message }) => message.at)) - posted.at) / slowestCall,
    memory: memoryMb(rig, 'VmHWM'),
    billed: billedTokens([...calls, ...warmUps]),
  };
}
