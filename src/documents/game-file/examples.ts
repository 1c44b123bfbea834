import { readFileSync } from 'node:fs';
import { UserError } from '../../game/errors.ts';
import { nameKey } from '../../game/text.ts';
import type { Blueprint } from '../../game/types.ts';
import { readGameFile } from './game-file.ts';

export interface Example {
  id: string;
  summary: string;
  blueprint: Blueprint;
}

const SUMMARIES = {
  'coin-rush': 'ten minutes, with coins and a sheet of paper',
  'stampede-chess': 'a chess set, and every piece moves at once',
  'dinner-party': 'guests with minds of their own, and a cake',
  'sugar-siege': 'two sides take turns to build walls and knock them down',
};

let examples: Example[] | undefined;

export function listExamples(): Example[] {
  examples ??= Object.entries(SUMMARIES).map(([id, summary]) => {
    const { blueprint } = readGameFile(readFileSync(new URL(`../../../examples/${id}.yaml`, import.meta.url)));
    return { id, summary, blueprint };
  });
  return examples;
}

/** By id or by name. */
export function findExample(typed: string): Blueprint {
  const key = nameKey(typed);
  const example = listExamples().find(({ id, blueprint }) => id === key || nameKey(blueprint.name) === key);
  if (!example)
    throw new UserError(`There is no such example. Choose from: ${Object.keys(SUMMARIES).join(', ')}.`, 'missing');
  return example.blueprint;
}
