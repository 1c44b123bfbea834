import type { DiscordTable } from '../connection/table.ts';

interface Named {
  id: string;
  username: string;
  global_name?: string | null;
}

/** Discord writes a mention as an id, which means nothing to a piece. People get the name that they play under. */
export function withNames(
  { client, store }: DiscordTable,
  gameId: number | undefined,
  text: string,
  users: Named[] = [],
): string {
  const person = (id: string): string => {
    const player = gameId === undefined ? undefined : store.players.byDiscordId(gameId, id);
    const user = users.find((each) => each.id === id);
    return player?.name ?? user?.global_name ?? user?.username ?? client.users.cache.get(id)?.displayName ?? 'someone';
  };
  const role = (id: string): string =>
    client.guilds.cache.find(({ roles }) => roles.cache.has(id))?.roles.cache.get(id)?.name ?? 'a role';
  const place = (id: string): string => {
    const channel = client.channels.cache.get(id);
    // A piece's thread stands for the piece.
    return store.threads.get(id)?.name ?? (channel && 'name' in channel ? `#${channel.name}` : 'a channel');
  };
  // In order: a custom emoji, <:pawn:123…>; a command, </turn play:123…>; and a person, role or channel, <@123…>.
  return text
    .replace(/<a?(:\w+:)\d{17,20}>/g, '$1')
    .replace(/<(\/[^:<>\n]{1,100}):\d{17,20}>/g, '$1')
    .replace(/<(@!?|@&|#)(\d{17,20})>/g, (_all, kind: string, id: string) =>
      kind === '#' ? place(id) : kind === '@&' ? role(id) : person(id),
    );
}
