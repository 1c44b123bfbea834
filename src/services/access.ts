import { normaliseCode } from '../game/codes.ts';
import { UserError } from '../game/errors.ts';
import { clip } from '../game/text.ts';
import type { Game } from '../game/types.ts';
import type { Actor } from './actor.ts';
import type { Core } from './core.ts';

export interface DiscordUser {
  id: string;
  name: string;
  /** The server that they are writing from, and whether they have Manage Server there. */
  guildId: string;
  managesServer: boolean;
}

/** Finds games, and recognises the people at them. */
export class Access {
  constructor(private readonly core: Core) {}

  byId(gameId: number): Game {
    const game = this.core.store.games.get(gameId);
    if (!game) throw new UserError('That game has been deleted. Make a new one to play on.', 'missing');
    return game;
  }

  byCode(typed: string): Game {
    const code = normaliseCode(typed);
    const game = this.core.store.games.byCode(code);
    if (game) return game;
    throw new UserError(
      `No game has the code "${clip(code, 12)}". A code is five letters with no vowels; check it with the game's manager.`,
      'missing',
    );
  }

  inChannel(channelId: string): Game | undefined {
    const channel = this.core.store.channels.get(channelId);
    return channel && this.core.store.games.get(channel.gameId);
  }

  discordActor(game: Game, user: DiscordUser): Actor {
    const { players, channels } = this.core.store;
    const player = players.byDiscordId(game.id, user.id);
    const managesItsServer = user.managesServer && channels.ofGame(game.id)?.guildId === user.guildId;
    return {
      game,
      player,
      manager: game.managerDiscordId === user.id || managesItsServer,
      name: player?.name ?? user.name,
    };
  }

  /** The same person, as things stand after a wait. */
  refresh(actor: Actor): Actor {
    const game = this.byId(actor.game.id);
    return { ...actor, game, player: this.core.store.players.get(game.id, actor.player?.id ?? null) };
  }
}
