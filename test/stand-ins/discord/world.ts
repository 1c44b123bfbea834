// One server's channels, threads and messages, and the gateway that tells the bot about them.
import { PermissionFlagsBits as Bits } from 'discord.js';
import { Gateway } from './gateway.ts';
import { Refused } from './rules.ts';

export const TOKEN = 'stand-in-discord-token';
/** Kept from the start, so that a test can set the host's clock without moving Discord's. */
const trueNow = Date.now;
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
  /** For each message, what each person's app shows as chosen in its menus. An edit clears that. */
  chosen = new WeakMap<object, Map<string, string>>();
  application = { flags: 1 << 19, bot_public: false };
  /** Closes the gateway on a request for the intent, whatever the application's flags say. */
  refusesIntent = false;
  inGuild = true;
  url = '';
  #lastId = 0n;
  #aheadMs = 0;
  gateway = new Gateway(this);
  guildId = this.newId();
  bot = { id: this.newId(), username: 'Piecemind', discriminator: '0', avatar: null, bot: true };

  /** Puts Discord's clock this far ahead of the machine's. */
  setClock(aheadMs: number) {
    this.#aheadMs = aheadMs;
    this.#lastId = 0n;
  }

  now() {
    return new Date(trueNow() + this.#aheadMs);
  }

  newId() {
    const now = (BigInt(this.now().getTime()) - EPOCH) << 22n;
    this.#lastId = now > this.#lastId ? now : this.#lastId + 1n;
    return String(this.#lastId);
  }

  get connected() {
    return this.gateway.session?.socket !== undefined;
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
      archive_timestamp: this.now().toISOString(),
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

  /** A private thread is open only to its members. */
  admits(channel, userId: string) {
    return channel.type !== 12 || channel.members.has(userId);
  }

  /** With no `by`, they leave of their own accord. Without the members intent, a bot is told only of its own removal. */
  removeMember(thread, user, by?) {
    thread.members.delete(user.id);
    if (by) this.addMessage(thread, { type: 2, author: by, mentions: [user] });
    if (user.id !== this.bot.id) return;
    const update = { id: thread.id, guild_id: this.guildId, member_count: thread.members.size };
    this.dispatch('THREAD_MEMBERS_UPDATE', { ...update, removed_member_ids: [user.id] });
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
    if (!this.inGuild || !(held & Bits.ViewChannel) || !this.admits(channel, this.bot.id))
      throw new Refused(403, 50001, 'Missing Access');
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
      timestamp: this.now().toISOString(),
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
    this.chosen.delete(message);
    Object.assign(message, fields, { edited_timestamp: this.now().toISOString() });
    this.announce('MESSAGE_UPDATE', message);
  }

  deleteMessage(message) {
    const channel = this.channels.get(message.channel_id);
    channel.messages.splice(channel.messages.indexOf(message), 1);
    this.dispatch('MESSAGE_DELETE', { id: message.id, channel_id: channel.id, guild_id: this.guildId });
  }

  /** Without the intent, other people's messages come with nothing in them, unless they mention the bot. */
  messageJson({ at, reactions, ...message }: any, readable = this.contentIsOn) {
    if (readable || message.author.id === this.bot.id) return message;
    const blank = { content: '', attachments: [], embeds: [], components: [], message_snapshots: undefined };
    const referenced_message = message.referenced_message && this.messageJson(message.referenced_message, false);
    const namesBot = message.mentions.some(({ id }) => id === this.bot.id);
    return { ...message, ...(!namesBot && blank), referenced_message };
  }

  announce(event: string, message) {
    const intents = this.gateway.session?.intents ?? 0;
    if (!this.admits(this.channels.get(message.channel_id), this.bot.id)) return;
    if (!(intents & GUILD_MESSAGES) || !this.inGuild) return;
    this.dispatch(event, { ...this.messageJson(message, (intents & MESSAGE_CONTENT) !== 0), guild_id: this.guildId });
  }

  dispatch(t: string, d: unknown) {
    this.gateway.dispatch(t, d);
  }

  closeGateway(code: number) {
    this.gateway.drop(code);
  }

  #guildJson() {
    const visible = [...this.channels.values()].filter(
      (each) => !each.thread_metadata?.archived && this.admits(each, this.bot.id),
    );
    return {
      id: this.guildId,
      name: 'Game night',
      owner_id: '100000000000000001',
      roles: [{ id: this.guildId, name: '@everyone', permissions: String(GRANTED), position: 0 }],
      members: [{ user: this.bot, roles: [], joined_at: this.now().toISOString() }],
      channels: visible.filter((each) => !each.parent_id).map((each) => this.channelJson(each)),
      threads: visible.filter((each) => each.parent_id).map((each) => this.channelJson(each)),
      emojis: [],
      stickers: [],
    };
  }

  refusal(token: string, intents = 0) {
    if (token !== TOKEN) return 4004;
    return intents & MESSAGE_CONTENT && (!this.contentIsOn || this.refusesIntent) ? 4014 : undefined;
  }

  welcome(sessionId: string) {
    this.dispatch('READY', {
      v: 10,
      user: this.bot,
      application: { id: this.bot.id, flags: this.application.flags },
      guilds: this.inGuild ? [{ id: this.guildId, unavailable: true }] : [],
      session_id: sessionId,
      resume_gateway_url: this.url.replace('http', 'ws'),
    });
    if (this.inGuild) this.dispatch('GUILD_CREATE', this.#guildJson());
  }
}
