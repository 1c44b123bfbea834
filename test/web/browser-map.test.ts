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

  async function chessTable() {
    const { playtest, phone } = await room({ DISCORD_TOKEN: TOKEN });
    const players = await setUpChess(playtest);
    const seatOf = async (at: number) =>
      phone(/<(\S+\/play\/\S+)>/.exec((await players[at].run('/game link')).message.content)?.[1] ?? '', TALL_PHONE);
    return { playtest, phone, seatOf, board: await phone(`/game/${playtest.game.code}/board`, BIG_SCREEN) };
  }

  test('the map and the decisions fit one screen, the sheet with its speech four, and the Board shows all 32', async () => {
    const { playtest, phone, seatOf, board } = await chessTable();
    const page = await seatOf(0);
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
    expect([flagged.length, lines.length]).toEqual([5, 32]);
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
  });

  test('when the Board cannot show them all, it says so and turns its pages', { timeout: 180_000 }, async () => {
    const { playtest, board } = await chessTable();
    await playtest.ana.run('/piece add', { type: 'white pawn', name: 'extra', count: 40 });
    playtest.model.script = () => undefined;
    await playtest.play(1);
    // The page turns every eight seconds, and a busy machine may still be drawing 72 answers.
    board.setDefaultTimeout(60_000);
    await sees(board, 'Page 1 of 2');
    await sees(board, 'Page 2 of 2');
    expect((await boxesOf(board, '.line')).at(-1)?.right).toBeLessThanOrEqual(1280);
  });

  test('rings and lines find each other, the map enlarges, and ticks and benchings show everywhere', async () => {
    const { playtest, seatOf, board } = await chessTable();
    await playtest.play(1, '', CHESS_PHOTO);
    const [ben, dee] = [await seatOf(1), await seatOf(3)];
    const tapRing = async (slot: number) => {
      const [{ x, y }] = await boxesOf(ben, `#path-move-1-${slot} .spot`);
      await ben.touchscreen.tap(x + 3, y);
    };
    await tapRing(28);
    await sees(lineOf(ben, 'black pawn 5'), 'this was all my own idea');
    const [[map], [line], [dock]] = await Promise.all(
      ['.map', '#move-1-28', '.dock'].map((each) => boxesOf(ben, each)),
    );
    expect([map.top > 0, line.top >= map.bottom, line.top < dock.top - 100]).toEqual([true, true, true]);
    await sees(await openLine(ben, 'white pawn 5'), 'Scripted thinking of white pawn 5');
    expect(await ben.locator('.map .chosen').evaluateAll((all) => all.map(({ dataset }) => dataset.line))).toEqual([
      'move-1-12',
      'move-1-12',
    ]);
    await ben.getByRole('link', { name: 'Enlarge' }).click();
    expect((await boxesOf(ben, '.map'))[0].width).toBeGreaterThan(2 * map.width);
    expect(await flawsOf(ben)).toEqual([]);
    await ben.getByRole('link', { name: 'Close' }).click();

    await press(ben, 'white queen is carried out');
    await board.locator('.line.ticked', { hasText: 'white queen' }).waitFor();
    await until(() => textOf(playtest.sheets(1)[0]).includes('white queen ✓'));
    await playtest.whileOff();
    await dee.reload();
    await press(dee.locator('.ticked'), 'white queen is carried out');
    await expect.poll(() => ben.locator('.line.ticked').count()).toBe(0);

    await press(await openLine(ben, 'black pawn 2'), 'Bench');
    for (const page of [dee, board]) await sees(lineOf(page, 'black pawn 2'), 'Benched');
    await press(await openLine(dee, 'black pawn 2'), 'Bring back');
    await expect.poll(() => lineOf(board, 'black pawn 2').getByText('Benched').count()).toBe(0);
  });
});
