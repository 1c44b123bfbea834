// Options that several commands share.

import type { Option } from '../discord/interactions/command.ts';
import type { Requester } from '../discord/interactions/context.ts';
import { LIMITS } from '../game/limits.ts';
import type { Actor } from '../services/people/actor.ts';
import type { Services } from '../services/services.ts';

export function nameOption(description: string, max: number = LIMITS.name): Option {
  return { name: 'name', description, type: 'text', max };
}

/** An option that names one of the things that `list` gives. */
function oneOf(
  name: string,
  description: string,
  list: (services: Services, actor: Actor) => { name: string }[],
): Option {
  const suggest = (requester: Requester): string[] =>
    list(requester.services, requester.actor()).map(({ name }) => name);
  return { name, description, type: 'text', required: true, suggest };
}

export const typeOption = oneOf('type', 'Which piece type', ({ types }, { game }) => types.list(game));
export const playerOption = oneOf('player', 'Which player', ({ players }, { game }) => players.list(game));
export const pieceOption = oneOf('piece', 'Which piece', ({ pieces }, actor) => pieces.handled(actor));
export const ownPieceOption = oneOf('piece', 'Which piece', ({ pieces }, actor) => pieces.mine(actor));
export const waitingPieceOption = oneOf('piece', 'Which piece', ({ games }, { game }) =>
  games.overview(game).pieces.filter(({ ownerId }) => ownerId === null),
);
export const sideOption = {
  ...oneOf('side', 'Which side', ({ sides }, { game }) => sides.list(game)),
  max: LIMITS.name,
};

export function optional(option: Option, description = option.description): Option {
  return { ...option, description, required: false };
}

export const modelOption: Option = {
  name: 'model',
  description: "One of the host's models, or default",
  type: 'text',
  suggest: (requester) => ['default', ...requester.services.games.models],
};

export const rulesOptions: Option[] = [
  { name: 'rules', description: 'The rules, typed', type: 'text', max: LIMITS.rules },
  {
    name: 'rules_file',
    description: 'The rules, as a text, Markdown, PDF, Word, OpenDocument or HTML file, or a photo of a page',
    type: 'file',
  },
];
