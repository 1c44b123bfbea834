// The REST routes that exist here. Any other fails the test.
import { PermissionFlagsBits as Bits } from 'discord.js';
import type { Discord } from './discord.ts';
import { checkChoices, checkCommands, checkMessage, checkModal, checkSilent, length, Refused } from './rules.ts';

export interface Call {
  body: any;
  files: any[];
  query: URLSearchParams;
}

type Route = [method: string, path: string, handle: (discord: Discord, call: Call, ...ids: string[]) => unknown];

function findMessage(channel, id: string) {
  const message = channel.messages.find((each) => each.id === id);
  if (!message) throw new Refused(404, 10008, 'Unknown Message');
  return message;
}

function requireActive(channel) {
  if (channel.thread_metadata?.archived) throw new Refused(400, 50083, 'Thread is archived');
  return channel;
}

/** The fields that a request sets on a message, checked together with those that it leaves. */
function changes({ body, files }: Call, earlier: any = {}) {
  const given = ['content', 'embeds', 'components'].filter((key) => body[key] !== undefined && body[key] !== null);
  const fields = Object.fromEntries(given.map((key) => [key, body[key]]));
  // An edit keeps the files that it lists, or all if it has no list, and adds those that it uploads.
  const kept = (earlier.attachments ?? []).filter(({ id }) => body.attachments?.some((each) => each.id === id) ?? true);
  if (files.length > 0 || body.attachments) fields.attachments = [...kept, ...files];
  checkSilent(body);
  checkMessage({ ...earlier, ...fields });
  return fields;
}

function createMessage(discord: Discord, call: Call, id: string) {
  const { body, files } = call;
  const inThread = discord.channels.get(id)?.parent_id;
  const needed =
    (inThread ? Bits.SendMessagesInThreads : Bits.SendMessages) | (body.embeds?.length ? Bits.EmbedLinks : 0n);
  const channel = discord.open(id, needed | (files.length > 0 ? Bits.AttachFiles : 0n));
  if (channel.thread_metadata?.locked) throw new Refused(403, 160005, 'Thread is locked');
  if (body.message_reference) {
    if (!(discord.permissions(channel) & Bits.ReadMessageHistory)) throw new Refused(400, 160002, 'Cannot reply');
    if (body.message_reference.fail_if_not_exists !== false) findMessage(channel, body.message_reference.message_id);
  }
  length(body.nonce, 0, 25, 'nonce');
  const first = body.enforce_nonce && discord.nonces.get(body.nonce);
  if (first) return { ...discord.messageJson(findMessage(channel, first)), nonce: body.nonce };
  const { flags = 0, message_reference } = body;
  const message = discord.addMessage(channel, { ...changes(call), author: discord.bot, flags, message_reference });
  if (body.nonce) discord.nonces.set(body.nonce, message.id);
  return { ...discord.messageJson(message), nonce: body.nonce };
}

function readHistory(discord: Discord, { query }: Call, id: string) {
  const channel = discord.open(id);
  if (!(discord.permissions(channel) & Bits.ReadMessageHistory)) return [];
  const limit = Number(query.get('limit') ?? 50);
  if (limit > 100) throw new Refused(400, 50035, 'limit is over 100', true);
  const after = query.get('after');
  const page = after
    ? channel.messages.filter((each) => BigInt(each.id) > BigInt(after)).slice(0, limit)
    : channel.messages.slice(-limit);
  return page.reverse().map((each) => discord.messageJson(each));
}

function createThread(discord: Discord, { body }: Call, id: string) {
  const type = body.type ?? 12;
  const parent = discord.open(id, type === 12 ? Bits.CreatePrivateThreads : Bits.CreatePublicThreads);
  if (parent.type !== 0) throw new Refused(400, 50024, 'Cannot execute action on this channel type', true);
  length(body.name, 1, 100, 'thread name');
  if (![60, 1440, 4320, 10080].includes(body.auto_archive_duration ?? 60))
    throw new Refused(400, 50035, 'duration', true);
  return discord.channelJson(discord.addThread(parent, body.name, type, discord.bot.id));
}

function changeThread(discord: Discord, { body }: Call, id: string) {
  const thread = discord.open(id);
  if (thread.thread_metadata.locked || 'locked' in body) throw new Refused(403, 50013, 'Missing Permissions');
  if (body.archived !== false) requireActive(thread);
  if ('name' in body) length(body.name, 1, 100, 'thread name');
  discord.updateThread(thread, body);
  return discord.channelJson(thread);
}

function react(add: boolean): Route[2] {
  return (discord, _call, id, messageId, emoji) => {
    const channel = requireActive(discord.open(id, add ? Bits.AddReactions | Bits.ReadMessageHistory : 0n));
    findMessage(channel, messageId).reactions = add ? [decodeURIComponent(emoji)] : [];
  };
}

function answerInteraction(discord: Discord, call: Call, _id: string, token: string) {
  const pending = discord.interactions.get(token);
  if (!pending || performance.now() - pending.at > 3000) {
    // A bot cannot help being late for an interaction that reached it late.
    throw new Refused(404, 10062, 'Unknown interaction', !pending?.delayed);
  }
  if (pending.acknowledgedMs !== undefined) throw new Refused(400, 40060, 'Already acknowledged', true);
  const { type, data = {} } = call.body;
  const allowed = { 2: [4, 5, 9], 3: [4, 5, 6, 7, 9], 4: [8], 5: pending.message ? [4, 5, 6, 7] : [4, 5] }[
    pending.type
  ];
  if (!allowed.includes(type)) throw new Refused(400, 50035, `Response ${type} to interaction ${pending.type}`, true);
  const inner = { ...call, body: data };
  const blank = () => discord.newMessage(pending.channel, { author: discord.bot, flags: data.flags ?? 0 });
  if (type === 4) pending.original = Object.assign(blank(), changes(inner));
  if (type === 5) pending.original = blank();
  if (type === 6) pending.original = pending.message;
  const edits = type === 7 ? changes(inner, pending.message) : {};
  if (type === 7) pending.original = Object.assign(pending.message, edits);
  if (type === 7) discord.chosen.delete(pending.message);
  if (type === 9) pending.original = pending.message;
  if (type === 8) checkChoices(data.choices);
  if (type === 9) checkModal(data);
  if ([4, 5].includes(type) && !(data.flags & 64)) pending.channel.messages.push(pending.original);
  pending.acknowledgedMs = performance.now() - pending.at;
  if (type === 8) pending.resolve({ choices: data.choices });
  else if (type === 9) pending.resolve({ form: data });
  else if (type === 4 || Object.keys(edits).length > 0) pending.resolve({ message: pending.original });
}

function followUp(isEdit: boolean): Route[2] {
  return (discord, call, _application, token, id = '@original') => {
    const pending = discord.interactions.get(token);
    if (!pending?.original) throw new Refused(404, 10015, 'Unknown Webhook', true);
    const known = id === '@original' ? pending.original : pending.followUps.find((each) => each.id === id);
    if (!known) throw new Refused(404, 10008, 'Unknown Message', true);
    const target = isEdit
      ? known
      : discord.newMessage(pending.channel, { author: discord.bot, flags: call.body.flags });
    if (isEdit) discord.chosen.delete(target);
    else pending.followUps.push(target);
    Object.assign(target, changes(call, target));
    if (!isEdit && !(target.flags & 64)) pending.channel.messages.push(target);
    pending.resolve({ message: target });
    return discord.messageJson(target);
  };
}

export const ROUTES: Route[] = [
  [
    'GET',
    '/gateway/bot',
    (discord) => ({
      url: discord.url.replace('http', 'ws'),
      shards: 1,
      session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 1 },
    }),
  ],
  ['GET', '/applications/@me', ({ bot, application }) => ({ id: bot.id, name: bot.username, ...application })],
  [
    'PUT',
    '/applications/:/commands',
    (discord, { body }) => {
      checkCommands(body);
      discord.commands = body;
      return body;
    },
  ],
  [
    'GET',
    '/guilds/:/threads/active',
    (discord) => ({
      threads: discord
        .threads()
        .filter((each) => !each.thread_metadata.archived)
        .map((each) => discord.channelJson(each)),
      members: [],
    }),
  ],
  ['GET', '/channels/:', (discord, _call, id) => discord.channelJson(discord.open(id))],
  ['PATCH', '/channels/:', changeThread],
  ['POST', '/channels/:/typing', (discord, _call, id) => void discord.open(id, Bits.SendMessages)],
  ['POST', '/channels/:/threads', createThread],
  [
    'PUT',
    '/channels/:/thread-members/:',
    (discord, _call, id, user) => void requireActive(discord.open(id)).members.add(user),
  ],
  ['POST', '/channels/:/messages', createMessage],
  ['GET', '/channels/:/messages', readHistory],
  [
    'GET',
    '/channels/:/messages/:',
    (discord, _call, id, messageId) =>
      discord.messageJson(findMessage(discord.open(id, Bits.ReadMessageHistory), messageId)),
  ],
  [
    'PATCH',
    '/channels/:/messages/:',
    (discord, call, id, messageId) => {
      const message = findMessage(
        requireActive(
          discord.open(
            id,
            (call.body.embeds?.length ? Bits.EmbedLinks : 0n) | (call.files.length > 0 ? Bits.AttachFiles : 0n),
          ),
        ),
        messageId,
      );
      if (message.author.id !== discord.bot.id) throw new Refused(403, 50005, "Cannot edit another's message", true);
      discord.editMessage(message, changes(call, message));
      return discord.messageJson(message);
    },
  ],
  [
    'DELETE',
    '/channels/:/messages/:',
    (discord, _call, id, messageId) => {
      const message = findMessage(discord.open(id), messageId);
      if (message.author.id !== discord.bot.id) throw new Refused(403, 50013, 'Missing Permissions', true);
      discord.deleteMessage(message);
    },
  ],
  ['PUT', '/channels/:/messages/:/reactions/:/@me', react(true)],
  ['DELETE', '/channels/:/messages/:/reactions/:/@me', react(false)],
  ['POST', '/interactions/:/:/callback', answerInteraction],
  ['PATCH', '/webhooks/:/:/messages/:', followUp(true)],
  ['POST', '/webhooks/:/:', followUp(false)],
];
