// Two turns of 32 unmarked look-alikes, with a new game's default settings: so every piece waits for a roll call.
import { setTimeout as sleep } from 'node:timers/promises';
import { until } from '../../test/support/basics.ts';
import { ChannelReader } from '../../test/support/channel.ts';
import type { Rig } from '../../test/support/rig.ts';
import {
  answerOver,
  billedTokens,
  measureTurn,
  phonePhoto,
  type Row,
  RULES,
  seconds,
  times,
  VENUE,
  withLine,
} from './common.ts';

const TYPES = ['ant', 'bee', 'fly', 'bug'];
const PIECES = 32;
const MS_A_PIECE = 300;
const SLOWEST_MS = 11_000;

const pointOf = (number: number) => `${130 * (1 + (number % 8))}, ${300 + 260 * Math.floor(number / 8)}`;

/** It answers from the prompt alone: a list for each type that is named, and "it has not moved" for each clue. */
function rollCall({ prompt }) {
  const listed = prompt.includes('list every piece')
    ? (/<type>\n([^<]*)\n<\/type>$/.exec(prompt)?.[1].split('\n') ?? [])
    : [];
  const lines = [
    ...[...prompt.matchAll(/it stood at (\d+, \d+)/g)].map(([, point], at) => `${at + 1}: ${point}`),
    ...listed.flatMap((type) =>
      [0, 1, 2, 3, 4, 5, 6, 7].map((at) => `${type}: ${pointOf(TYPES.indexOf(type) * 8 + at)}`),
    ),
  ];
  // Like every response, it begins after 0.5 s. That is a part of the half that comes before its first line.
  return { text: lines.join('\n'), during: Math.max(0, (lines.length * MS_A_PIECE) / 2 - 500), lineMs: MS_A_PIECE / 2 };
}

async function playTwice(rig: Rig, photo) {
  const table = new ChannelReader(rig.discord.addChannel('insects'));
  const player = rig.discord.person('Ana', table.channel);
  await player.run('/newgame', { name: 'Insects', rules: RULES });
  await player.run('/join');
  for (const type of TYPES) {
    await player.run('/piecetype add', { name: type, description: 'Small and busy.' });
    await player.run('/piece add', { type, count: 8 });
  }
  await rig.threadsReady(table, PIECES);
  answerOver(rig, PIECES, SLOWEST_MS, ({ piece, prompt }) => ({
    number: TYPES.indexOf(piece.slice(0, 3)) * 8 + Number(piece.slice(4)),
    at: /stands at (\d+), (\d+)/.exec(prompt)?.slice(1).map(Number) ?? [],
  }));
  rig.model.rollCallScript = rollCall;
  const turns = [];
  for (const number of [1, 2]) {
    // Each turn begins with an unused rate-limit window.
    await sleep(6000);
    Object.assign(rig.model, { calls: [], rollCalls: [], warmUps: [] });
    const measured = await measureTurn(rig, table, player.post('', [photo]), number, PIECES);
    if (!table.moves(number).every(({ text }) => text.includes('MOVE'))) throw new Error('A piece was not placed');
    await until(() => table.sheets(number)[0]);
    const finding = [...rig.model.rollCalls, ...rig.model.warmUps.filter(({ effort }) => effort === 'low')];
    turns.push({ ...measured, finding: billedTokens(finding) });
  }
  return turns;
}

export async function lookAlikes(): Promise<Row[]> {
  const photo = await phonePhoto();
  const fast = await withLine(undefined, (rig) => playTwice(rig, photo));
  const slow = await withLine(VENUE, (rig) => playTwice(rig, photo));
  const both = (turns, key: string, show: (value: number) => string) => turns.map((turn) => show(turn[key])).join(', ');
  return [
    {
      measure: '32 look-alikes, default settings, first and second photo: worst wait from answer to embed',
      result: both(fast, 'worstWait', seconds),
      target: 'at most 2.0 s',
      holds: fast.every(({ worstWait }) => worstWait <= 2),
    },
    { measure: "the same: photo to last embed, over the slowest piece's call", result: both(fast, 'overModel', times) },
    {
      measure: 'the same at 5 Mbit/s up',
      result: both(slow, 'overModel', times),
      target: 'at most 1.50 ×',
      holds: slow.every(({ overModel }) => overModel <= 1.5),
    },
    {
      measure: "the same: time added to the slowest piece's call",
      result: both(slow, 'overModel', (value) => seconds(((value - 1) * SLOWEST_MS) / 1000)),
    },
    {
      measure: 'the same: input billed for the roll calls, in uncached tokens',
      result: both(fast, 'finding', (value) => value.toLocaleString('en-US')),
    },
  ];
}
