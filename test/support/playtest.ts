// A game night in one test: the whole app between the stand-ins, and three people in a channel.

import { rmSync } from 'node:fs';
import { expect, onTestFinished } from 'vitest';
import { startApp } from '../../src/app.ts';
import { undrawnTurns } from '../../src/discord/channel/plan.ts';
import { readConfig } from '../../src/host/config.ts';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { Discord } from '../stand-ins/discord/discord.ts';
import { Program, scratchFolder, until } from './basics.ts';
import { ChannelReader } from './channel.ts';
import { PHOTO } from './photos.ts';

export const RULES = 'Each piece may step one square. Reach the far side to win.';

export function scratch() {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Stops the stand-in when the test ends, and fails the test if it saw anything that the real service would refuse. */
export function watched<T extends { close(): Promise<void>; violations: string[] }>(standIn: T) {
  onTestFinished(async () => {
    await standIn.close();
    expect(standIn.violations).toEqual([]);
  });
  return standIn;
}

export function runProgram(args: string[], env = {}, cwd = scratch()) {
  const program = new Program(args, env, cwd);
  onTestFinished(async () => void (await program.stop('SIGKILL')));
  return program;
}

export class Playtest extends ChannelReader {
  app!: Awaited<ReturnType<typeof startApp>>;
  running = false;
  said: string[] = [];
  logged: string[] = [];
  /** Set by a test that provokes errors. Otherwise one in the log fails the test. */
  expectsErrors = false;
  ana;
  ben;
  cy;

  constructor(
    readonly discord: Discord,
    readonly model: Anthropic,
    public env: Record<string, string>,
  ) {
    super(discord.addChannel('table-one'));
    [this.ana, this.ben, this.cy] = ['Ana', 'Ben', 'Cy'].map((name) => discord.person(name, this.channel));
  }

  async start() {
    this.app = await startApp(readConfig(this.env), {
      say: (line) => this.said.push(line),
      logTo: { write: (line) => this.logged.push(line) },
    });
    this.running = true;
    // A restart comes back at the same address.
    this.env.PORT = new URL(this.app.localUrl).port;
    await this.app.connect();
    return this;
  }

  async stop() {
    if (this.running) await this.app.stop();
    this.running = false;
    await until(() => !this.discord.connected);
  }

  /** Stops the bot, lets things happen without it, and starts it again. */
  async whileOff(work: () => unknown = () => {}) {
    await this.stop();
    await work();
    await this.start();
  }

  get game() {
    return this.app.services.access.inChannel(this.channel.id) as any;
  }

  /** Ana manages and owns "scout"; Ben owns "tower". */
  async setUp({ rules = RULES } = {}) {
    await this.ana.run('/newgame', { name: 'Crossing', rules });
    await this.ana.run('/piecetype add', { name: 'scout', description: 'Quick and curious.' });
    await this.ana.run('/piecetype add', { name: 'tower', description: 'Slow and stubborn.' });
    for (const [person, type] of [
      [this.ana, 'scout'],
      [this.ben, 'tower'],
    ]) {
      await person.run('/join');
      await person.run('/piece add', { type });
    }
    await until(() => this.panel);
    return this;
  }

  override async turnOver(turn: number) {
    await super.turnOver(turn);
    await this.settled();
    return this.moves(turn);
  }

  /** Waits until the channel shows all that is stored about its turns. */
  settled() {
    return until(() => undrawnTurns(this.app, this.app.store.channels.ofGame(this.game.id)).length === 0);
  }

  /** Posts a photo and waits for the summary of that turn. */
  async play(turn: number, caption = '', photo = PHOTO) {
    const before = this.status(turn);
    this.ana.post(caption, [photo]);
    await until(() => this.status(turn) !== before);
    return this.turnOver(turn);
  }

  /** A piece's newest thread, once its first message is there. */
  thread(piece: string, except?) {
    return until(() =>
      this.discord
        .threads(this.channel)
        .findLast((each) => each.name === piece && each !== except && each.messages.length > 0),
    );
  }
}

/** Not started yet, so that a test can change the world first. */
export async function preparePlaytest(env = {}) {
  const discord = watched(await Discord.start());
  const model = watched(await Anthropic.start());
  discord.windowMs = 100;
  const playtest = new Playtest(discord, model, {
    ...discord.env,
    ...model.env,
    PIECEMIND_DATA_DIR: scratch(),
    PORT: '0',
    ...env,
  });
  onTestFinished(async () => {
    if (playtest.running) await playtest.app.stop();
    if (!playtest.expectsErrors) expect(playtest.logged.filter((line) => JSON.parse(line).level >= 50)).toEqual([]);
  });
  return playtest;
}

export async function emptyPlaytest(env = {}) {
  return (await preparePlaytest(env)).start();
}

export async function playtestWithGame(env = {}) {
  return (await emptyPlaytest(env)).setUp();
}
