import { describe, expect, test } from 'vitest';
import { flawsOf } from '../support/browser.ts';
import { turn, useTables } from '../support/browser-tables.ts';
import { PHOTO } from '../support/photos.ts';
import { BROWSER, hurry, lineOf, openLine, press, sees, shoot, unfold } from '../support/room.ts';
import { webGame } from '../support/web.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { room, seated, table } = useTables();

  test('live updates and a restart never disturb typing, and a refused form keeps its text', async () => {
    const { playtest, kit, mo, page } = await seated();
    await mo.visitor.sendPhoto(mo.seat);
    await unfold(await openLine(page, 'Mo coin'), 'Ruling');
    await page.getByLabel('What really happened?').last().fill('Half a rul');
    const instruction = page.getByLabel('Instruction');
    await instruction.click();
    await page.keyboard.type('Go lft');
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('ArrowLeft');

    await kit.visitor.post(`${kit.piece}/advise`, { marker: 'set elsewhere' });
    await playtest.stop();
    await sees(page, 'Offline');
    await playtest.start();
    await mo.visitor.sendPhoto(mo.seat);
    await page.getByRole('heading', { name: 'Turn 2' }).waitFor();
    await page.keyboard.type('e');
    expect(await instruction.inputValue()).toBe('Go left');
    expect(await page.locator('[id^=move-1-] textarea').inputValue()).toBe('Half a rul');
    await press(page, 'Save');
    await expect.poll(() => page.getByLabel('Marker').inputValue()).toBe('set elsewhere');
    expect(playtest.app.store.pieces.get(1, 1)).toMatchObject({ instruction: 'Go left', marker: 'set elsewhere' });

    await instruction.fill('x'.repeat(4001));
    await press(page, 'Save');
    await sees(page, 'the limit is 4,000');
    expect(await instruction.inputValue()).toHaveLength(4001);
  });

  test('an instruction saves itself after a pause, and after an outage; a lost answer adds no second piece', async () => {
    const { playtest, page } = await seated();
    const stored = () => playtest.app.store.pieces.get(1, 1)?.instruction;
    await page.clock.install();
    await page.getByLabel('Instruction').fill('Left in its field.');
    await hurry(page, () => stored() === 'Left in its field.');
    await playtest.whileOff(async () => {
      await page.getByLabel('Instruction').fill('Typed in an outage.');
      await hurry(page, () => page.getByText('will be sent when the connection is back').count());
    });
    await hurry(page, () => stored() === 'Typed in an outage.');

    const loseAnswer = async (route) => {
      const request = route.request();
      await fetch(playtest.app.localUrl + new URL(request.url()).pathname, {
        method: 'POST',
        body: request.postDataBuffer(),
        headers: { ...request.headers(), origin: playtest.app.localUrl },
      });
      await route.abort();
    };
    await page.route('**/pieces', loseAnswer, { times: 1 });
    await unfold(page, 'Add a piece by type');
    await page.getByLabel('Type', { exact: true }).selectOption({ label: 'bruiser' });
    await sees(page.locator('#new-piece'), 'The large coin.');
    await press(page, 'New piece');
    await sees(page, 'did not get through');
    await Promise.all([page.waitForResponse('**/pieces'), press(page, 'New piece')]);
    expect(playtest.app.store.pieces.list(1).filter(({ ownerId }) => ownerId)).toHaveLength(3);
  });

  test("the manager's unsent text outlives a reload, and a refused file, and a rename keeps newer rules", async () => {
    const { playtest, phone } = await room();
    const { manager, manage } = await webGame(playtest.app.localUrl);
    const page = await phone(manage);
    const rules = page.getByLabel('Rules', { exact: true });
    await rules.fill('Unsent rules.');
    await page.reload();
    await sees(page, 'Not saved yet');
    await shoot(page, { ...PHOTO, name: 'rules.txt', bytes: Buffer.alloc(64) }, 'Choose files');
    await page.locator('#rulebook .status.error').waitFor();
    await press(page, 'Save name and rules');
    await sees(page.locator('#rules'), 'Saved.');
    expect((await manager.get(manage)).text).toContain('Unsent rules.');

    await page.getByLabel('Game name').fill('Renamed');
    await manager.post(`${manage}/rules`, { rules: 'Newer rules.' });
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Renamed' }).waitFor();
    await expect.poll(() => rules.inputValue()).toBe('Newer rules.');
  });

  test('a half-typed ruling goes below the new turn, under the name of its own, and can be sent or discarded', async () => {
    const { playtest, phone, join, play } = await table();
    const page = await phone((await join('Kit')).seat);
    await play();
    await sees(page, 'All 2 pieces');
    for (const piece of ['Kit coin', 'Mo coin']) {
      const line = await openLine(page, piece);
      await unfold(line, 'Ruling');
      await line.getByLabel('What really happened?').fill('It fell');
    }
    await play();
    await turn(page, 2);
    await page.keyboard.type(' over.');
    const order = await page.locator('#move-list > [id^=move-]').evaluateAll((all) => all.map(({ id }) => id[5]));
    expect(order.join('')).toBe('2211');
    const left = page.locator('.left-over');
    await sees(left.last(), 'From turn 1, not sent yet');
    expect(await flawsOf(page)).toEqual([]);
    await press(left.first(), 'Discard');

    await page.getByRole('link', { name: 'Earlier' }).click();
    await turn(page, 1);
    expect(await lineOf(page, 'Kit coin').getByLabel('What really happened?').inputValue()).toBe('');
    await press(lineOf(page, 'Mo coin'), 'Record ruling');
    await expect.poll(() => playtest.app.store.moves.get(1)?.ruling?.text).toBe('It fell over.');
  });
});
