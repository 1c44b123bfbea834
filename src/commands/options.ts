// Options that several commands share.

import type { Option } from '../discord/interactions/command.ts';
import { LIMITS } from '../game/limits.ts';

const names = (things: { name: string }[]): string[] => things.map(({ name }) => name);

export function nameOption(description: string, max: number = LIMITS.name): Option {
  return { name: 'name', description, type: 'text', max };
}

export const typeOption: Option = {
  name: 'type',
  description: 'Which piece type',
  type: 'text',
  required: true,
  suggest: (requester) => names(requester.services.types.list(requester.actor().game)),
};

export const pieceOption: Option = {
  name: 'piece',
  description: 'Which piece',
  type: 'text',
  required: true,
  suggest: (requester) => names(requester.services.pieces.handled(requester.actor())),
};

export const playerOption: Option = {
  name: 'player',
  description: 'Which player',
  type: 'text',
  required: true,
  suggest: (requester) => names(requester.services.players.list(requester.actor().game)),
};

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

export function sideOption(description: string): Option {
  return {
    name: 'side',
    description,
    type: 'text',
    max: LIMITS.name,
    suggest: (requester) => names(requester.services.sides.list(requester.actor().game)),
  };
}
