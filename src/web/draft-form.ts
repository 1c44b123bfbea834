// The names of the draft form's fields, and what a sent form changes.
import type { Draft, DraftChanges } from '../game/draft/draft.ts';
import { parseCount } from '../game/pieces.ts';
import type { Submitted } from './submit.ts';

/** As in "side-0-colour". */
export function draftField(list: 'type' | 'side' | 'question', at: number, field: string): string {
  return `${list}-${at}-${field}`;
}

function readCount(typed: string | undefined): number | null | undefined {
  if (typed === undefined) return undefined;
  return typed.trim() ? parseCount(typed.trim()) : null;
}

/** The page sends only the text that was changed, but every box that is ticked. */
export function readDraftForm({ types, sides, questions }: Draft, values: Submitted['values']): DraftChanges {
  const sent = (...field: Parameters<typeof draftField>): string | undefined => values[draftField(...field)];
  return {
    name: values.name,
    takeTurns: values.take_turns === 'on',
    types: types.map((_, at) => ({
      name: sent('type', at, 'name'),
      description: sent('type', at, 'description'),
      dropped: sent('type', at, 'kept') !== 'on',
    })),
    sides: sides.map((_, at) => ({
      name: sent('side', at, 'name'),
      colour: sent('side', at, 'colour'),
      looks: sent('side', at, 'looks'),
      counts: types.map((_, type) => readCount(sent('side', at, `count-${type}`))),
    })),
    questions: questions.map((_, at) => ({
      takesSuggestion: sent('question', at, 'suggestion') === 'on',
      answer: sent('question', at, 'answer'),
    })),
  };
}
