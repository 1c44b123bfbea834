import { randomInt } from 'node:crypto';
import {
  ApplicationCommandOptionType,
  type AutocompleteInteraction,
  type ChatInputCommandInteraction,
  RESTJSONErrorCodes as Code,
  type Interaction,
  LimitedCollection,
} from 'discord.js';
import { UserError } from '../game/errors.ts';
import { nameKey } from '../game/text.ts';
import { isCode } from './api.ts';
import { type Action, type Command, Options } from './command.ts';
import { type Address, button, buttons, MOST_CHOICES, parseCustomId, type View } from './components.ts';
import { type Answerable, Asker, Context, STALE } from './context.ts';
import { type Control, type Filled, type Form, openForm, readForm } from './control.ts';
import { servesGuild, type Table } from './table.ts';
import { errorView, keepsake } from './views/notices.ts';

const KEPT_DRAFTS = 200;
/** Anything shorter is quicker to type again than to copy. */
const WORTH_RETURNING = 30;

function typedInto(interaction: Answerable): string[] {
  if (interaction.isModalSubmit()) {
    return [...interaction.fields.fields.values()].flatMap((field) => ('value' in field ? String(field.value) : []));
  }
  if (!interaction.isChatInputCommand()) return [];
  return interaction.options.data
    .flatMap((option) => option.options ?? option)
    .filter(({ type }) => type === ApplicationCommandOptionType.String)
    .map(({ value }) => String(value));
}

/** Discord throws away a refused form, so its text goes back with the refusal. */
function returnText(interaction: Answerable): View {
  const text = typedInto(interaction).filter(Boolean).join('\n\n');
  return text.length < WORTH_RETURNING ? {} : keepsake(text, 'What you typed');
}

/** Sends each interaction to its handler, and is the one error boundary for them all. */
export class Router {
  readonly #drafts = new LimitedCollection<number, { address: Address; values: Filled['values'] }>({
    maxSize: KEPT_DRAFTS,
  });

  constructor(
    private readonly table: Table,
    private readonly commands: Command[],
    private readonly controls: (Control | Form)[],
  ) {}

  async handle(interaction: Interaction): Promise<void> {
    if (interaction.isAutocomplete()) return this.#suggest(interaction);
    if (!(interaction.isChatInputCommand() || interaction.isMessageComponent() || interaction.isModalSubmit())) return;
    const context = new Context(this.table, interaction);
    try {
      if (!interaction.guildId) throw new UserError("Games are played in a server. Use this in the game's channel.");
      if (!servesGuild(this.table, interaction.guildId)) {
        throw new UserError('The host has not opened Piecemind to this server. They can add its id to DISCORD_GUILDS.');
      }
      await this.#dispatch(context);
    } catch (error) {
      if (isCode(error, Code.UnknownInteraction, Code.InteractionHasAlreadyBeenAcknowledged)) {
        this.table.log.warn('An answer reached Discord too late. The line is slow, or a second copy uses this token.');
        return;
      }
      if (!(error instanceof UserError)) this.table.log.error({ err: error }, 'An interaction failed');
      await context.reply(this.#refusal(context, error));
    }
  }

  #action({ commandName, options }: ChatInputCommandInteraction | AutocompleteInteraction): Action | undefined {
    const command = this.commands.find(({ name }) => name === commandName);
    return command && 'subcommands' in command ? command.subcommands[options.getSubcommand(false) ?? ''] : command;
  }

  async #dispatch(context: Context): Promise<void> {
    const { interaction } = context;
    if (interaction.isChatInputCommand()) {
      const action = this.#action(interaction);
      if (!action) throw new UserError('That command no longer exists. See /help for the current ones.');
      return action.run(context, new Options(interaction.options));
    }
    const pressed = parseCustomId(interaction.customId);
    const draft = pressed[0] === 'draft' ? this.#drafts.get(pressed[1] ?? 0) : undefined;
    const [name, ...ids] = draft?.address ?? pressed;
    if (interaction.isStringSelectMenu()) ids.push(Number(interaction.values[0]));
    const control = this.controls.find((each) => each.name === name);
    if (!control || !ids.every(Number.isSafeInteger)) throw new UserError(STALE);
    if ('run' in control) return control.run(context, ...ids);
    if (interaction.isModalSubmit()) return control.submit(context, readForm(interaction), ...ids);
    return openForm(context, control, ids, draft?.values);
  }

  #refusal(context: Context, error: unknown): View {
    const { interaction } = context;
    const view = { ...errorView(error, context.game?.id), ...returnText(interaction) };
    if (!interaction.isModalSubmit()) return view;
    // Random, so that a button from before a restart cannot open someone else's draft.
    const id = randomInt(2 ** 47);
    this.#drafts.set(id, { address: parseCustomId(interaction.customId), values: readForm(interaction).values });
    return {
      ...view,
      components: [...(view.components ?? []), ...buttons(button('Edit and try again', ['draft', id]))],
    };
  }

  async #suggest(interaction: AutocompleteInteraction): Promise<void> {
    const { name, value } = interaction.options.getFocused(true);
    const option = this.#action(interaction)?.options?.find((each) => each.name === name);
    let names: string[] = [];
    try {
      names = option?.suggest?.(new Asker(this.table, interaction)) ?? [];
    } catch (error) {
      if (!(error instanceof UserError)) this.table.log.error({ err: error }, 'Autocomplete failed');
    }
    const matches = names.filter((each) => nameKey(each).includes(nameKey(value))).slice(0, MOST_CHOICES);
    await interaction.respond(matches.map((each) => ({ name: each, value: each })));
  }
}
