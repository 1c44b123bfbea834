// One server's channels, threads and messages, and the gateway that tells the bot about them.
import type { Server } from 'node:http';
import { PermissionFlagsBits as Bits } from 'discord.js';
import { type WebSocket, WebSocketServer } from 'ws';
import { Refused } from './rules.ts';

export const TOKEN = 'stand-in-discord-token';
const EPOCH = 1420070400000n;
const MESSAGE_CONTENT = 1 << 15;
const GUILD_MESSAGES = 1 << 9;

export const GRANTED =
  Bits.ViewChannel |
  Bits.SendMessages |
  Bits.EmbedLinks |
  Bits.AttachFiles |
  Bits.ReadMessageHistory |
  Bits.AddReactions |
  Bits.CreatePublicThreads |
  Bits.CreatePrivateThreads |
  Bits.SendMessagesInThreads;

export class World {
  /** What a correct bot never does. A test fails if any is left here. */
  violations: string[] = [];
  channels = new Map<string, any>();
  files = new Map<string, Buffer>();
  commands: any[] = [];
  application = { flags: 1 << 19, bot_public: false };
  /** Closes the gateway on a request for the intent, whatever the application's flags say. */
  refusesIntent = false;
  inGuild = true;
  url = '';
  #lastId = 0n;
  #session: { socket: WebSocket; intents: number; sequence: number } | undefined;
  #gateway?: WebSocketServer;
  guildId = this.newId();
  bot = { id: this.newId(), username: 'Piecemind', discriminator: '0', avatar: null, bot: true };

  newId() {
    const now = (BigInt(Date.now()) - EPOCH) << 22n;
    this.#lastId = now > this.#lastId ? now : this.#lastId + 1n;
    return String(this.#lastId);
  }

  get connected() {
    return this.#session !== undefined;
  }

  get contentIsOn() {
    return (this.application.flags & ((1 << 18) | (1 << 19))) !== 0;
  }

  addChannel(name: string, type = 0) {
    const channel = { id: this.newId(), guild_id: this.guildId, name, type, denied: 0n, messages: [] as any[] };
    this.channels.set(channel.id, channel);
    this.dispatch('CHANNEL_CREATE', this.channelJson(channel));
    return channel;
  }

  addThread(parent, name: string, type: number, ownerId: string) {
    const thread_metadata = {
      archived: false,
      locked: false,
      auto_archive_duration: 10080,
      archive_timestamp: new Date().toISOString(),
    };
    const thread = {
      id: this.newId(),
      guild_id: this.guildId,
      parent_id: parent.id,
      owner_id: ownerId,
      name,
      type,
      thread_metadata,
      messages: [],
      members: new Set([ownerId]),
    };
    this.channels.set(thread.id, thread);
    this.dispatch('THREAD_CREATE', { ...this.channelJson(thread), newly_created: true });
    if (type === 11) this.addMessage(parent, { type: 18, author: this.bot, content: name });
    return thread;
  }

  threads(parent?) {
    return [...this.channels.values()].filter((each) => each.parent_id && (!parent || each.parent_id === parent.id));
  }

  updateThread(thread, { name = thread.name, ...metadata }: any) {
    thread.name = name;
    Object.assign(thread.thread_metadata, metadata);
    this.dispatch('THREAD_UPDATE', this.channelJson(thread));
  }

  deleteChannel(channel) {
    for (const gone of [channel, ...this.threads(channel)]) this.channels.delete(gone.id);
    this.dispatch(channel.parent_id ? 'THREAD_DELETE' : 'CHANNEL_DELETE', this.channelJson(channel));
  }

  /** Sets which of the bot's permissions this channel takes away. */
  deny(channel, bits: bigint) {
    channel.denied = bits;
    this.dispatch('CHANNEL_UPDATE', this.channelJson(channel));
  }

  removeBot() {
    this.inGuild = false;
    this.dispatch('GUILD_DELETE', { id: this.guildId });
  }

  inviteBot() {
    this.inGuild = true;
    this.dispatch('GUILD_CREATE', this.#guildJson());
  }

  permissions(channel) {
    return GRANTED & ~(this.channels.get(channel.parent_id) ?? channel).denied;
  }

  /** The channel, if the bot can see it and holds these permissions there. */
  open(id: string, needed = 0n) {
    const channel = this.channels.get(id);
    if (!channel) throw new Refused(404, 10003, 'Unknown Channel');
    const held = this.permissions(channel);
    if (!this.inGuild || !(held & Bits.ViewChannel)) throw new Refused(403, 50001, 'Missing Access');
    if ((held & needed) !== needed) throw new Refused(403, 50013, 'Missing Permissions');
    return channel;
  }

  channelJson({ messages, members, denied, ...channel }: any) {
    const overwrites = denied ? [{ id: this.bot.id, type: 1, allow: '0', deny: String(denied) }] : [];
    const last_message_id = messages.at(-1)?.id ?? null;
    return { ...channel, last_message_id, ...(!channel.parent_id && { permission_overwrites: overwrites }) };
  }

  attach(filename: string, bytes: Buffer, extra = {}) {
    const id = this.newId();
    this.files.set(id, bytes);
    const url = `${this.url}/attachments/${id}/${encodeURIComponent(filename)}?ex=7fffffff&is=1&hm=signed`;
    return { id, filename, size: bytes.length, url, proxy_url: url, ...extra };
  }

  newMessage(channel, fields) {
    const blank = {
      type: 0,
      content: '',
      embeds: [],
      components: [],
      attachments: [],
      mentions: [],
      mention_roles: [],
      flags: 0,
      edited_timestamp: null,
    };
    return {
      ...blank,
      id: this.newId(),
      channel_id: channel.id,
      timestamp: new Date().toISOString(),
      at: performance.now(),
      ...fields,
    };
  }

  addMessage(channel, fields) {
    if (channel.thread_metadata?.archived) this.updateThread(channel, { archived: false });
    const message = this.newMessage(channel, fields);
    channel.messages.push(message);
    this.announce('MESSAGE_CREATE', message);
    return message;
  }

  editMessage(message, fields) {
    Object.assign(message, fields, { edited_timestamp: new Date().toISOString() });
    this.announce('MESSAGE_UPDATE', message);
  }

  deleteMessage(message) {
    const channel = this.channels.get(message.channel_id);
    channel.messages.splice(channel.messages.indexOf(message), 1);
    this.dispatch('MESSAGE_DELETE', { id: message.id, channel_id: channel.id, guild_id: this.guildId });
  }

  /** Without the intent, other people's messages come with nothing in them. */
  messageJson({ at, reactions, ...message }: any, readable = this.contentIsOn) {
    if (readable || message.author.id === this.bot.id) return message;
    return { ...message, content: '', attachments: [], embeds: [], components: [], message_snapshots: undefined };
  }

  announce(event: string, message) {
    const intents = this.#session?.intents ?? 0;
    if (!(intents & GUILD_MESSAGES) || !this.inGuild) return;
    this.dispatch(event, { ...this.messageJson(message, (intents & MESSAGE_CONTENT) !== 0), guild_id: this.guildId });
  }

  /** Like Discord after a fresh login, it keeps nothing for a bot that is away. */
  dispatch(t: string, d: unknown) {
    const session = this.#session;
    session?.socket.send(JSON.stringify({ op: 0, t, s: ++session.sequence, d }));
  }

  closeGateway(code: number) {
    this.#session?.socket.close(code);
  }

  #guildJson() {
    const visible = [...this.channels.values()].filter((each) => !each.thread_metadata?.archived);
    return {
      id: this.guildId,
      name: 'Game night',
      owner_id: '100000000000000001',
      roles: [{ id: this.guildId, name: '@everyone', permissions: String(GRANTED), position: 0 }],
      members: [{ user: this.bot, roles: [], joined_at: new Date().toISOString() }],
      channels: visible.filter((each) => !each.parent_id).map((each) => this.channelJson(each)),
      threads: visible.filter((each) => each.parent_id).map((each) => this.channelJson(each)),
      emojis: [],
      stickers: [],
    };
  }

  #identify(socket: WebSocket, { token, intents }) {
    if (token !== TOKEN) return socket.close(4004);
    if (intents & MESSAGE_CONTENT && (!this.contentIsOn || this.refusesIntent)) return socket.close(4014);
    this.#session = { socket, intents, sequence: 0 };
    this.dispatch('READY', {
      v: 10,
      user: this.bot,
      application: { id: this.bot.id, flags: this.application.flags },
      guilds: this.inGuild ? [{ id: this.guildId, unavailable: true }] : [],
      session_id: this.newId(),
      resume_gateway_url: this.url.replace('http', 'ws'),
    });
    if (this.inGuild) this.dispatch('GUILD_CREATE', this.#guildJson());
  }

  openGateway(server: Server) {
    this.#gateway = new WebSocketServer({ server }).on('connection', (socket) => {
      socket.on('error', () => {});
      socket.on('close', () => {
        if (this.#session?.socket === socket) this.#session = undefined;
      });
      socket.on('message', (data) => {
        const { op, d } = JSON.parse(String(data));
        if (op === 1) socket.send(JSON.stringify({ op: 11 }));
        else if (op === 2) this.#identify(socket, d);
        // No session can be resumed here, which is the harder case for a bot.
        else if (op === 6) socket.send(JSON.stringify({ op: 9, d: false }));
        else this.violations.push(`Unknown gateway op ${op}`);
      });
      socket.send(JSON.stringify({ op: 10, d: { heartbeat_interval: 41250 } }));
    });
  }

  shutGateway() {
    for (const socket of this.#gateway?.clients ?? []) socket.terminate();
  }
}
