// Options that several commands share.

import type { Option } from '../discord/interactions/command.ts';
import { LIMITS } from '../game/limits.ts';
import type { Actor } from '../services/people/actor.ts';
import type { Services } from '../services/services.ts';

export function textOption(description: string, max?: number): Option<'text'> {
  return { description, type: 'text', max };
}

export function nameOption(description: string): Option<'text'> {
  return textOption(description, LIMITS.name);
}

export function required<Any extends Option>(option: Any): Any & { required: true } {
  return { ...option, required: true };
}

/** An option that names one of the things that `list` gives. */
function oneOf(description: string, list: (services: Services, actor: Actor) => { name: string }[]): Option<'text'> {
  return { description, type: 'text', suggest: ({ services, actor }) => list(services, actor).map(({ name }) => name) };
}

export const typeOption = required(oneOf('Which piece type', ({ types }, { game }) => types.list(game)));
export const playerOption = required(oneOf('Which player', ({ players }, { game }) => players.list(game)));
export const pieceOption = required(oneOf('Which piece', ({ pieces }, actor) => pieces.handled(actor)));
export const ownPieceOption = oneOf('Which piece', ({ pieces }, actor) => pieces.mine(actor));
export const waitingPieceOption = oneOf('Which piece', ({ games }, { game }) =>
  games.overview(game).pieces.filter(({ ownerId }) => ownerId === null),
);

export function sideOption(description = 'Which side'): Option<'text'> {
  return { ...oneOf(description, ({ sides }, { game }) => sides.list(game)), max: LIMITS.name };
}

export const modelOption: Option<'text'> = {
  description: "One of the host's models, or default",
  type: 'text',
  suggest: ({ services }) => ['default', ...services.games.models],
};

export const rulesOptions = {
  rules: textOption('The rules, typed', LIMITS.rules),
  rules_file: {
    description: 'The rules, as a text, Markdown, PDF, Word, OpenDocument or HTML file, or a photo of a page',
    type: 'file',
  },
} as const;
