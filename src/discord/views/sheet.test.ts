import { expect, test } from 'vitest';
import { textOf } from '../../../test/stand-ins/discord/reading.ts';
import { checkMessage } from '../../../test/stand-ins/discord/rules.ts';
import { madeMove, seenByAll, TURN } from '../../../test/support/moves.ts';
import { sheetLine, sheetView } from './sheet.ts';

test.each([28, 64])('a long ruling on a line of %i still says that it is one', (length) => {
  const ruling = { by: 'Ben', struck: false, text: 'The knight got there first. '.repeat(9) };
  const move: any = madeMove({ ruling });
  expect(sheetLine(move, length)).toMatch(/The knight.*….*ruling by Ben/);
});

test('100 pieces with short lines all fit in the sheet', () => {
  const answer = { text: 'a step to the north' };
  const moves = Array.from({ length: 100 }, (_, slot) =>
    seenByAll(madeMove({ id: slot + 1, slot, piece: { name: `ant ${slot + 1}` }, answer })),
  );
  const sheet: any = sheetView({ turn: TURN, moves } as any);
  checkMessage(sheet);
  expect(textOf(sheet).match(/^\d+ ant /gm)).toHaveLength(100);
});
