import { createHash, timingSafeEqual } from 'node:crypto';
import { codeIn } from '../../game/codes.ts';
import { UserError } from '../../game/errors.ts';
import { clip } from '../../game/text.ts';
import type { Game, Player } from '../../game/types.ts';
import { Service } from '../service.ts';
import type { Actor } from './actor.ts';

export interface DiscordUser {
  id: string;
  name: string;
  /** The server that they are writing from, and whether they have Manage Server there. */
  guildId: string;
  managesServer: boolean;
}

/** The secrets that a browser has shown. */
export interface WebKeys {
  seatTokens: string[];
  manageToken: string | undefined;
}

export function closedTable(): UserError {
  return new UserError(
    'This table is closed. To join, ask the manager to open it. If you have a seat, use its private link, which the manager can renew (or /game link, in Discord).',
    'forbidden',
  );
}

export function sameSecret(given: string | undefined, wanted: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return given !== undefined && timingSafeEqual(digest(given), digest(wanted));
}

/** Finds games, and recognises the people at them. */
export class Access extends Service {
  byId(gameId: number): Game {
    const game = this.store.games.get(gameId);
    if (!game) throw new UserError('That game has been deleted. Make a new one to play on.', 'missing');
    return game;
  }

  byCode(typed: string): Game {
    const code = codeIn(typed);
    const game = this.store.games.byCode(code);
    if (game) return game;
    throw new UserError(
      `No game has the code "${clip(code, 12)}". A code is five letters with no vowels; check it with the game's manager.`,
      'missing',
    );
  }

  /** The game that these people play now: this one, or its last rematch. */
  successor(game: Game): Game {
    return game.nextId === null ? game : this.successor(this.byId(game.nextId));
  }

  /** The games that led to this one by rematches, latest first. */
  predecessors(game: Game): Game[] {
    const before = this.store.games.before(game.id);
    return before ? [before, ...this.predecessors(before)] : [];
  }

  inChannel(channelId: string): Game | undefined {
    const channel = this.store.channels.get(channelId);
    return channel && this.store.games.get(channel.gameId);
  }

  /** The game that has this one's channel now. Unlike `successor`, it allows for a rematch that has been deleted. */
  #holder(game: Game): Game {
    const next = game.nextId === null ? undefined : this.store.games.get(game.nextId);
    return next ? this.#holder(next) : game;
  }

  discordActor(game: Game, user: DiscordUser): Actor {
    const { players, channels } = this.store;
    const player = players.byDiscordId(game.id, user.id);
    const managesItsServer = user.managesServer && channels.ofGame(this.#holder(game).id)?.guildId === user.guildId;
    return {
      game,
      player,
      manager: game.managerDiscordId === user.id || managesItsServer,
      name: player?.name ?? user.name,
    };
  }

  /** The browser's own seat, the one that it used last if it has several. */
  webActor(game: Game, { seatTokens, manageToken }: WebKeys): Actor {
    const players = this.store.players.list(game.id);
    const [player] = seatTokens.flatMap((token) => players.filter(({ seatToken }) => sameSecret(token, seatToken)));
    return { game, player, manager: sameSecret(manageToken, game.manageToken), name: player?.name ?? 'the manager' };
  }

  webWatcher(game: Game, keys: WebKeys): Actor {
    const actor = this.webActor(game, keys);
    if (game.settings.openTable || actor.manager || actor.player) return actor;
    throw closedTable();
  }

  webManager(game: Game, manageToken: string | undefined): Actor {
    const actor = this.webActor(game, { seatTokens: [], manageToken });
    if (actor.manager) return actor;
    throw new UserError('That manage link is not right. Check that the whole of it was copied.', 'forbidden');
  }

  /** The seat of that name, if the browser holds its token. */
  heldSeat(game: Game, name: string, { seatTokens }: WebKeys): Player | undefined {
    const player = this.store.players.byName(game.id, name);
    return player && seatTokens.some((token) => sameSecret(token, player.seatToken)) ? player : undefined;
  }

  /** Recognises a seat's player. That needs the seat's token, unless it is a web player's seat at an open table. */
  webPlayer(game: Game, name: string, keys: WebKeys): Actor & { player: Player } {
    const player = this.store.players.byName(game.id, name);
    const { openTable } = game.settings;
    if (player && ((openTable && !player.discordId) || this.heldSeat(game, name, keys))) {
      return { game, player, manager: sameSecret(keys.manageToken, game.manageToken), name: player.name };
    }
    // A stranger at a closed table does not even learn who plays.
    if (!openTable) throw closedTable();
    if (!player)
      throw new UserError(
        'This seat is not in the game: its player has left or was removed. Join to get a new one.',
        'missing',
      );
    throw new UserError("That seat is a Discord player's. They get its private link with /game link.", 'forbidden');
  }

  /** Reads the actor's game and seat again, since either may have changed during a wait. */
  refresh(actor: Actor): Actor {
    const game = this.byId(actor.game.id);
    return { ...actor, game, player: this.store.players.get(game.id, actor.player?.id ?? null) };
  }
}
