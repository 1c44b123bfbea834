// From the box to the first turn, and on to a rematch, on phones.
import { describe, expect, test } from 'vitest';
import { flawsOf } from '../support/browser.ts';
import { CHESS_PHOTO, centreOf, chessAnswer, chessRollCall } from '../support/chess.ts';
import {
  BIG_SCREEN,
  BROWSER,
  lineOf,
  openLine,
  press,
  sees,
  shoot,
  TALL_PHONE,
  unfold,
  useChromium,
} from '../support/room.ts';
import { webGame } from '../support/web.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('four players and 32 unmarked pieces reach their first turn within twelve taps, point two out, and play again', async () => {
    const { playtest, phone } = await room();
    const { model } = playtest;
    model.rollCallScript = () => chessRollCall('a1', 'h1');
    model.script = ({ piece }) => chessAnswer(piece, { a1: 'lost', h1: 'lost' });
    let taps = 0;
    const tap = (target) => target.tap().then(() => taps++);
    const join = async (page, name: string) => {
      // The name is typed without a tap, so its field must have the focus already.
      await page.locator('#join-name:focus').waitFor();
      await page.keyboard.type(name);
      await tap(page.getByRole('button', { name: 'Join game' }));
      await sees(page, 'Take White');
      return page;
    };
    const ana = await phone('/', TALL_PHONE);
    await tap(ana.getByLabel('Stampede Chess'));
    await tap(ana.getByRole('button', { name: 'New game' }));
    await tap(ana.getByRole('link', { name: 'Take a seat yourself' }));
    await join(ana, 'Ana');
    const game = /\/game\/\w+/.exec(ana.url())?.[0] ?? '';
    const guests: any[] = [];
    for (const name of ['Ben', 'Cy', 'Dee']) guests.push(await join(await phone(game, TALL_PHONE), name));
    const board = await phone(`${game}/board`, BIG_SCREEN);
    await sees(board, 'White, waiting');
    expect(await flawsOf(ana)).toEqual([]);
    await tap(ana.getByRole('button', { name: 'Deal the rest among 4 players' }));
    await sees(board, /black queen, .*black pawn × 4/);
    await shoot(ana, CHESS_PHOTO);
    await sees(board, '30 of 32 moved, 2 lost');
    expect(taps).toBeLessThanOrEqual(12);
    await expect.poll(() => ana.getByText('Put mine back').count()).toBe(0);

    // The roll call missed both rooks. One is pointed out by a tap, and one by keyboard.
    model.script = ({ piece }) => chessAnswer(piece, {});
    await lineOf(ana, 'white rook 1').getByRole('link', { name: 'Point it out' }).click();
    expect(await flawsOf(ana)).toEqual([]);
    const [photo, [x, y]] = [await ana.locator('.pin-photo image').boundingBox(), centreOf('a1')];
    await ana.touchscreen.tap(photo.x + (photo.width * x) / 1176, photo.y + (photo.height * y) / 1568);
    await press(ana, 'Send 1 of 2');
    const [ben, cy] = guests;
    await lineOf(cy, 'white rook 2').getByRole('link', { name: 'Point it out' }).click();
    await unfold(cy, 'Use a list, sliders or words');
    await cy.getByLabel('Across').press('PageUp');
    await cy.getByLabel('Down').press('End');
    await cy.locator('#pin-go').press('Enter');
    await sees(board, 'All 32 pieces have moved');
    const told = (piece: string) =>
      /stands at (\d+), (\d+)/
        .exec(model.lastPrompt(piece) ?? '')
        ?.slice(1)
        .map(Number) ?? [];
    expect(Math.hypot(told('white rook 1')[0] - x, told('white rook 1')[1] - y)).toBeLessThan(10);
    expect(told('white rook 2')).toEqual([706, 1568]);
    expect(await (await openLine(ben, 'white rook 1')).getByRole('link', { name: 'Point it out' }).count()).toBe(0);

    // Eight pieces fit one screen, each with its last move.
    await ben.getByLabel('One instruction for all 8').fill('Be brave.');
    await press(ben, 'Tell all');
    await expect.poll(() => ben.locator('.piece-card summary', { hasText: /Stay on.*Be brave/s }).count()).toBe(8);
    expect((await ben.locator('#pieces').boundingBox()).height).toBeLessThan(844 - 110);

    await unfold(ana, 'Play again');
    await ana.getByRole('button', { name: 'Yes, play again' }).dblclick();
    for (const page of [ana, ben, board]) await page.waitForURL((url) => !url.pathname.startsWith(game));
    await sees(ben, 'Be brave.');
    await sees(board, 'Waiting for the first photo');
    expect([ben.url().endsWith('/play/Ben'), playtest.app.store.games.get(3)]).toEqual([true, undefined]);
    expect((await phone(game)).url()).toBe(ben.url().replace('/play/Ben', ''));
  });

  test('the manager edits sides, and a guest takes one with a tap and sees what is taken', async () => {
    const { playtest, phone } = await room();
    const { manage, join } = await webGame(playtest.app.localUrl);
    const [manager, kit, mo] = [
      await phone(manage),
      await phone((await join('Kit', 0)).seat),
      await phone((await join('Mo', 0)).seat),
    ];
    await unfold(manager, 'New side');
    await manager.locator('#new-side').getByLabel('Side name').fill('Wolves');
    await manager.locator('#new-side').getByLabel('bruiser').pressSequentially('3');
    await press(manager, 'Add the side');
    await press(kit, 'Take Wolves');
    await sees(mo.locator('article', { hasText: 'Wolves' }), 'Kit 3');
    await press(mo, 'sprinter 2');
    await sees(kit.locator('article', { hasText: 'Foxes' }), 'Mo 1');

    await unfold(manager, 'Foxes');
    const foxes = manager.locator('details[open]', { hasText: 'Foxes' });
    for (const type of ['sprinter', 'bruiser']) await foxes.getByLabel(type).fill('0');
    expect(await flawsOf(manager)).toEqual([]);
    await press(foxes, 'Save side');
    await sees(manager, /Saved\..*sprinter 2/);
    await unfold(foxes.first(), 'Remove');
    await press(foxes.first(), 'Yes, remove');
    await expect.poll(() => kit.getByText('Foxes').count()).toBe(0);
    expect(playtest.app.store.pieces.list(1).filter(({ name }) => name.endsWith(' 2'))).toMatchObject([
      { name: 'sprinter 2', side: '', benched: true },
    ]);
  });
});
