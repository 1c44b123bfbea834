import { expect, test } from 'vitest';
import { POND_DRAFT, POND_RULES } from '../../../test/support/drafts.ts';
import { additionsOf, cautionsOf, decidesTurns, describeAdditions } from './additions.ts';
import { changeDraft } from './draft.ts';
import { readDraft } from './reply.ts';

const BLANK = { name: 'Pond', rules: POND_RULES, settings: {}, pieceTypes: [], pieces: [] };
const { draft }: any = readDraft(JSON.stringify(POND_DRAFT), BLANK);
const BEGUN = {
  ...BLANK,
  pieceTypes: [{ name: 'Frog', description: 'My own words.', model: null }],
  sides: [{ name: 'GREEN', looks: 'felt', pieces: [{ type: 'Frog', count: 5 }] }],
};
const typesOf = ({ pieces }) => pieces.map(({ type }) => type).join();

test('a dropped type, and a count of 0 or an open one, make no pieces', () => {
  const changes = { types: { 3: { dropped: true } }, sides: { 1: { counts: { 0: 0, 1: null } } } };
  const additions = additionsOf(changeDraft(draft, changes), BLANK);
  expect(additions.sides.map(typesOf)).toEqual(['frog,newt,heron', 'heron']);
  expect(describeAdditions(additions)).toBe('3 piece types and 7 pieces on 2 sides');
});

test('what the game has already is neither added again nor changed', () => {
  const { pieceTypes, sides } = additionsOf(draft, BEGUN);
  expect(pieceTypes.map(({ name }) => name)).toEqual(['newt', 'heron', 'snail']);
  expect(sides.map(typesOf)).toEqual(['newt,heron,snail', 'frog,newt,heron,snail']);
  expect(sides[0]).toEqual({ name: 'GREEN', looks: 'felt', pieces: expect.anything() });
  expect([BLANK, BEGUN, { ...BLANK, settings: { takeTurns: true } }].map(decidesTurns)).toEqual([true, false, false]);
});

test("only an answered question makes a house rule, and the manager's answer beats the suggestion", () => {
  const houseRules = (question) => additionsOf(changeDraft(draft, { questions: { 1: question } }), BLANK).houseRules;
  expect([{}, { takesSuggestion: true }, { takesSuggestion: true, answer: 'No.\nNever.' }].map(houseRules)).toEqual([
    [],
    ['Can a heron move? A heron steps one pad.'],
    ['Can a heron move? No. Never.'],
  ]);
});

test.each([
  [{}, []],
  [{ 0: { counts: { 1: null } } }, [/could not tell how many there are of: newt\./]],
  [{ 1: { counts: [0, 0, 0, 0] } }, [/no pieces is not made: Orange\./]],
  [{ 1: { looks: '' } }, [/cannot be told apart: Orange\./]],
  [{ 0: { counts: { 0: 89 } } }, []],
  [{ 0: { counts: { 0: 90 } } }, [/makes 101 pieces/]],
])('the cautions for the sides %j', (sides, cautions) => {
  expect(cautionsOf(changeDraft(draft, { sides }), BLANK)).toEqual(cautions.map((each) => expect.stringMatching(each)));
});
