// Turns of 32 unmarked look-alikes on the simulated board, with a new game's default settings.
import { setTimeout as sleep } from 'node:timers/promises';
import { sum } from '../../src/game/lists.ts';
import type { ModelCall } from '../../test/stand-ins/model.ts';
import { until } from '../../test/support/basics.ts';
import { type Arrow, SimulatedBoard } from '../../test/support/board/board.ts';
import { ERRORS, SimulatedModel } from '../../test/support/board/sight.ts';
import { ChannelReader } from '../../test/support/channel.ts';
import type { Rig } from '../../test/support/rig.ts';
import {
  billedTokens,
  measureTurn,
  phonePhoto,
  type Row,
  RULES,
  seconds,
  THINKING,
  times,
  VENUE,
  withLine,
} from './common.ts';

const TYPES = ['ant', 'bee', 'fly', 'bug'];
const PIECES = 32;
const MS_A_PIECE = 300;
const SLOWEST_MS = 11_000;
const SIZE = { width: 1568, height: 1176 };
/** An output token costs this many uncached input tokens. */
const OUTPUT_PRICE = 5;

/** A response begins after 0.5 s, and the pieces' answers are spread evenly up to the slowest. */
const thinksFor = ({ piece }: ModelCall) =>
  ((SLOWEST_MS - 500) * (TYPES.indexOf(piece.slice(0, 3)) * 8 + Number(piece.slice(4)))) / PIECES;

/** A call that was stopped is billed for the share of its answer that it had had time to write. */
function costOf(call: ModelCall): number {
  const written = call.aborted ? Math.min(1, Math.max(0, (call.closedAt ?? 0) - call.at - 500) / thinksFor(call)) : 1;
  return billedTokens([call]) + OUTPUT_PRICE * written * (call.usage?.output_tokens ?? 0);
}

function arrowIn(reply: string): Arrow[] {
  const [at, to] = [...reply.matchAll(/(\d+), (\d+)/g)].map(([, x, y]) => ({
    x: Number(x) / SIZE.width,
    y: Number(y) / SIZE.height,
  }));
  return to ? [{ at, to }] : [];
}

async function play(rig: Rig, turnCount: number) {
  const { model } = rig;
  const table = new ChannelReader(rig.discord.addChannel('insects'));
  const player = rig.discord.person('Ana', table.channel);
  await player.run('/newgame', { name: 'Insects', rules: RULES });
  await player.run('/join');
  for (const type of TYPES) {
    await player.run('/piecetype add', { name: type, description: 'Small and busy.' });
    await player.run('/piece add', { type, count: 8 });
  }
  await rig.threadsReady(table, PIECES);

  const board = new SimulatedBoard(1, TYPES, 8, { size: SIZE });
  // A wrong list would add a second look to some turns and not to others, and hide what is measured here.
  const sight = new SimulatedModel(board, { ...ERRORS, list: 0 });
  const [arrows, listing] = [new Map<string, Arrow[]>(), new Map<string, ModelCall>()];
  model.keepsBodies = false;
  model.latencyMs = 500;
  model.script = (call) => {
    const reply = sight.answerPiece(call);
    arrows.set(call.piece, arrowIn(reply));
    const text = `SAY: Make way for ${call.piece}, who has crumbs to carry.\nPOSITION: a square\n${reply}`;
    return { thinking: THINKING, text, during: thinksFor(call) };
  };
  model.rollCallScript = (call) => {
    const text = sight.answerRollCall(call);
    for (const type of TYPES.filter((each) => text.includes(each))) listing.set(type, call);
    // Like every response, it begins after 0.5 s. That is a part of the half that comes before its first line.
    return { text, during: Math.max(0, (text.split('\n').length * MS_A_PIECE) / 2 - 500), lineMs: MS_A_PIECE / 2 };
  };

  const turns = [];
  for (let number = 1; number <= turnCount; number++) {
    const shot = await board.shoot({ finish: async (jpeg) => (await phonePhoto(jpeg)).bytes });
    // Each turn begins with an unused rate-limit window, and after the aligner has gone to rest.
    await sleep(number === 2 ? 11_000 : 6000);
    Object.assign(model, { calls: [], rollCalls: [], warmUps: [] });
    const posted = player.post('', [{ name: 'IMG.jpg', content_type: 'image/jpeg', bytes: shot.bytes }]);
    await until(() => table.sheets(number)[0], 120_000);
    const measured = await measureTurn(
      rig,
      table,
      posted,
      number,
      PIECES,
      (piece) => listing.get(piece.slice(0, 3))?.answeredAt ?? 0,
    );
    if (!table.moves(number).every(({ text }) => text.includes('MOVE'))) throw new Error('A piece was not placed');
    const thrownAway = model.calls.filter((call) => call !== model.callsOf(call.piece).at(-1));
    turns.push({
      ...measured,
      finding: billedTokens([...model.rollCalls, ...model.warmUps.filter(({ effort }) => effort === 'low')]),
      wasted: sum(thrownAway.map(costOf)),
      cost: sum([...model.calls, ...model.rollCalls].map(costOf)) + billedTokens(model.warmUps),
    });
    board.carryOut(shot, [...arrows.values()].flat());
  }
  return turns;
}

export async function lookAlikes(): Promise<Row[]> {
  const fast = await withLine(undefined, (rig) => play(rig, 2));
  const slow = await withLine(VENUE, (rig) => play(rig, 6));
  const [first, second, ...later] = slow;
  const both = (turns, key: string, show: (value: number) => string) => turns.map((turn) => show(turn[key])).join(', ');
  const waste = (100 * sum(slow.map(({ wasted }) => wasted))) / sum(slow.slice(1).map(({ cost }) => cost));
  return [
    {
      measure: '32 look-alikes, default settings, first and second photo: worst wait from answer to embed',
      result: both(fast, 'worstWait', seconds),
      target: 'at most 2.0 s',
      holds: fast.every(({ worstWait }) => worstWait <= 2),
    },
    { measure: "the same: photo to last embed, over the slowest piece's call", result: both(fast, 'overModel', times) },
    {
      measure: 'the first photo at 5 Mbit/s up',
      result: times(first.overModel),
      target: 'at most 1.50 ×',
      holds: first.overModel <= 1.5,
    },
    {
      measure: 'the second photo at 5 Mbit/s up',
      result: times(second.overModel),
      target: 'at most 1.25 ×',
      holds: second.overModel <= 1.25,
    },
    { measure: 'the next four photos', result: both(later, 'overModel', times) },
    {
      measure: 'cost of head starts that were thrown away, in those five turns',
      result: `${waste.toFixed(1)}%`,
      target: 'at most 5%',
      holds: waste <= 5,
    },
    { measure: 'the same: peak memory', result: `${slow.at(-1).memory} MB` },
    {
      measure: 'the same: input billed for the roll calls, in uncached tokens',
      result: both(fast, 'finding', (value) => value.toLocaleString('en-US')),
    },
  ];
}
