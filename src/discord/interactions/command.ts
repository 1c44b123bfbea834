import {
  type APIApplicationCommandBasicOption,
  type APIMessage,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  InteractionContextType,
  type RESTPostAPIApplicationCommandsJSONBody,
} from 'discord.js';
import type { Context, Requester } from './context.ts';
import type { Outcome } from './control.ts';

/** What a handler is given for each type of option. */
interface Values {
  text: string;
  number: number;
  switch: boolean;
  file: { url: string };
}

export interface Option<Type extends keyof Values = keyof Values> {
  description: string;
  type: Type;
  required?: boolean;
  /** The longest text, or the highest number. */
  max?: number;
  choices?(): { name: string; value: string }[];
  /** Names to offer. People may still type anything, so the handler checks. */
  suggest?(requester: Requester): string[];
}

type Options = Record<string, Option>;

/** What was typed, under the options' names. An option that was left out is undefined. */
export type Given<Wanted extends Options = Options> = {
  [Name in keyof Wanted]: Values[Wanted[Name]['type']] | (Wanted[Name] extends { required: true } ? never : undefined);
};

export interface Action<Wanted extends Options = Options> {
  description: string;
  options?: Wanted;
  run(context: Context, given: Given<Wanted>): Outcome;
}

/** Lets the compiler work out from an action's options what its handler is given. */
export function action<const Wanted extends Options>(defined: Action<Wanted>): Action {
  return defined as Action;
}

/** An entry under Apps, on a message's menu. Discord sends the whole message, even without the message-content intent. */
export interface MessageCommand {
  runOn(context: Context, message: APIMessage): Outcome;
}

export type Command = Action | { description: string; subcommands: Record<string, Action> } | MessageCommand;

const LONGEST_OPTION = 6000;

function defineOption([name, option]: [string, Option]): APIApplicationCommandBasicOption {
  const { description, type, required, max, choices, suggest } = option;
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

export function defineCommand([name, command]: [string, Command]): RESTPostAPIApplicationCommandsJSONBody {
  const contexts = [InteractionContextType.Guild];
  if ('runOn' in command) return { type: ApplicationCommandType.Message, name, contexts };
  const options =
    'subcommands' in command
      ? Object.entries(command.subcommands).map(([name, { description, options }]) => ({
          type: ApplicationCommandOptionType.Subcommand as const,
          name,
          description,
          options: options && Object.entries(options).map(defineOption),
        }))
      : command.options && Object.entries(command.options).map(defineOption);
  return { name, description: command.description, options, contexts };
}
