import {
  type APIApplicationCommandBasicOption,
  type APIMessage,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type ChatInputCommandInteraction,
  InteractionContextType,
  type RESTPostAPIApplicationCommandsJSONBody,
} from 'discord.js';
import type { Context, Requester } from './context.ts';

export interface Option {
  name: string;
  description: string;
  type: 'text' | 'number' | 'switch' | 'file';
  required?: boolean;
  /** The longest text, or the highest number. */
  max?: number;
  choices?(): { name: string; value: string }[];
  /** Names to offer. People may still type anything, so the handler checks. */
  suggest?(requester: Requester): string[];
}

export interface Action {
  description: string;
  options?: Option[];
  run(context: Context, options: Options): Promise<void>;
}

/** An entry under Apps, on a message's menu. Discord sends the whole message, even without the message-content intent. */
export interface MessageCommand {
  name: string;
  runOn(context: Context, message: APIMessage): Promise<void>;
}

export type Command = { name: string } & (Action | { description: string; subcommands: Record<string, Action> });

/** What was typed. An option that was left out is undefined. */
export class Options {
  constructor(
    private readonly given: ChatInputCommandInteraction['options'],
    /** Turns the mentions in an option's text into names. */
    private readonly named: (text: string, option: string) => string,
  ) {}

  text(name: string): string | undefined {
    const text = this.given.getString(name);
    return text === null ? undefined : this.named(text, name);
  }

  requiredText(name: string): string {
    return this.named(this.given.getString(name, true), name);
  }

  number(name: string): number | undefined {
    return this.given.getInteger(name) ?? undefined;
  }

  switch(name: string): boolean | undefined {
    return this.given.getBoolean(name) ?? undefined;
  }

  file(name: string): { url: string } | undefined {
    return this.given.getAttachment(name) ?? undefined;
  }
}

const LONGEST_OPTION = 6000;

function defineOption(option: Option): APIApplicationCommandBasicOption {
  const { name, description, type, required, max, choices, suggest } = option;
  const base = { name, description, required };
  switch (type) {
    case 'text':
      return {
        ...base,
        type: ApplicationCommandOptionType.String,
        max_length: max && Math.min(max, LONGEST_OPTION),
        ...(suggest ? { autocomplete: true } : { choices: choices?.() }),
      };
    case 'number':
      return { ...base, type: ApplicationCommandOptionType.Integer, min_value: 1, max_value: max };
    case 'switch':
      return { ...base, type: ApplicationCommandOptionType.Boolean };
    case 'file':
      return { ...base, type: ApplicationCommandOptionType.Attachment };
  }
}

export type AnyCommand = Command | MessageCommand;

export function defineCommand(command: AnyCommand): RESTPostAPIApplicationCommandsJSONBody {
  const contexts = [InteractionContextType.Guild];
  if ('runOn' in command) return { type: ApplicationCommandType.Message, name: command.name, contexts };
  const { name, description } = command;
  const options =
    'subcommands' in command
      ? Object.entries(command.subcommands).map(([name, action]) => ({
          type: ApplicationCommandOptionType.Subcommand as const,
          name,
          description: action.description,
          options: action.options?.map(defineOption),
        }))
      : command.options?.map(defineOption);
  return { name, description, options, contexts };
}
