// Kills the built program at random moments, with faults on both sides and drops of the gateway, and then counts what reached the channel.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openDatabase } from '../../src/db/driver.ts';
import type { Fault } from '../stand-ins/discord/discord.ts';
import { labelsOf, textOf } from '../stand-ins/discord/reading.ts';
import type { Plan } from '../stand-ins/model.ts';
import { seeded, until } from './basics.ts';
import { PHOTO } from './photos.ts';
import { Rig } from './rig.ts';

const PIECES = 8;
const MODEL_FAULTS: Plan[] = [
  { error: { status: 529 } },
  { error: { status: 429 } },
  { cut: 'drop' },
  { cut: 'end' },
  { cut: 'error' },
];
const DISCORD_FAULTS: Fault[] = [
  { status: 500 },
  { status: 503 },
  { lose: 'reset' },
  { lose: 'reset' },
  { status: 429, headers: { 'retry-after': '0.1' } },
];

/** Read from the words in the channel alone: "turn piece" once for each time that a result is shown. */
function resultsIn(table): string[] {
  return table.fromBot.flatMap((message) => {
    const text = textOf(message);
    if (!/MOVE:|No move\./.test(text)) return [];
    const turn = /Turn (\d+)/.exec(text)?.[1];
    return [...text.matchAll(/^ant \d(?:, ant \d)*/gm)].flatMap(([names]) =>
      names.split(', ').map((name) => `${turn} ${name}`),
    );
  });
}

function readStore(rig: Rig) {
  const db = openDatabase(join(rig.folder, 'data', 'piecemind.db'), { readonly: true });
  const answered = db
    .prepare(
      `SELECT number || ' ' || (piece ->> 'name') FROM moves JOIN turns ON turns.id = turn_id WHERE answer IS NOT NULL`,
    )
    .pluck()
    .all() as string[];
  const count = (sql: string) => db.prepare(`SELECT count(*) FROM ${sql}`).pluck().get() as number;
  const state = {
    answered,
    pending: count('moves WHERE answer IS NULL'),
    unconfirmed: count('posts WHERE message_id IS NULL'),
    integrity: db.pragma('integrity_check', { simple: true }),
  };
  db.close();
  return state;
}

/** The seed fixes the faults and the delays before each kill. What the program is doing by then is up to the machine. */
export async function soak(turns: number, seed: number, onTurn = (_turn: number) => {}) {
  const [kills, modelLuck, discordLuck, drops] = ['kills', 'model', 'discord', 'drops'].map((name) =>
    seeded(`${seed} ${name}`),
  );
  const rig = await Rig.open({ PIECEMIND_RETRIES: '10', PIECEMIND_DAILY_BUDGET_USD: '1000' });
  const { discord, model } = rig;
  const tally = {
    kills: 0,
    killsWhileThinking: 0,
    killsWhilePosting: 0,
    photosOffered: 0,
    modelFaults: 0,
    discordFaults: 0,
    gatewayDrops: 0,
  };
  const stored = new Set<string>();
  const boughtAgain: string[] = [];
  try {
    discord.windowMs = 500;
    await rig.start();
    const { table, player, threadsReady } = await rig.newGame(PIECES);
    await threadsReady();
    await player.run('/game settings', { roll_call: true });

    model.keepsBodies = false;
    model.script = ({ piece, prompt }) => {
      const result = `${/photo (\d+)/.exec(prompt)?.[1]} ${piece}`;
      if (stored.has(result)) boughtAgain.push(result);
      const [luck, during] = [modelLuck(), modelLuck() * 600];
      const text = `MOVE: a step\nAT_XY: ${piece.slice(4)}0, 100\nTO_XY: stay`;
      if (luck >= 0.2) return { during, text };
      tally.modelFaults++;
      // Only three pieces fail for good, so that an embed that they share names them all.
      return luck < 0.08 && /[123]$/.test(piece)
        ? { refusal: 'general_harms' }
        : { during, ...MODEL_FAULTS[Math.floor(luck * 25)] };
    };
    let killOnPost: (() => void) | undefined;
    discord.fault = ({ method, path }) => {
      if (!path.startsWith('/channels/')) return undefined;
      if (killOnPost && method === 'POST' && path.endsWith('/messages')) {
        killOnPost();
        return { lose: 'hang' };
      }
      const luck = discordLuck();
      if (luck < 0.15) tally.discordFaults++;
      return luck < 0.15 && DISCORD_FAULTS[Math.floor((luck / 0.15) * DISCORD_FAULTS.length)];
    };

    async function killSoon() {
      await sleep(kills() * 900);
      // A third of the kills wait for the worst moment: Discord has a message, and the bot has not heard so.
      if (kills() < 1 / 3)
        await Promise.race([
          new Promise<void>((resolve) => {
            killOnPost = resolve;
          }),
          sleep(400),
        ]);
      await rig.stop('SIGKILL');
      killOnPost = undefined;
      const { answered, pending, unconfirmed } = readStore(rig);
      for (const result of answered) stored.add(result);
      tally.kills++;
      tally.killsWhileThinking += Number(pending > 0);
      tally.killsWhilePosting += Number(unconfirmed > 0);
      if (kills() < 0.7) discord.nonces.clear();
      await rig.start();
    }

    /** Most drops leave a session to resume, and the rest need a fresh login. */
    function dropGateway() {
      tally.gatewayDrops++;
      discord.gateway.drop(drops() < 0.7 ? undefined : 4009);
    }
    const reconnected = () => until(() => discord.connected, 60_000);

    for (let turn = 1; turn <= turns; turn++) {
      // Every other photo is posted with the gateway down.
      if (turn % 2 === 1) dropGateway();
      const photo = player.post(`photo ${turn}`, [PHOTO]);
      if (kills() < 0.2) discord.announce('MESSAGE_CREATE', photo);
      await reconnected();
      do await killSoon();
      while (kills() < 0.25);
      const offer = () => table.fromBot.find(({ message_reference }) => message_reference?.message_id === photo.id);
      await until(() => table.status(turn) ?? offer(), 60_000);
      if (!table.status(turn)) {
        tally.photosOffered++;
        await player.press(offer(), 'Play this photo');
      }
      if (drops() < 0.3) dropGateway();
      await reconnected();
      await until(() => table.status(turn) && !labelsOf(table.status(turn)).includes('Cancel'), 120_000);
      onTurn(turn);
    }

    // A last clean start gives anything that would be repeated its chance.
    discord.fault = () => undefined;
    await until(() => resultsIn(table).length >= turns * PIECES && table.sheets(turns).length > 0, 10_000).catch(
      () => {},
    );
    await rig.stop();
    discord.nonces.clear();
    await rig.start();
    await sleep(1000);
    const shown = resultsIn(table);
    const wanted = Array.from(
      { length: turns * PIECES },
      (_, at) => `${Math.floor(at / PIECES) + 1} ant ${(at % PIECES) + 1}`,
    );
    const statuses = table.fromBot.filter(({ content }) => /\*\*Turn \d+\*\*/.test(content)).length;
    const sheets = Array.from({ length: turns }, (_, at) => table.sheets(at + 1).length);
    const told = discord.threads().flatMap(({ messages }) => resultsIn({ fromBot: messages }));
    const { integrity } = readStore(rig);
    const problems = [
      ...wanted.filter((result) => !shown.includes(result)).map((result) => `Lost: turn ${result}`),
      ...shown
        .filter((result, at) => shown.indexOf(result) < at || !wanted.includes(result))
        .map((result) => `Repeated: turn ${result}`),
      ...boughtAgain.map((result) => `Bought again: turn ${result}`),
      ...(statuses === turns ? [] : [`${statuses} status messages for ${turns} turns`]),
      ...sheets.flatMap((count, at) => (count === 1 ? [] : `${count} sheets for turn ${at + 1}`)),
      ...told
        .filter((result, at) => told.indexOf(result) < at)
        .map((result) => `Repeated in its thread: turn ${result}`),
      ...(integrity === 'ok' ? [] : [`The database is damaged: ${integrity}`]),
      ...rig.violations,
    ];
    return { ...tally, gatewayResumes: discord.gateway.resumes, results: shown.length, problems };
  } finally {
    await rig.close();
  }
}
