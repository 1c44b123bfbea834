import { joinedView, webLinks } from '../discord/controls/game.ts';
import { action } from '../discord/interactions/command.ts';
import { bold } from '../discord/views/markdown.ts';
import { LIMITS } from '../game/limits.ts';
import { textOption } from './options.ts';

export const join = action({
  description: "Join this channel's game, or the one with a code",
  options: {
    code: textOption("The game's five letters"),
    name: textOption('Your name in the game', LIMITS.playerName),
  },
  run(context, { code, name }) {
    const { access, games, players } = context.services;
    const actor = code ? access.discordActor(access.byCode(code), context.user) : context.actor;
    const { game } = actor;
    const player = players.joinFromDiscord(actor, context.user, name);
    if (game.id === context.game?.id) return joinedView(games.overview(game), player, actor);
    const channel = context.table.store.channels.ofGame(game.id);
    const isNear = channel?.guildId === context.user.guildId;
    const where = isNear
      ? `It is played in <#${channel.channelId}>.`
      : `Play it on the web.\n${webLinks(context, { ...actor, player })}`;
    return `You are in ${bold(game.name)} as ${bold(player.name)}. ${where}`;
  },
});
