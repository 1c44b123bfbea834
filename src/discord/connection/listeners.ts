// Ties the gateway's events, and the services', to the parts that act on them.
import { Events, GatewayDispatchEvents as Gateway, type GatewayDispatchPayload, MessageType } from 'discord.js';
import { PhotoWatcher } from '../channel/photos.ts';
import { Poster } from '../channel/poster.ts';
import { Router } from '../interactions/router.ts';
import { ThreadReader } from '../threads/reader.ts';
import { ThreadSync } from '../threads/thread-sync.ts';
import { CatchUp } from './catch-up.ts';
import { type DiscordTable, servesGuild } from './table.ts';

type DataOf<Event> = (GatewayDispatchPayload & { t: Event })['d'];

/** Starts listening. Returns a function that stops the listeners and the work that they started. */
export function listen(table: DiscordTable): () => Promise<void> {
  const { client, store, services, log } = table;
  const poster = new Poster(table, (gameId) => threadSync.loops.wake(gameId));
  const threadSync: ThreadSync = new ThreadSync(table, poster);
  const reader = new ThreadReader(table);
  const photos = new PhotoWatcher(table, poster);
  const stopping = new AbortController();
  const catchUp = new CatchUp(table, { photos, reader, threadSync }, stopping.signal);
  const router = new Router(table);

  const guard = async (work: () => unknown): Promise<void> => {
    try {
      if (!stopping.signal.aborted) await work();
    } catch (err) {
      if (!stopping.signal.aborted) log.error({ err }, 'An event from Discord could not be handled');
    }
  };
  // Raw events, because discord.js stays silent about messages and threads that are not in its cache.
  const on = <Event extends Gateway>(event: Event, work: (data: DataOf<Event>) => unknown): void => {
    client.ws.on(event, (data: unknown) => guard(() => work(data as DataOf<Event>)));
  };

  const wake = (gameId: number, what: 'game' | 'turn' = 'game'): void => {
    if (!client.user) return;
    poster.loops.wake(gameId);
    if (what === 'game') threadSync.loops.wake(gameId);
  };
  const retryNow = (): void => {
    poster.loops.retryNow();
    threadSync.retryNow();
  };
  const onDeleted = (channelId: string, messageIds: string[]): Promise<void> => {
    for (const post of messageIds.flatMap((id) => store.posts.byMessage(id) ?? [])) {
      // The game cannot do without its panel. Other posts come back only if they change.
      if (post.kind !== 'panel') continue;
      store.posts.delete(post.id);
      wake(post.gameId);
    }
    return reader.onDelete(channelId, messageIds);
  };
  const onThreadLost = (threadId: string): void => {
    const row = store.threads.get(threadId);
    if (row) threadSync.replace(row);
  };

  const removeHook = services.turns.beforeSnapshot((gameId) => catchUp.pending(gameId));
  services.events.on('changed', wake);
  client.on(Events.InteractionCreate, (interaction) => guard(() => router.handle(interaction)));
  for (const event of [
    Events.ChannelUpdate,
    Events.GuildRoleUpdate,
    Events.GuildMemberUpdate,
    Events.ShardResume,
  ] as const) {
    client.on(event, retryNow);
  }

  // Sent for each server after every fresh login, and when the bot is invited back.
  on(Gateway.GuildCreate, async ({ id }) => {
    // discord.js fills its cache only after the raw event.
    await Promise.resolve();
    catchUp.start(id);
    retryNow();
    const games = store.channels.list().filter(({ guildId }) => guildId === id);
    const leftOver = store.threads.gameIds().filter((gameId) => !store.channels.ofGame(gameId));
    for (const gameId of [...games.map(({ gameId }) => gameId), ...leftOver]) wake(gameId);
  });
  on(Gateway.MessageCreate, (message) => {
    if (message.type === MessageType.RecipientRemove) {
      const userIds = message.mentions.map(({ id }) => id);
      return threadSync.onRemoved(message.channel_id, userIds, message.author.id);
    }
    const channel = store.channels.get(message.channel_id);
    if (!channel) return reader.onMessage(message, true);
    return servesGuild(table.settings, channel.guildId) && photos.onMessage(channel, message);
  });
  on(Gateway.MessageUpdate, (message) => reader.onMessage(message, false));
  on(Gateway.MessageDelete, ({ channel_id, id }) => onDeleted(channel_id, [id]));
  on(Gateway.MessageDeleteBulk, ({ channel_id, ids }) => onDeleted(channel_id, ids));
  on(Gateway.ThreadDelete, ({ id }) => onThreadLost(id));
  on(Gateway.ThreadMembersUpdate, ({ id, removed_member_ids = [] }) => threadSync.onRemoved(id, removed_member_ids));
  on(Gateway.ThreadUpdate, ({ id, thread_metadata }) => thread_metadata?.locked && onThreadLost(id));
  on(Gateway.ChannelDelete, ({ id }) => {
    const channel = store.channels.get(id);
    if (!channel) return;
    store.channels.unlink(id);
    wake(channel.gameId);
  });

  return async () => {
    stopping.abort();
    removeHook();
    services.events.off('changed', wake);
    await Promise.all([poster.loops.stop(), threadSync.loops.stop()]);
  };
}
