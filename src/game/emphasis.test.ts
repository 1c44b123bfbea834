import { expect, test } from 'vitest';
import { spansOf } from './emphasis.ts';

const marks = { plain: '', bold: 'B:', italic: 'I:' };

test.each([
  ['**Finding myself** I am *here*.', ['B:Finding myself', ' I am ', 'I:here', '.']],
  ['## **Plan**\n* step\n* __attack__', ['B:Plan', '\n• step\n• ', 'B:attack']],
  ['***Now*** go to `e4`', ['B:Now', ' go to e4']],
  ['cut off** and **still arriv', ['cut off and still arriv']],
  ['2*3*4, 24/18* 13/11*, AT_XY and TO_XY', ['2*3*4, 24/18* 13/11*, AT_XY and TO_XY']],
  ['<b>[a](b)</b>', ['<b>[a](b)</b>']],
])('%j is shown as %j', (markdown, shown) => {
  expect(spansOf(markdown).map(({ style, text }) => marks[style] + text)).toEqual(shown);
});
