// A draft: the piece types, sides and questions that a model proposes from the rules, and the manager's changes to them.
import { checkColour } from '../colours.ts';
import { UserError } from '../errors.ts';
import { LIMITS } from '../limits.ts';
import { nameKey, optionalText, requiredText } from '../text.ts';

export const MOST_QUESTIONS = 5;
export const MOST_DRAFT_SIDES = 8;

export interface DraftType {
  name: string;
  description: string;
  dropped: boolean;
}

export interface DraftSide {
  name: string;
  colour: string;
  looks: string;
  /** How many it has of each type, in the order of the types. Null where the model could not tell. */
  counts: (number | null)[];
}

export interface Question {
  question: string;
  /** The words of the rules that it is about. It is empty if the rules are silent. */
  quote: string;
  suggestion: string;
  takesSuggestion: boolean;
  /** The manager's own answer, which beats the suggestion. With neither, the question is skipped. */
  answer: string;
}

/** Nothing is ever added to or removed from a draft's lists, so a place in one identifies its entry. */
export interface Draft {
  name: string;
  takeTurns: boolean;
  types: DraftType[];
  sides: DraftSide[];
  questions: Question[];
}

type ByPlace<T> = Record<number, Partial<T> | undefined>;

/** What is left out, or undefined, stays as it is. */
export interface DraftChanges {
  name?: string;
  takeTurns?: boolean;
  types?: ByPlace<DraftType>;
  sides?: ByPlace<Omit<DraftSide, 'counts'> & { counts: Record<number, number | null | undefined> }>;
  questions?: ByPlace<Pick<Question, 'takesSuggestion' | 'answer'>>;
}

export function answerOf({ answer, takesSuggestion, suggestion }: Question): string {
  return answer || (takesSuggestion ? suggestion : '');
}

/** The first name that an earlier entry has too. */
export function repeatedName(things: { name: string }[]): string | undefined {
  const keys = things.map(({ name }) => nameKey(name));
  return things.find(({ name }, at) => keys.indexOf(nameKey(name)) < at)?.name;
}

function checkCount(count: number | null): number | null {
  if (count === null || (Number.isInteger(count) && count >= 0 && count <= LIMITS.pieces)) return count;
  throw new UserError(`How many? Give a whole number from 0 to ${LIMITS.pieces}.`);
}

/** Makes all of the changes, or refuses them all. */
export function changeDraft(draft: Draft, changes: DraftChanges): Draft {
  const types = draft.types.map((type, at) => {
    const { name = type.name, description = type.description, dropped = type.dropped } = changes.types?.[at] ?? {};
    return { name: requiredText('typeName', name), description: requiredText('description', description), dropped };
  });
  const sides = draft.sides.map((side, at) => {
    const { name = side.name, colour = side.colour, looks = side.looks, counts = {} } = changes.sides?.[at] ?? {};
    return {
      name: requiredText('sideName', name),
      colour: checkColour(colour),
      looks: optionalText('looks', looks),
      counts: side.counts.map((count, type) => checkCount(counts[type] === undefined ? count : counts[type])),
    };
  });
  const questions = draft.questions.map((question, at) => {
    const { answer = question.answer, takesSuggestion = question.takesSuggestion } = changes.questions?.[at] ?? {};
    return { ...question, takesSuggestion, answer: optionalText('answer', answer) };
  });
  const repeated = repeatedName(types.filter(({ dropped }) => !dropped)) ?? repeatedName(sides);
  if (repeated) throw new UserError(`The draft would have the name ${repeated} twice. Choose another.`);
  const name = optionalText('gameName', changes.name ?? draft.name);
  return { name, takeTurns: changes.takeTurns ?? draft.takeTurns, types, sides, questions };
}
