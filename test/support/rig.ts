// The built program in a process of its own, between the two stand-ins. For the scripts, and tests that kill it.
import { rmSync } from 'node:fs';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { Discord } from '../stand-ins/discord/discord.ts';
import { Program, scratchFolder, until } from './basics.ts';
import { ChannelReader } from './channel.ts';

export class Rig {
  readonly folder = scratchFolder();
  bot!: Program;
  origin = '';

  constructor(
    readonly discord: Discord,
    readonly model: Anthropic,
    readonly env: Record<string, string>,
    /** What Node runs, if not the built program. */
    readonly main?: string[],
  ) {}

  static async open(env = {}, main?: string[]) {
    const [discord, model] = [await Discord.start(), await Anthropic.start()];
    return new Rig(discord, model, { ...discord.env, ...model.env, PORT: '0', ...env }, main);
  }

  get violations() {
    return [...this.discord.violations, ...this.model.violations];
  }

  async start() {
    this.bot = new Program([], this.env, this.folder, this.main);
    await this.bot.says(/Discord: connected/);
    this.origin = /Web table: (\S+)/.exec(this.bot.stdout)?.[1] ?? '';
    return this;
  }

  async stop(signal?: NodeJS.Signals) {
    const code = await this.bot?.stop(signal);
    await until(() => !this.discord.connected);
    return code;
  }

  /** A game in a new channel, whose one player has the pieces "ant 1", "ant 2" and so on. */
  async newGame(count: number, rules = 'Each ant may step one square.') {
    const table = new ChannelReader(this.discord.addChannel('ants'));
    const player = this.discord.person('Ana', table.channel);
    await player.run('/newgame', { name: 'Ants', rules });
    await player.run('/piecetype add', { name: 'ant', description: 'Small and busy.' });
    await player.run('/game settings', { previous_move: true, open_table: true, roll_call: false });
    await player.run('/join');
    await player.run('/piece add', { type: 'ant', count });
    return { table, player, threadsReady: () => this.threadsReady(table, count) };
  }

  threadsReady({ channel }: ChannelReader, count: number) {
    return until(
      () => this.discord.threads(channel).filter(({ messages }) => messages.length > 0).length === count,
      300_000,
    );
  }

  async close() {
    await this.stop('SIGKILL');
    await Promise.all([this.discord.close(), this.model.close()]);
    rmSync(this.folder, { recursive: true });
  }
}
