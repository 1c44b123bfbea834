// Sides on the web: their colours, joining one that is taken, and whose turn is next.
import { describe, expect, test } from 'vitest';
import { BIG_SCREEN, BROWSER, press, sees, shoot, TALL_PHONE, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('guests take and join sides, every screen says who is next, and the photographer can name another', async () => {
    const { playtest, phone } = await room();
    const { game, join } = await webGame(playtest.app.localUrl, { example: 'sugar-siege' });
    const [ana, ben, cy] = await Promise.all(
      ['Ana', 'Ben', 'Cy'].map(async (name) => phone((await join(name, 0)).seat, TALL_PHONE)),
    );
    const board = await phone(`${game}/board`, BIG_SCREEN);
    await press(ana, 'Take Red');
    await press(ben, 'Take Blue');
    await press(cy, 'Join Red');
    await sees(cy, 'Red raider 2');
    await sees(board, 'Red plays next');

    await ana.getByLabel('The side that plays this photo').selectOption('Blue plays instead');
    await shoot(ana);
    await sees(ben, 'All 6 pieces have moved');
    await sees(board, 'Turn 1 · Blue');
    await shoot(ana);
    await sees(board, 'Blue plays next');
    await expect
      .poll(() => ben.getByLabel('The side that plays this photo').locator(':checked').textContent())
      .toBe('Blue plays next');
    const ring = await ben
      .locator('.line .number')
      .first()
      .evaluate((number) => getComputedStyle(number).borderTopColor);
    expect(ring).toBe('rgb(221, 68, 85)');
  });
});
