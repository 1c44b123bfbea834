import { expect, test } from 'vitest';
import { madeMove } from '../../../test/support/moves.ts';
import { sheetLine } from './sheet.ts';

test.each([28, 64])('a long ruling on a line of %i still says that it is one', (length) => {
  const ruling = { by: 'Ben', struck: false, text: 'The knight got there first. '.repeat(9) };
  const move: any = madeMove({ ruling });
  expect(sheetLine(move, length)).toMatch(/The knight.*….*ruling by Ben/);
});
