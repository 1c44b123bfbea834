// A turn of 32 pieces, on the screens that people have.
import { describe, expect, test } from 'vitest';
import { textOf } from '../stand-ins/discord/reading.ts';
import { TOKEN } from '../stand-ins/discord/world.ts';
import { gate, until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { CHESS_PHOTO, chessAnswer, setUpChess } from '../support/chess.ts';
import { drawMessages } from '../support/drawing.ts';
import { BIG_SCREEN, BROWSER, lineOf, openLine, press, sees, TALL_PHONE, useChromium } from '../support/room.ts';

const boxesOf = (page, selector: string): Promise<DOMRect[]> =>
  page.locator(selector).evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('the map and the decisions fit one screen, the Board shows all 32, and rings, lines and ticks keep in step', async () => {
    const { playtest, phone } = await room({ DISCORD_TOKEN: TOKEN });
    const players = await setUpChess(playtest);
    const seatOf = async (at: number) =>
      phone(/<(\S+\/play\/\S+)>/.exec((await players[at].run('/game link')).message.content)?.[1] ?? '', TALL_PHONE);
    const board = await phone(`/game/${playtest.game.code}/board`, BIG_SCREEN);
    const page = await seatOf(1);
    const slow = gate();
    playtest.model.script = ({ piece }) => ({
      ...chessAnswer(piece),
      during: piece === 'white pawn 5' ? 0 : slow.opened,
    });
    playtest.ana.post('', [CHESS_PHOTO]);
    // The first arrow and the first speech are there while the others think.
    await expect.poll(() => page.locator('.map .path').count()).toBe(1);
    await sees(board, 'this was all my own idea');
    slow.open();
    await sees(page, '30 of 32 moved');
    await page.getByRole('link', { name: 'Moves' }).click();
    const [[bar], [dock], [map]] = await Promise.all(['.top', '.dock', '.map'].map((each) => boxesOf(page, each)));
    const [flagged, lines] = [await boxesOf(page, '.line.flagged'), await boxesOf(page, '.line')];
    expect([flagged.length, lines.length]).toEqual([6, 32]);
    expect(map.top).toBeGreaterThanOrEqual(bar.bottom);
    expect(flagged[4].bottom).toBeLessThanOrEqual(dock.top);
    expect(lines[31].bottom - bar.bottom).toBeLessThan(4 * (dock.top - bar.bottom));
    expect(await flawsOf(page)).toEqual([]);

    await sees(board, '30 of 32 moved');
    const shown = await boxesOf(board, '.line, .left');
    expect(shown.filter(({ right, bottom }) => right <= 1280 && bottom <= 720)).toHaveLength(32);
    expect(
      await board.evaluate("parseFloat(getComputedStyle(document.querySelector('.does')).fontSize)"),
    ).toBeGreaterThanOrEqual(13);
    expect(await board.locator('#wall-page').textContent()).toBe('');

    // About 700 of a phone's 844 pixels are left for messages in Discord.
    const drawing = await phone('about:blank', TALL_PHONE);
    await drawing.setContent(
      drawMessages(playtest.discord, await until(() => playtest.sheets(1).length > 0 && playtest.sheets(1))),
    );
    expect((await boxesOf(drawing, '.embed'))[0].bottom).toBeLessThan(700);
    expect((await boxesOf(drawing, '.message'))[0].bottom).toBeLessThan(3 * 700);

    const tapRing = async (slot: number) => {
      const [{ x, y }] = await boxesOf(page, `#path-move-1-${slot} .spot`);
      await page.touchscreen.tap(x + 3, y);
    };
    await tapRing(28);
    await sees(lineOf(page, 'black pawn 5'), 'this was all my own idea');
    const [[stuck], [line]] = [await boxesOf(page, '.map'), await boxesOf(page, '#move-1-28')];
    expect([stuck.top > 0, line.top >= stuck.bottom, line.top < dock.top - 100]).toEqual([true, true, true]);
    await sees(await openLine(page, 'white pawn 5'), 'Scripted thinking of white pawn 5');
    expect(await page.locator('.map .chosen').evaluateAll((all) => all.map(({ dataset }) => dataset.line))).toEqual([
      'move-1-12',
      'move-1-12',
    ]);
    await page.getByRole('link', { name: 'Enlarge' }).click();
    expect((await boxesOf(page, '.map'))[0].width).toBeGreaterThan(2 * map.width);
    expect(await flawsOf(page)).toEqual([]);
    await page.getByRole('link', { name: 'Close' }).click();

    await press(page, 'white queen is carried out');
    await board.locator('.line.ticked', { hasText: 'white queen' }).waitFor();
    await until(() => textOf(playtest.sheets(1)[0]).includes('white queen ✓'));
    await playtest.whileOff();
    const dee = await seatOf(3);
    await press(dee.locator('.ticked'), 'white queen is carried out');
    await expect.poll(() => page.locator('.line.ticked').count()).toBe(0);

    await press(await openLine(page, 'black pawn 2'), 'Bench');
    for (const each of [dee, board]) await sees(lineOf(each, 'black pawn 2'), 'Benched');
    await press(await openLine(dee, 'black pawn 2'), 'Bring back');
    await expect.poll(() => lineOf(board, 'black pawn 2').getByText('Benched').count()).toBe(0);

    // On a screen that cannot show them all, the Board says so and turns its pages.
    await board.setViewportSize({ width: 960, height: 420 });
    await board.clock.install();
    await board.reload();
    await sees(board, 'Page 1 of 2');
    await board.clock.fastForward(8000);
    await sees(board, 'Page 2 of 2');
    expect((await boxesOf(board, '.line')).at(-1)?.right).toBeLessThanOrEqual(960);
  });
});
