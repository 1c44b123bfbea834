import { randomInt } from 'node:crypto';
import {
  type APIInteraction,
  type APIMessage,
  ApplicationCommandType,
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  RESTJSONErrorCodes as Code,
  type CommandInteractionOption,
  Events,
  GatewayDispatchEvents,
  type Interaction,
  InteractionType,
  LimitedCollection,
} from 'discord.js';
import { UserError } from '../../game/errors.ts';
import { nameKey } from '../../game/text.ts';
import { isCode } from '../connection/api.ts';
import { type DiscordTable, servesGuild } from '../connection/table.ts';
import { withNames } from '../incoming/mentions.ts';
import { type Address, button, buttons, MOST_CHOICES, parseCustomId, type View } from '../views/components.ts';
import { errorView, returnedTextView } from '../views/notices.ts';
import type { Action, Given } from './command.ts';
import { type Answerable, Context, Requester, STALE } from './context.ts';
import { type Outcome, readForm, type Submission } from './control.ts';

const NO_SUCH_COMMAND = 'That command no longer exists. See /help for the current ones.';
const KEPT_FORMS = 200;
const KEPT_TARGETS = 20;
/** The name of the button that opens a refused form again. It is released, and has nothing to do with a game's draft. */
export const REOPEN_FORM = 'draft';
const REMEMBERED_INTERACTIONS = 1000;
/**
 * An interaction that is younger than this can surely still be answered. Discord allows three seconds, of which one is
 * kept for the answer to travel, and one for the error in our estimate of the age.
 */
const SURELY_ALIVE_MS = 1000;
/** Refused text is given back only from this length. Anything shorter is quicker to type again than to copy. */
const WORTH_RETURNING = 30;

function optionsOf({ options }: ChatInputCommandInteraction): CommandInteractionOption[] {
  return options.data.flatMap((option) => option.options ?? option);
}

function typedInto(interaction: Answerable): unknown[] {
  if (interaction.isChatInputCommand())
    return optionsOf(interaction).map(({ value, attachment }) => attachment ?? value);
  if (!interaction.isModalSubmit()) return [];
  return interaction.fields.fields.map((field) => 'value' in field && field.value);
}

/** Discord throws away a refused form, so its text goes back with the refusal. */
function returnText(interaction: Answerable): View {
  const text = typedInto(interaction)
    .filter((each) => each && typeof each === 'string')
    .join('\n\n');
  return text.length < WORTH_RETURNING ? {} : returnedTextView(text, 'What you typed');
}

function isTooLate(error: unknown): boolean {
  return isCode(error, Code.UnknownInteraction, Code.InteractionHasAlreadyBeenAcknowledged);
}

/** Sends each interaction to its handler, and is the one error boundary for them all. */
export class Router {
  readonly #refusedForms = new LimitedCollection<number, { address: Address; values: Submission['values'] }>({
    maxSize: KEPT_FORMS,
  });
  readonly #seen = new LimitedCollection<string, true>({ maxSize: REMEMBERED_INTERACTIONS });
  /** The message that each message command was used on, as Discord sent it. The key is the interaction's id. */
  readonly #targets = new LimitedCollection<string, APIMessage | undefined>({ maxSize: KEPT_TARGETS });
  #isReplaying = false;

  constructor(private readonly table: DiscordTable) {
    table.client.ws.on(GatewayDispatchEvents.InteractionCreate, ({ id, type, data }: APIInteraction) => {
      if (type !== InteractionType.ApplicationCommand || data.type !== ApplicationCommandType.Message) return;
      this.#targets.set(id, data.resolved.messages[data.target_id]);
    });
    // Tracks whether Discord is replaying missed events. A shard's status cannot tell, as it may be ready before then.
    table.client.on(Events.ShardReconnecting, () => {
      this.#isReplaying = true;
    });
    for (const event of [GatewayDispatchEvents.Resumed, GatewayDispatchEvents.Ready]) {
      table.client.ws.on(event, () => {
        this.#isReplaying = false;
      });
    }
  }

  async handle(interaction: Interaction): Promise<void> {
    // The gateway may deliver an event twice.
    if (this.#seen.has(interaction.id)) return;
    this.#seen.set(interaction.id, true);
    try {
      await this.#answer(interaction);
    } catch (error) {
      if (!isTooLate(error)) throw error;
      this.table.log.warn('An answer reached Discord too late. The line is slow, or a second copy uses this token.');
    }
  }

  async #answer(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete()) return this.#suggest(interaction);
    if (interaction.isUserContextMenuCommand() || interaction.isPrimaryEntryPointCommand()) return;
    const context = new Context(this.table, interaction);
    try {
      if (!interaction.guildId) throw new UserError("Games are played in a server. Use this in the game's channel.");
      if (!servesGuild(this.table.settings, interaction.guildId)) {
        throw new UserError('The host has not opened Piecemind to this server. They can add its id to DISCORD_GUILDS.');
      }
      const result = await this.#dispatch(context);
      if (result) await context.show(result);
    } catch (error) {
      if (isTooLate(error)) throw error;
      if (!(error instanceof UserError)) this.table.log.error({ err: error }, 'An interaction failed');
      await context.reply(this.#refusal(context, error));
    }
  }

  #action({ commandName, options }: ChatInputCommandInteraction | AutocompleteInteraction): Action | undefined {
    const command = this.table.commands[commandName];
    if (!command || 'runOn' in command) return undefined;
    return 'subcommands' in command ? command.subcommands[options.getSubcommand(false) ?? ''] : command;
  }

  /**
   * Someone who was told that the application did not respond will try again, so their first try must change nothing.
   * An interaction that may have expired is acknowledged before any work is done, and Discord refuses that if it has.
   */
  async #requireAlive(context: Context): Promise<void> {
    if (this.#isReplaying || this.table.clock.ageOf(context.interaction.id) > SURELY_ALIVE_MS) await context.defer();
  }

  #given(context: Context, action: Action, interaction: ChatInputCommandInteraction): Given {
    const users = interaction.options.resolved?.users?.map(({ id, displayName }) => ({ id, username: displayName }));
    const given = optionsOf(interaction).map(({ name, value, attachment }) => {
      // An option that picks something from a list is matched as it was typed, and a mention there picks a player.
      const isProse = typeof value === 'string' && !action.options?.[name]?.suggest;
      return [name, attachment ?? (isProse ? withNames(this.table, context.game?.id, value, users) : value)];
    });
    return Object.fromEntries(given);
  }

  async #dispatch(context: Context): Promise<Awaited<Outcome>> {
    const { interaction } = context;
    if (interaction.isChatInputCommand()) {
      const action = this.#action(interaction);
      if (!action) throw new UserError(NO_SUCH_COMMAND);
      await this.#requireAlive(context);
      return action.run(context, this.#given(context, action, interaction));
    }
    if (interaction.isMessageContextMenuCommand()) {
      const command = this.table.commands[interaction.commandName];
      const message = this.#targets.get(interaction.id);
      if (!command || !('runOn' in command) || !message) throw new UserError(NO_SUCH_COMMAND);
      await this.#requireAlive(context);
      return command.runOn(context, message);
    }
    const pressed = parseCustomId(interaction.customId);
    const refused = pressed[0] === REOPEN_FORM ? this.#refusedForms.get(pressed[1] ?? 0) : undefined;
    const [name, ...ids] = refused?.address ?? pressed;
    if (interaction.isStringSelectMenu()) ids.push(Number(interaction.values[0]));
    const control = this.table.controls.get(name);
    if (!control || !ids.every(Number.isSafeInteger)) throw new UserError(STALE);
    if (typeof control === 'function') {
      await this.#requireAlive(context);
      return control(context, ...ids);
    }
    // Opening a form changes nothing, so a late one does no harm.
    if (!interaction.isModalSubmit()) return context.openForm([name, ...ids], refused?.values);
    await this.#requireAlive(context);
    return control.submit(context, readForm(interaction), ...ids);
  }

  #refusal(context: Context, error: unknown): View {
    const { interaction } = context;
    const view = { ...errorView(error, context.game?.id), ...returnText(interaction) };
    if (!interaction.isModalSubmit()) return view;
    // The id is random, so that a button from before a restart cannot open someone else's form.
    const id = randomInt(2 ** 47);
    this.#refusedForms.set(id, { address: parseCustomId(interaction.customId), values: readForm(interaction).values });
    return {
      ...view,
      components: [...(view.components ?? []), ...buttons(button('Edit and try again', [REOPEN_FORM, id]))],
    };
  }

  async #suggest(interaction: AutocompleteInteraction): Promise<void> {
    const { name, value } = interaction.options.getFocused(true);
    const option = this.#action(interaction)?.options?.[name];
    let names: string[] = [];
    try {
      names = option?.suggest?.(new Requester(this.table, interaction)) ?? [];
    } catch (error) {
      if (!(error instanceof UserError)) this.table.log.error({ err: error }, 'Autocomplete failed');
    }
    const matches = names.filter((each) => nameKey(each).includes(nameKey(value))).slice(0, MOST_CHOICES);
    await interaction.respond(matches.map((each) => ({ name: each, value: each })));
  }
}
