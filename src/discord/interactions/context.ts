import {
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  type MessageComponentInteraction,
  MessageFlags,
  type ModalMessageModalSubmitInteraction,
  type ModalSubmitInteraction,
  PermissionFlagsBits,
} from 'discord.js';
import { UserError } from '../../game/errors.ts';
import type { Game } from '../../game/types.ts';
import type { DiscordUser } from '../../services/access.ts';
import type { Actor } from '../../services/actor.ts';
import type { Services } from '../../services/services.ts';
import type { DiscordTable } from '../connection/table.ts';
import { NO_PINGS, type View } from '../views/components.ts';
import { CONTENT_WEIGHT, fit } from '../views/markdown.ts';

export type Answerable = ChatInputCommandInteraction | MessageComponentInteraction | ModalSubmitInteraction;

export const STALE = 'That button is out of date. Use /game show for the current ones.';

/** Who is asking, and in which game. */
export class Requester<Kind extends Answerable | AutocompleteInteraction = Answerable | AutocompleteInteraction> {
  readonly services: Services;

  constructor(
    readonly table: DiscordTable,
    readonly interaction: Kind,
  ) {
    this.services = table.services;
  }

  get user(): DiscordUser {
    const { user, member, guildId, memberPermissions } = this.interaction;
    const nickname = member && ('nickname' in member ? member.nickname : member.nick);
    return {
      id: user.id,
      name: nickname ?? user.displayName,
      guildId: guildId ?? '',
      managesServer: memberPermissions?.has(PermissionFlagsBits.ManageGuild) ?? false,
    };
  }

  /** The game of this channel. In a thread it is the game of the parent channel, so that commands work there too. */
  get game(): Game | undefined {
    const { channel, channelId } = this.interaction;
    const parentId = channel?.isThread() ? channel.parentId : this.table.store.threads.get(channelId ?? '')?.channelId;
    return this.services.access.inChannel(parentId ?? channelId ?? '');
  }

  /** The person as an actor in this channel's game. A button passes its own `gameId`, which must be that game's. */
  actor(gameId?: number): Actor {
    const { game } = this;
    if (gameId !== undefined && game?.id !== gameId) {
      throw new UserError('That button belongs to a game that is no longer played in this channel.', 'missing');
    }
    if (!game) {
      throw new UserError(
        "There is no game in this channel. Go to the game's channel, or start one with /newgame.",
        'missing',
      );
    }
    return this.services.access.discordActor(game, this.user);
  }
}

function payload({ content = '', embeds = [], components = [], files = [] }: View) {
  const attachments = files.map(({ name, data }) => ({ name, attachment: data }));
  return { content: fit(content, CONTENT_WEIGHT), embeds, components, files: attachments, allowedMentions: NO_PINGS };
}

/** An interaction that can be answered. Its answers are private. */
export class Context extends Requester<Answerable> {
  /** Call before anything slow: Discord waits three seconds for the first answer. */
  async defer(): Promise<void> {
    const { interaction } = this;
    if (!interaction.deferred) await interaction.deferReply({ flags: MessageFlags.Ephemeral });
  }

  #isOnPrivateMessage(
    interaction: Answerable,
  ): interaction is MessageComponentInteraction | ModalMessageModalSubmitInteraction {
    const onMessage = interaction.isMessageComponent() || (interaction.isModalSubmit() && interaction.isFromMessage());
    return onMessage && interaction.message.flags.has(MessageFlags.Ephemeral) && !interaction.deferred;
  }

  /** Like `defer`, but the reply then takes the place of the private message that the button was on, if there is one. */
  async deferInPlace(): Promise<void> {
    const { interaction } = this;
    if (this.#isOnPrivateMessage(interaction)) await interaction.deferUpdate();
    else await this.defer();
  }

  /** Answers with a new private message. */
  async reply(answer: View | string): Promise<void> {
    const { interaction } = this;
    const view = typeof answer === 'string' ? { content: answer } : answer;
    // On a slow line an upload could outlast the three seconds.
    if (view.files?.length && !interaction.replied) await this.defer();
    if (interaction.replied) await interaction.followUp({ ...payload(view), flags: MessageFlags.Ephemeral });
    else if (interaction.deferred) await interaction.editReply({ ...payload(view), attachments: [] });
    else await interaction.reply({ ...payload(view), flags: MessageFlags.Ephemeral });
  }

  /** Replaces the answer that has been given already. */
  async revise(view: View): Promise<void> {
    await this.interaction.editReply({ ...payload(view), attachments: [] });
  }

  /** Tells the whole channel, after the private answer. */
  async announce(content: string): Promise<void> {
    await this.interaction.followUp({ ...payload({ content }), flags: MessageFlags.SuppressNotifications });
  }

  /**
   * Answers by replacing the private message that the button was on, if any, so that private messages do not pile up.
   */
  async show(answer: View | string): Promise<void> {
    const { interaction } = this;
    const view = typeof answer === 'string' ? { content: answer } : answer;
    if (this.#isOnPrivateMessage(interaction) && !view.files) {
      await interaction.update({ ...payload(view), attachments: [] });
    } else {
      await this.reply(view);
    }
  }
}
