import { expect, test } from 'vitest';
import { FAILED_RETHINK, madeMove } from '../../../test/support/moves.ts';
import { awaitsBench, canRetry, hasLeft, isThinking, stands, statusOf } from './status.ts';

const [RULING, STRIKE] = [false, true].map((struck) => ({ by: 'Ben', text: 'It fell.', struck }));
const gave = (state: string) => ({ answer: { state } });

test.each([
  [{ answer: null }, 'thinking', [isThinking]],
  [{}, 'moved', [stands]],
  [{ benched: true }, 'moved', [stands]],
  [{ ruling: RULING }, 'settled', [stands]],
  [{ ruling: STRIKE }, 'settled', []],
  [{ reasked: { by: 'Ana' } }, 'rethinking', [isThinking, stands]],
  [{ reasked: FAILED_RETHINK }, 'rethink-failed', [canRetry, stands]],
  [{ reasked: FAILED_RETHINK, ticked: true }, 'moved', [stands]],
  [{ reasked: FAILED_RETHINK, benched: true }, 'moved', [stands]],
  [gave('lost'), 'lost', [canRetry]],
  [{ ...gave('lost'), benched: true }, 'settled', []],
  [gave('no-move'), 'failed', [canRetry]],
  [gave('cancelled'), 'failed', [canRetry]],
  [{ ...gave('failed'), pieceId: null }, 'settled', []],
  [{ ...gave('failed'), ruling: RULING }, 'settled', [stands]],
  [{ ...gave('failed'), aside: true }, 'superseded', []],
  [gave('off'), 'off', [hasLeft, awaitsBench]],
  [{ ...gave('off'), benched: true }, 'off', [hasLeft]],
  [{ ...gave('off'), pieceId: null }, 'off', [hasLeft]],
  [{ ...gave('off'), ruling: RULING }, 'settled', [stands, hasLeft]],
  [{ ...gave('off'), ruling: STRIKE }, 'settled', []],
  [{ ...gave('off'), broughtBackBy: 'Ben' }, 'settled', []],
  [{ ...gave('off'), replaced: { by: 'Ben' } }, 'superseded', []],
])('a move with %j is %s', (fields, status, holding) => {
  const move = madeMove(fields);
  expect(statusOf(move)).toBe(status);
  expect([isThinking, canRetry, stands, hasLeft, awaitsBench].filter((holds) => holds(move))).toEqual(holding);
});
