// A sheet of 32 lines is several screens long, so what a tap did has to be brought into view.
import { describe, expect, test } from 'vitest';
import { gate } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { CHESS_PHOTO, chessAnswer, chessRollCall } from '../support/chess.ts';
import { BROWSER, openLine, press, sees, shoot, TALL_PHONE, unfold, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

/** Whether a tap on its middle would reach it, with no scrolling. */
const inView = (target) =>
  expect
    .poll(
      () =>
        target.evaluate((element) => {
          const { x, y, width, height } = element.getBoundingClientRect();
          return element.contains(element.ownerDocument.elementFromPoint(x + width / 2, y + height / 2));
        }),
      { timeout: 10_000 },
    )
    .toBe(true);

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('the first turn, a failed rethink and an undo each come into view', async () => {
    const { playtest, phone } = await room();
    const { model } = playtest;
    const answer = ({ piece }) => chessAnswer(piece, {});
    model.rollCallScript = () => chessRollCall();
    model.script = answer;
    const { join } = await webGame(playtest.app.localUrl, { example: 'stampede-chess' });
    const page = await phone((await join('Mo', 0)).seat, TALL_PHONE);
    for (const side of ['White', 'Black']) await press(page, `Take ${side}`);
    await sees(page, 'One instruction for all 32');
    await shoot(page, CHESS_PHOTO);
    await sees(page, 'All 32 pieces have moved');
    await inView(page.getByRole('heading', { name: 'Turn 1' }));

    const failing = gate();
    model.script = () => ({ before: failing.opened, error: { status: 400 } });
    const line = await openLine(page, 'black pawn 4');
    await unfold(line, 'Rethink');
    await line.getByLabel('Why should it choose again?').fill('That square is taken.');
    await press(line, 'Ask it again');
    await sees(line, 'This stands until its new move is in');
    await sees(page, 'Moves 31/32');
    failing.open();
    await sees(page, 'but 1 rethink failed');
    await inView(line.getByRole('button', { name: 'Retry' }));
    model.script = answer;
    await press(line, 'Retry');
    await sees(line, 'Rethought for Mo');
    await inView(line.locator('.gist'));

    await shoot(page, CHESS_PHOTO);
    await sees(page, /^Turn 2$/);
    await sees(page, 'All 32 pieces have moved');
    await page.locator('summary', { hasText: 'Undo turn' }).evaluate((fold) => fold.scrollIntoView(false));
    await unfold(page, 'Undo turn');
    await inView(page.getByRole('button', { name: 'Yes, undo turn' }));
    await press(page, 'Yes, undo turn');
    await inView(page.getByRole('button', { name: 'Restore turn 2' }));
    expect(await flawsOf(page)).toEqual([]);
    await press(page, 'Restore turn 2');
    await inView(page.getByRole('heading', { name: 'Turn 2' }));
  });
});
