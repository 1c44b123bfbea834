import { expect, test } from 'vitest';
import { madeMove, TURN } from '../../../test/support/moves.ts';
import { Findings } from './findings.ts';

const ant = (more: any = {}) => madeMove({ ...more, piece: { typeId: 1, typeName: 'ant', ...more.piece } });

/** Each turn is its moves, and each move cost one call. */
function findingsOf(turns: any[][], status = 'done'): Findings {
  const findings = new Findings(new Map([[1, 'worker ant']]));
  for (const [at, moves] of turns.entries())
    findings.add({ ...TURN, number: at + 1, status }, moves, (): any => ({ calls: 1 }));
  return findings;
}

test.each([
  ['a move', { answer: { tookMs: 7 } }, { answers: 1, failed: 0, medianMs: 7 }],
  ['a reply with no move', { answer: { state: 'no-move' } }, { answers: 1, failed: 1, medianMs: null }],
  ['a fault', { answer: { state: 'failed' } }, { answers: 1, failed: 1 }],
  ['a lost piece', { answer: { state: 'lost' } }, { answers: 1, lost: 1, failed: 0 }],
  ['a piece that has left', { answer: { state: 'off' } }, { answers: 1, off: 1, failed: 0 }],
  ['a rethought move', { replaced: { how: 'rethink' } }, { answers: 1, rethought: 1 }],
  ['a correction', { ruling: { text: 'It stayed.' } }, { overruled: 1 }],
  ['a capture', { ruling: { text: 'Captured' } }, { overruled: 0 }],
  ['a cancelled call', { answer: { state: 'cancelled' } }, { answers: 0 }],
  ['a piece that is thinking', { answer: null }, { answers: 0 }],
  ['an answer that a second look replaced', { replaced: { how: 'second-look' } }, { answers: 0 }],
])("%s is counted under its type's latest name", (_, move, figures) => {
  expect(findingsOf([[ant(move)]]).types).toMatchObject([{ name: 'worker ant', spending: { calls: 1 }, ...figures }]);
});

test('an undone turn counts only towards cost', () => {
  const { types, pieces, objections } = findingsOf([[ant({ ruling: { text: 'No.' } })], [ant()]], 'undone');
  expect([types, pieces, objections]).toMatchObject([[{ answers: 0, spending: { calls: 2 } }], [], []]);
});

test('the most troubled type comes first', () => {
  const bee = ant({ piece: { typeId: 2, typeName: 'bee' }, answer: { state: 'lost' } });
  expect(findingsOf([[ant({ answer: { state: 'off' } }), bee]]).types).toMatchObject([{ name: 'bee' }, { id: 1 }]);
});

test('a rethink is one objection, however often it was retried', () => {
  const rethinks = [{ by: 'Ben', reason: 'Ants cannot swim.', rejected: 'Swim' }];
  expect(findingsOf([[ant({ rethinks }), ant({ rethinks })]]).objections).toEqual([
    {
      turn: 1,
      piece: 'scout',
      type: 'worker ant',
      kind: 'rethink',
      move: 'Swim',
      by: 'Ben',
      reason: 'Ants cannot swim.',
    },
  ]);
});

test('a piece was captured in the turn in which it was first missed, unless it came back', () => {
  const capturedIn = (...states: string[]) =>
    findingsOf(states.map((state) => [ant({ answer: { state } })])).pieces[0].capturedIn;
  expect(capturedIn('moved', 'off', 'off')).toBe(2);
  expect(capturedIn('off', 'moved')).toBeNull();
  expect(capturedIn('off', 'moved', 'off', 'off')).toBe(3);
});
