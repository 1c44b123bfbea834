import { expect, test } from 'vitest';
import { POND_DRAFT, POND_RULES } from '../../../test/support/drafts.ts';
import { readDraft } from './reply.ts';

const GAME = { rules: POND_RULES, pieceTypes: [] };
const read = (changes = {}, game: any = GAME): any => readDraft(JSON.stringify({ ...POND_DRAFT, ...changes }), game);
const sideOf = (...pieces) => ({ sides: [{ name: 'Green', pieces }] });

test('a draft is found in a code fence, among words that have braces', () => {
  const text = `Here it is {as asked}:\n\`\`\`json\n${JSON.stringify(POND_DRAFT)}\n\`\`\`\nEnjoy.`;
  expect(readDraft(text, GAME)).toEqual(read());
  expect(read().draft).toMatchObject({ name: 'Pond Patrol', takeTurns: true, types: { length: 4 } });
});

test('counts follow the order of the types: repeats add up, an open count stays open, and a type that is left out is 0', () => {
  const pieces = [
    { type: 'Heron', count: '2' },
    { type: 'frog', count: 1 },
    { type: 'frog', count: 3 },
    { type: 'newt', count: null },
  ];
  expect(read(sideOf(...pieces)).draft.sides[0].counts).toEqual([4, null, 2, 0]);
});

test('a side may use a type that only the game has', () => {
  const game = { ...GAME, pieceTypes: [{ name: 'Pike', description: 'Hungry.', model: null }] };
  const { types, sides } = read(sideOf({ type: 'pike', count: 1 }), game).draft;
  expect([types.at(-1).name, sides[0].counts]).toEqual(['Pike', [0, 0, 0, 0, 1]]);
});

test('a colour is kept in either spelling, and only if it is one', () => {
  const sides = [
    { name: 'A', color: 'teal', pieces: [] },
    { name: 'B', colour: 'pondish', pieces: [] },
  ];
  expect(read({ sides }).draft.sides.map(({ colour }) => colour)).toEqual(['teal', '']);
});

test('five questions are kept, unanswered, and a quotation only if the rules have it', () => {
  const quotes = ['a frog hops … TWO pads', 'A frog flies.', '', '', '', ''];
  const { questions } = read({ questions: quotes.map((quote) => ({ question: 'Why?', quote })) }).draft;
  expect(questions.map(({ quote }) => quote)).toEqual([quotes[0], '', '', '', '']);
  expect(questions[0]).toMatchObject({ takesSuggestion: false, answer: '' });
});

test.each([
  [sideOf({ type: 'pike', count: 1 }), '"pike", which is not in piece_types'],
  [sideOf({ type: 'frog', count: -1 }), 'sides.0.pieces.0.count: Write 0 or more.'],
  [{ piece_types: [...POND_DRAFT.piece_types, { name: 'FROG', description: 'Again.' }] }, '"FROG" is used twice'],
  [{ piece_types: [{ name: 'frog', description: ' ' }] }, 'piece_types.0.description: It is empty.'],
])('the model is told of each mistake: %j', (changes, mistake) => {
  expect(read(changes).mistakes).toEqual([expect.stringContaining(mistake)]);
});

test('a draft may reach the limit of pieces, and not pass it', () => {
  expect(read(sideOf({ type: 'frog', count: 100 })).draft).toBeDefined();
  expect(read(sideOf({ type: 'frog', count: 101 })).tooLarge).toBe('The draft has 101 pieces, and the limit is 100.');
});
