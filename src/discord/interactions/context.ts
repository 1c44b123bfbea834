import {
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  type MessageComponentInteraction,
  type MessageContextMenuCommandInteraction,
  MessageFlags,
  type ModalMessageModalSubmitInteraction,
  type ModalSubmitInteraction,
  PermissionFlagsBits,
} from 'discord.js';
import { UserError } from '../../game/errors.ts';
import type { Game } from '../../game/types.ts';
import type { DiscordUser } from '../../services/people/access.ts';
import { type Actor, requireEditor } from '../../services/people/actor.ts';
import type { Services } from '../../services/services.ts';
import { fingerprint, sendMessage, unlessRefused } from '../connection/api.ts';
import type { DiscordTable } from '../connection/table.ts';
import { type Address, button, buttons, formId, NO_PINGS, type View } from '../views/components.ts';
import { CONTENT_WEIGHT, fit } from '../views/markdown.ts';
import { drawForm, type Submission } from './control.ts';

export type Answerable =
  | ChatInputCommandInteraction
  | MessageContextMenuCommandInteraction
  | MessageComponentInteraction
  | ModalSubmitInteraction;

export const STALE = 'That button is out of date. Use /game show for the current ones.';

/** Who is asking, and in which game. */
export class Requester<Kind extends Answerable | AutocompleteInteraction = Answerable | AutocompleteInteraction> {
  readonly services: Services;
  /** The channel that they are in. For a thread it is the parent channel, so that commands work there too. */
  readonly channelId: string;
  /** The game that the request is about, once that is known. The channel may go to another game during a wait. */
  #gameId: number | undefined;

  constructor(
    readonly table: DiscordTable,
    readonly interaction: Kind,
  ) {
    this.services = table.services;
    const { channel, channelId } = interaction;
    const parentId = channel?.isThread() ? channel.parentId : table.store.threads.get(channelId ?? '')?.channelId;
    this.channelId = parentId ?? channelId ?? '';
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

  get game(): Game | undefined {
    return this.services.access.inChannel(this.channelId);
  }

  /** Ties the request to the game that a button names, which must then be this channel's. */
  about(gameId: number | undefined): this {
    this.#gameId = gameId;
    return this;
  }

  /** The person as an actor in this channel's game, as things stand now. */
  get actor(): Actor {
    const { game } = this;
    this.#gameId ??= game?.id;
    if (game?.id !== this.#gameId) {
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

  /** Like `actor`, for what only the manager may do, and only until the game ends. */
  editor(doing?: string): Actor {
    const { actor } = this;
    requireEditor(actor, doing);
    return actor;
  }
}

function payload({ content = '', embeds = [], components = [], files = [] }: View) {
  const attachments = files.map(({ name, data }) => ({ name, attachment: data }));
  return { content: fit(content, CONTENT_WEIGHT), embeds, components, files: attachments, allowedMentions: NO_PINGS };
}

/** An interaction that can be answered. Its answers are private. */
export class Context extends Requester<Answerable> {
  /** The message that holds the latest answer. */
  #answerId = '@original';

  get isAcknowledged(): boolean {
    return this.interaction.deferred || this.interaction.replied;
  }

  /** Call before anything slow: Discord waits three seconds for the first answer. */
  async defer(): Promise<void> {
    const { interaction } = this;
    if (this.isAcknowledged) return;
    // A menu keeps its choice, and will not send that choice again, until its message is edited. An empty edit will do.
    if (interaction.isStringSelectMenu()) await interaction.update({});
    else await interaction.deferReply({ flags: MessageFlags.Ephemeral });
  }

  #isOnPrivateMessage(
    interaction: Answerable,
  ): interaction is MessageComponentInteraction | ModalMessageModalSubmitInteraction {
    const onMessage = interaction.isMessageComponent() || (interaction.isModalSubmit() && interaction.isFromMessage());
    return onMessage && interaction.message.flags.has(MessageFlags.Ephemeral) && !this.isAcknowledged;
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
    // On a slow line an upload could outlast the three seconds. A menu is deferred to reset it.
    if (view.files?.length || interaction.isStringSelectMenu()) await this.defer();
    const message = { ...payload(view), flags: MessageFlags.Ephemeral } as const;
    if (interaction.replied) this.#answerId = (await interaction.followUp(message)).id;
    else if (interaction.deferred) await this.revise(view);
    else await interaction.reply(message);
  }

  /** Discord takes a form only as an interaction's first answer, so one that was deferred gets a button that opens it. */
  async openForm(address: Address, typed: Submission['values'] = {}): Promise<View | undefined> {
    const { interaction } = this;
    const [name, ...ids] = address;
    const form = this.table.controls.get(name);
    if (typeof form !== 'object' || interaction.isModalSubmit()) throw new Error(`${name} cannot be opened here`);
    const modal = drawForm(form.open(this, ...ids), typed);
    if (this.isAcknowledged) {
      const components = buttons(button('Open the form', address, 'main'));
      return { content: 'The connection was slow, so the form needs one more tap.', components };
    }
    await interaction.showModal({ ...modal, custom_id: formId(address, interaction.id) });
    // A form must be the first answer, so the edit that resets its menu comes second.
    if (interaction.isStringSelectMenu()) await unlessRefused(interaction.editReply({}));
    return undefined;
  }

  /** Replaces the answer that has been given already. */
  async revise(view: View): Promise<void> {
    await this.interaction.editReply({ ...payload(view), attachments: [], message: this.#answerId });
  }

  /** Tells the game's channel, after the private answer. */
  async announce(content: string): Promise<void> {
    const { interaction, channelId } = this;
    const message = payload({ content });
    if (channelId === interaction.channelId) {
      await interaction.followUp({ ...message, flags: MessageFlags.SuppressNotifications });
    } else {
      // A follow-up would stay in the thread that the interaction came from.
      const nonce = fingerprint(['announcement', interaction.id]);
      await unlessRefused(sendMessage(this.table.client.rest, channelId, { content: message.content }, { nonce }));
    }
  }

  /**
   * Answers by replacing the private message that the button was on, if any, so that private messages do not pile up.
   */
  async show(answer: View | string): Promise<void> {
    const { interaction } = this;
    const view = typeof answer === 'string' ? { content: answer } : answer;
    if (view.files) await this.deferInPlace();
    if (this.#isOnPrivateMessage(interaction)) await interaction.update({ ...payload(view), attachments: [] });
    else await this.reply(view);
  }
}
