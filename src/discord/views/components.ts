import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type APIComponentInMessageActionRow,
  type APIEmbed,
  type APISelectMenuOption,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import { chunk } from '../../game/lists.ts';
import { clip, oneLine } from '../../game/text.ts';
import type { ControlName } from '../controls/all.ts';
import { isolate, MENDING } from './isolates.ts';

export type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

/** A message, whether it is posted, edited or given as a reply. */
export interface View {
  content?: string;
  embeds?: APIEmbed[];
  components?: Row[];
  files?: { name: string; data: Buffer }[];
}

export const MOST_CHOICES = 25;
export const MOST_EMBEDS = 10;
export const GREY = 0x80848e;
export const NO_PINGS = { parse: [] } as const;

/** A control's name and its arguments. It is all the state a button has, so buttons outlive a restart. */
export type Address = [name: ControlName, ...ids: number[]];

export function customId(address: Address): string {
  return address.join(':');
}

/** Phones remember a form by its id, and would show what it held the first time. So each opening has its own. */
export function formId(address: Address, interactionId: string): string {
  return `${customId(address)}~${interactionId}`;
}

/** The name may be one that no control has. The router checks that. */
export function parseCustomId(id: string): Address {
  const [name = '', ...ids] = id.replace(/~.*/, '').split(':');
  return [name as ControlName, ...ids.map(Number)];
}

const STYLES = {
  plain: ButtonStyle.Secondary,
  main: ButtonStyle.Primary,
  danger: ButtonStyle.Danger,
} as const;

export function button(label: string, address: Address, style: keyof typeof STYLES = 'plain'): APIButtonComponent {
  return { type: ComponentType.Button, style: STYLES[style], label: clip(label, 40), custom_id: customId(address) };
}

/** Lays buttons out five to a row, skipping the gaps that conditions leave. */
export function buttons(...wanted: (APIButtonComponent | false | undefined)[]): Row[] {
  const present = wanted.filter((each) => each !== false && each !== undefined);
  return chunk(present, 5).map((components) => ({ type: ComponentType.ActionRow, components }));
}

export function choice(label: string, value: string | number, description = ''): APISelectMenuOption {
  return {
    label: clip(label, 100),
    value: String(value),
    ...(description && { description: isolate(clip(oneLine(description), 100 - MENDING.length)) }),
  };
}

/** The chosen value becomes the control's last argument. Choices past Discord's limit are left out. */
export function menu(placeholder: string, address: Address, choices: APISelectMenuOption[]): Row[] {
  const options = choices.slice(0, MOST_CHOICES);
  if (options.length === 0) return [];
  const select = { type: ComponentType.StringSelect, custom_id: customId(address), placeholder, options } as const;
  return [{ type: ComponentType.ActionRow, components: [select] }];
}
