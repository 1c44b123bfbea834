// Pointing lost pieces out, and taking captures back, on a phone.
import { describe, expect, test } from 'vitest';
import { TOKEN } from '../stand-ins/discord/world.ts';
import { flawsOf } from '../support/browser.ts';
import { centreOf } from '../support/chess.ts';
import { playWithAbsentees, toldTo } from '../support/lost-pieces.ts';
import { BIG_SCREEN, BROWSER, lineOf, press, sees, TALL_PHONE, unfold, useChromium } from '../support/room.ts';

async function tapSquare(page, square: string, offBy = 0) {
  const [photo, [x, y]] = [await page.locator('.pin-photo image').boundingBox(), centreOf(square)];
  await page.touchscreen.tap(photo.x + (photo.width * x) / 1176 + offBy, photo.y + (photo.height * y) / 1568);
}

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('lost pieces take a tap each and one submission, and those who left the board are one line', async () => {
    const { playtest, phone } = await room({ DISCORD_TOKEN: TOKEN });
    const { message } = await (await playWithAbsentees(playtest, false))[1].run('/game link');
    const ben = await phone(/<(\S+\/play\/\S+)>/.exec(message.content)?.[1] ?? '', TALL_PHONE);
    await ben.getByRole('link', { name: 'Point out my 3' }).click();
    await sees(ben, 'Tap white pawn 2');
    expect(await ben.locator('.pin-spot.free[visibility=visible]').count()).toBe(3);
    await tapSquare(ben, 'g2');
    await sees(ben, 'Tap white pawn 4');
    await press(ben, 'Skip this one');
    await sees(ben, 'Tap white pawn 7');
    await ben.getByLabel('Enlarge').check();
    expect((await ben.locator('.pin-photo').boundingBox()).width).toBeGreaterThan(2 * 390);
    await tapSquare(ben, 'e4');
    await ben.getByLabel('Enlarge').uncheck();
    await ben.getByRole('button', { name: 'white pawn 2' }).click();
    await tapSquare(ben, 'b2', 9);
    await unfold(ben, 'Use a list, sliders or words');
    await ben.getByRole('group', { name: 'white pawn 4' }).getByLabel('in words').fill('The pawn on d2.');
    expect(await flawsOf(ben)).toEqual([]);

    // The choices outlast an outage and a reload.
    const calls = playtest.model.calls.length;
    await ben.context().setOffline(true);
    await press(ben, 'Send all 3');
    await sees(ben, 'That did not get through');
    await ben.context().setOffline(false);
    await ben.reload();
    await press(ben, 'Send all 3');
    await sees(ben, '28 of 32 moved, 1 lost');
    expect(playtest.model.calls.length - calls).toBe(3);
    expect(toldTo(playtest, 'white pawn 2')).toEqual(centreOf('b2'));
    const [[x, y], [wantedX, wantedY]] = [toldTo(playtest, 'white pawn 7') ?? [], centreOf('e4')];
    expect(Math.hypot(x - wantedX, y - wantedY)).toBeLessThan(10);
    expect(playtest.model.lastPrompt('white pawn 4')).toContain('The pawn on d2.');

    // Any player can say that a missing piece was captured, or that it is still there.
    const board = await phone(`/game/${playtest.game.code}/board`, BIG_SCREEN);
    await sees(board, 'Missing: captured, or only hidden?');
    for (const name of ['white bishop 1', 'black knight 1']) await press(lineOf(ben, name), 'Bench');
    await sees(board, 'Left the board: white bishop 1 (3), black knight 1 (18). Benched.');
    expect(await board.locator('.line').count()).toBe(30);
    await unfold(ben, 'Left the board');
    for (const page of [ben, board]) expect(await flawsOf(page)).toEqual([]);
    await press(lineOf(ben, 'black pawn 1'), 'Still there');
    await sees(lineOf(board, 'black pawn 1'), 'Stay on a7');
    await press(lineOf(ben, 'black knight 1'), 'Bring back');
    await sees(board, 'Left the board: white bishop 1 (3). Benched.');
    expect(await board.locator('.line', { hasText: 'Benched' }).count()).toBe(0);
  });
});
