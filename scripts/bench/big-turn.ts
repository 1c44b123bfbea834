// One big turn, in the product and in the plain bot: with no network, on a venue's, and with a call that never begins.

import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { preparePhoto } from '../../dist/photos/photo.js';
import { gate, until } from '../../test/support/basics.ts';
import { ChannelReader } from '../../test/support/channel.ts';
import type { Rig } from '../../test/support/rig.ts';
import { answerOver, measureTurn, phonePhoto, type Row, RULES, seconds, times, VENUE, withLine } from './common.ts';

const PIECES = 32;

interface Conditions {
  pieces: number;
  line?: typeof VENUE;
  /** The first call of the slowest piece never begins. */
  straggler?: boolean;
}

async function playOnce({ pieces, line, straggler }: Conditions, photo, isPlain: boolean) {
  const main = isPlain ? [fileURLToPath(new URL('plain-bot.js', import.meta.url))] : undefined;
  async function play(rig: Rig, bytesUp: () => number) {
    const game = isPlain ? undefined : await rig.newGame(pieces, RULES);
    const table = game?.table ?? new ChannelReader(rig.discord.addChannel('ants'));
    await game?.threadsReady();
    // Both bots begin with an unused rate-limit window.
    if (game) await sleep(6000);
    answerOver(rig, pieces, 8000);
    const { script } = rig.model;
    if (straggler)
      rig.model.script = (call) =>
        call.piece === `ant ${pieces}` && call.earlier === 0 ? { before: gate().opened } : script(call);
    const player = game?.player ?? rig.discord.person('Ana', table.channel);
    const measured = await measureTurn(rig, table, player.post('', [photo]), 1, pieces);
    const sheet = game && (await until(() => table.sheets(1)[0]));
    if (sheet && sheet.attachments.length !== 1) throw new Error('The sheet came with no map');
    const photoBytes = (await preparePhoto(photo.bytes, 1568)).jpeg.length;
    return {
      ...measured,
      mapWait: (sheet?.at - table.moves(1).at(-1)?.message.at) / 1000,
      photos: bytesUp() / photoBytes,
    };
  }
  return withLine(line, play, isPlain ? { RULES, PIECES: String(pieces) } : {}, main);
}

type Result = Awaited<ReturnType<typeof playOnce>>;

function rowsOf(ours: Result, plain: Partial<Result> = {}) {
  return (measure: string, key: keyof Result, show: (value: number) => string, most?: number): Row => ({
    measure,
    result: show(ours[key]),
    plain: Number.isFinite(plain[key]) ? show(plain[key] as number) : '',
    ...(most && { target: `at most ${show(most)}`, holds: ours[key] <= most }),
  });
}

export async function venue(): Promise<Row[]> {
  // The plain bot would need four minutes to send the whole photo 32 times, so it is given one that is already small.
  const photo = await phonePhoto();
  const small = { ...photo, bytes: (await preparePhoto(photo.bytes, 1568)).jpeg };
  const conditions = { pieces: PIECES, line: VENUE };
  const row = rowsOf(await playOnce(conditions, photo, false), await playOnce(conditions, small, true));
  return [
    row(
      '32 pieces at 5 Mbit/s up and 50 ms round trip: photo to last embed, over the slowest call',
      'overModel',
      times,
      1.35,
    ),
    row('the same: bytes sent to the provider, in photos', 'photos', (value) => value.toFixed(1), 3),
  ];
}

export async function straggler(): Promise<Row[]> {
  const row = rowsOf(await playOnce({ pieces: 16, straggler: true }, await phonePhoto(), false));
  // The plain bot would wait for its SDK's ten-minute timeout.
  return [row('16 pieces, one call never begins: turn over the slowest healthy call', 'overModel', times, 1.5)];
}

export async function bigTurn(): Promise<Row[]> {
  const photo = await phonePhoto();
  const row = rowsOf(await playOnce({ pieces: PIECES }, photo, false), await playOnce({ pieces: PIECES }, photo, true));
  const size = (photo.bytes.length / 1e6).toFixed(1);
  return [
    row('32 pieces: worst wait from answer to embed', 'worstWait', seconds, 2),
    row(`32 pieces: photo (${size} MB) to last embed, over the slowest call`, 'overModel', times, 1.3),
    row('32 pieces: from the last embed to the map', 'mapWait', seconds, 2),
    row('32 pieces: peak memory', 'memory', (value) => `${value} MB`),
    row('32 pieces: input billed, in uncached tokens', 'billed', (value) => value.toLocaleString('en-US')),
  ];
}
