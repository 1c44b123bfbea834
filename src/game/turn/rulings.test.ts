import { expect, test } from 'vitest';
import { madeMove } from '../../../test/support/moves.ts';
import { lineOf } from './facts.ts';
import { saysCaptured, standingOf } from './rulings.ts';

test.each([
  'Captured',
  'captured.',
  'It was captured!',
  "It's captured",
  'It has been captured by the red fox',
  'Got captured by fox 2 on C3.',
  'Captured at e5',
])('"%s" is a capture', (ruling) => expect(saysCaptured(ruling)).toBe(true));

test.each([
  'Taken by the river to C3',
  'Taken',
  'It is taken.',
  'It captured ant 2.',
  'Captured the fox',
  'Not captured',
  'Captured?',
  'Captured by nobody',
  'Captured by the guard and sent to B1',
  'Captured by the current to C3',
  'Captured by the fox but escaped',
  'Captured by the fox, then freed',
])('"%s" is no capture', (ruling) => expect(saysCaptured(ruling)).toBe(false));

/** Each entry is "move kind person", and the line is that of move 2. */
test.each([
  [[], 'go'],
  [['2 strike Ana'], 'struck by Ana'],
  [['2 record Ana'], 'It slipped (ruling by Ana)'],
  [['2 strike Ana', '2 withdraw Ana'], 'go'],
  [['2 strike Ana', '2 record Ana'], 'It slipped (ruling by Ana)'],
  [['2 strike Ana', '2 withdraw Ben'], "(Ben took back Ana's strike) go"],
  [['2 record Ana', '2 strike Ben'], "(Ben changed Ana's ruling) struck by Ben"],
  [['2 strike Ana', '2 withdraw Ben', '2 strike Ben', '2 withdraw Ben'], "(Ben took back Ana's strike) go"],
  [['2 strike Ana', '2 withdraw Ben', '2 record Ben', '2 withdraw Cy'], "(Cy took back Ben's ruling) go"],
  [['1 strike Ana'], "(Dee asked again after Ana's strike) go"],
  [['1 strike Ana', '1 withdraw Ana'], 'go'],
  [['1 strike Ana', '2 record Ana'], "(Dee asked again after Ana's strike) It slipped (ruling by Ana)"],
])('after the rulings %j, the line is: %s', (written, line) => {
  const entries = written.map((entry): any => {
    const [moveId, kind, by] = entry.split(' ');
    return { moveId: Number(moveId), kind, by, text: kind === 'record' ? 'It slipped' : '' };
  });
  expect(lineOf(madeMove({ ...standingOf(2, entries), rethinks: [{ by: 'Dee' }] }))).toBe(line);
});
