import { joinedView, webLinks } from '../discord/controls/game.ts';
import type { Command } from '../discord/interactions/command.ts';
import { bold } from '../discord/views/markdown.ts';
import { LIMITS } from '../game/limits.ts';
import { nameOption } from './options.ts';

export const join: Command = {
  name: 'join',
  description: "Join this channel's game, or the one with a code",
  options: [
    { name: 'code', description: "The game's five letters", type: 'text' },
    nameOption('Your name in the game', LIMITS.playerName),
  ],
  async run(context, options) {
    const { access, games, players } = context.services;
    const code = options.text('code');
    const actor = code ? access.discordActor(access.byCode(code), context.user) : context.actor();
    const { game } = actor;
    const player = players.joinFromDiscord(actor, context.user, options.text('name'));
    if (game.id === context.game?.id) return context.reply(joinedView(games.overview(game), player, actor));
    const channel = context.table.store.channels.ofGame(game.id);
    const isNear = channel?.guildId === context.user.guildId;
    const where = isNear
      ? `It is played in <#${channel.channelId}>.`
      : `Play it on the web.\n${webLinks(context, { ...actor, player })}`;
    await context.reply(`You are in ${bold(game.name)} as ${bold(player.name)}. ${where}`);
  },
};
