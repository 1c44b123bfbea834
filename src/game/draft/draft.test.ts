import { expect, test } from 'vitest';
import { POND_DRAFT, POND_RULES } from '../../../test/support/drafts.ts';
import { changeDraft } from './draft.ts';
import { readDraft } from './reply.ts';

const { draft }: any = readDraft(JSON.stringify(POND_DRAFT), { rules: POND_RULES, pieceTypes: [] });

test('a change touches only what it names', () => {
  const changed = changeDraft(draft, { takeTurns: false, sides: { 1: { counts: { 0: 0, 2: null } } } });
  const sides = [draft.sides[0], { ...draft.sides[1], counts: [0, 2, null, 1] }];
  expect(changed).toEqual({ ...draft, takeTurns: false, sides });
  expect(changeDraft(changed, {})).toEqual(changed);
});

test.each([
  [{ types: { 1: { name: 'Frog' } } }, 'the name Frog twice'],
  [{ sides: { 1: { name: 'green' } } }, 'the name green twice'],
  [{ types: { 0: { description: ' ' } } }, 'is empty'],
  [{ sides: { 0: { colour: 'pondish' } } }, 'is not a colour'],
  [{ sides: { 0: { counts: { 0: -1 } } } }, 'from 0 to 100'],
  [{ sides: { 0: { counts: { 0: 1.5 } } } }, 'from 0 to 100'],
  [{ sides: { 0: { counts: { 0: 101 } } } }, 'from 0 to 100'],
])('%j is refused', (changes, message) => {
  expect(() => changeDraft(draft, changes)).toThrow(message);
});

test("a dropped type's name is free for another", () => {
  expect(changeDraft(draft, { types: { 0: { dropped: true }, 1: { name: 'frog' } } }).types[1].name).toBe('frog');
});
