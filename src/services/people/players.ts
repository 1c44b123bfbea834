import { newToken } from '../../game/codes.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { chooseFrom, cleanName, clip, playerHandle, requiredText } from '../../game/text.ts';
import type { Game, Player } from '../../game/types.ts';
import { withOwner } from '../pieces/new-pieces.ts';
import { Service } from '../service.ts';
import { closedTable, type DiscordUser } from './access.ts';
import { type Actor, requireEditor, requireManager, requireNotEnded, requirePlayer } from './actor.ts';

export class Players extends Service {
  list(game: Game): Player[] {
    return this.store.players.list(game.id);
  }

  /** Finds a player by id, by name, or by a Discord mention. */
  find(game: Game, ref: number | string): Player {
    const { players } = this.store;
    const mentioned = /^<@!?(\d+)>$/.exec(String(ref).trim())?.[1];
    const player =
      typeof ref === 'number'
        ? players.get(game.id, ref)
        : mentioned
          ? players.byDiscordId(game.id, mentioned)
          : players.byName(game.id, ref);
    if (player) return player;
    const next = chooseFrom(this.list(game), 'Nobody has joined yet');
    const who = typeof ref === 'number' || mentioned ? 'That person' : `"${clip(ref, 40)}"`;
    throw new UserError(`${who} is not a player in this game. ${next}.`, 'missing');
  }

  /** Joining twice is harmless. With no name given, it is made from their Discord name. */
  joinFromDiscord(actor: Actor, user: DiscordUser, typedName?: string): Player {
    requireNotEnded(actor);
    if (actor.player) return actor.player;
    const { game } = actor;
    const atItsServer = this.store.channels.ofGame(game.id)?.guildId === user.guildId;
    if (!game.settings.openTable && !atItsServer && !actor.manager) {
      throw new UserError(
        'That game is a closed table and is not played on this server. Join in its own channel, or ask its manager to switch on Open table.',
        'forbidden',
      );
    }
    return this.seat(game, typedName?.trim() ? typedName : this.#freeName(game, user.name), user.id);
  }

  joinFromWeb(actor: Actor, typedName: string): Player {
    if (!actor.game.settings.openTable && !actor.manager) throw closedTable();
    requireNotEnded(actor);
    const name = requiredText('playerName', typedName).normalize('NFC');
    if (playerHandle(name) !== name) {
      const instead = this.nameInstead(actor.game, name);
      throw new UserError(
        `A name can have only letters and digits, with no spaces. Try ${instead ? `"${instead}"` : 'another'}.`,
      );
    }
    return this.seat(actor.game, name, null);
  }

  /** For a name that the web refuses for its spaces or signs, the nearest that is free. */
  nameInstead(game: Game, typedName: string): string | undefined {
    const name = cleanName(typedName).normalize('NFC');
    const handle = playerHandle(name);
    return handle !== name && /[\p{L}\p{N}]/u.test(name) ? this.#freeName(game, handle, '') : undefined;
  }

  /** Gives a seat a new link, as for a lost phone. The old link, and every browser that used it, stops working. */
  renewSeat(actor: Actor, player: Player): Player {
    requireManager(actor, 'give a seat a new link');
    const seatToken = newToken();
    this.changeGame(player.gameId, () => this.store.players.update(player.id, { seatToken }));
    return { ...player, seatToken };
  }

  #freeName(game: Game, wanted: string, gap = ' '): string {
    const letters = [...(cleanName(wanted) || 'Player')];
    for (let number = 1; ; number++) {
      const suffix = number === 1 ? '' : `${gap}${number}`;
      const name = letters.slice(0, LIMITS.playerName - suffix.length).join('') + suffix;
      if (!this.store.players.byName(game.id, name)) return name;
    }
  }

  /** Adds a player. It checks the name and the limit on players, but not who is asking. */
  seat(game: Game, typedName: string, discordId: string | null): Player {
    const { players } = this.store;
    const name = requiredText('playerName', typedName);
    const seated = players.list(game.id);
    const namesake = players.byName(game.id, name);
    if (namesake) {
      const next = discordId
        ? 'Choose another.'
        : 'If that is you, ask the manager for a new link; otherwise choose another.';
      throw new UserError(`The name ${namesake.name} is taken in this game. ${next}`, 'conflict');
    }
    if (seated.length >= LIMITS.players) {
      throw new UserError(
        `This game is full: the limit is ${LIMITS.players} players. Ask the manager to free a seat.`,
        'too-large',
      );
    }
    let colour = 0;
    while (seated.some((player) => player.colour === colour)) colour++;
    const player = { gameId: game.id, name, colour, discordId, seatToken: newToken() };
    return this.changeGame(game.id, () => players.add(player));
  }

  leave(actor: Actor): number {
    return this.#unseat(requirePlayer(actor));
  }

  kick(actor: Actor, player: Player): number {
    requireEditor(actor, 'remove a player');
    return this.#unseat(player);
  }

  /** Their pieces are still on the real board, so they wait for a new owner. Returns how many. */
  #unseat(player: Player): number {
    const { pieces, players } = this.store;
    const owned = pieces.list(player.gameId).filter(({ ownerId }) => ownerId === player.id);
    this.changeGame(player.gameId, () => {
      for (const piece of owned) pieces.save(withOwner(piece, null));
      players.delete(player.id);
    });
    return owned.length;
  }
}
