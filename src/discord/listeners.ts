// Ties the gateway's events, and the services', to the parts that act on them.
import { type APIMessage, Events, GatewayDispatchEvents as Gateway } from 'discord.js';
import { PhotoWatcher } from './channel/photos.ts';
import { Poster } from './channel/poster.ts';
import type { Command } from './command.ts';
import { CONTROLS } from './controls/all.ts';
import { Router } from './router.ts';
import { servesGuild, type Table } from './table.ts';

/** Returns a function that stops it all. */
export function listen(table: Table, commands: Command[]): () => Promise<void> {
  const { client, store, services, log } = table;
  const poster = new Poster(table);
  const photos = new PhotoWatcher(table, poster);
  const router = new Router(table, commands, CONTROLS);

  const guarded =
    <Args extends unknown[]>(work: (...args: Args) => unknown) =>
    async (...args: Args): Promise<void> => {
      try {
        await work(...args);
      } catch (err) {
        log.error({ err }, 'An event from Discord could not be handled');
      }
    };

  const onChange = (gameId: number): void => {
    if (client.isReady()) poster.loops.wake(gameId);
  };
  services.events.on('changed', onChange);
  client.on(
    Events.InteractionCreate,
    guarded((interaction) => router.handle(interaction)),
  );
  client.on(Events.ClientReady, () => {
    for (const { gameId } of store.channels.list()) onChange(gameId);
  });

  // Raw events, because discord.js stays silent about messages and threads that are not in its cache.
  client.ws.on(
    Gateway.MessageCreate,
    guarded(async (message: APIMessage) => {
      const channel = store.channels.get(message.channel_id);
      if (channel && servesGuild(table, channel.guildId)) await photos.onMessage(channel, message, undefined);
    }),
  );

  return async () => {
    services.events.off('changed', onChange);
    await poster.loops.stop();
  };
}
