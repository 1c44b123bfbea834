import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { cornersOf, HEIC, PHOTO, quarters, UPRIGHT } from '../support/photos.ts';
import { RULES } from '../support/playtest.ts';
import { BIG_SCREEN, BROWSER, lineOf, openLine, press, sees, shoot, unfold, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const room = useChromium();

  test('a manager and two phones play two turns, with one phone going offline in between', async () => {
    const { playtest, url, phone } = await room();
    const manager = await phone('/');
    expect(await manager.evaluate('isSecureContext')).toBe(false);
    expect(await flawsOf(manager)).toEqual([]);
    await manager.getByLabel('Name (optional)').fill('Crossing');
    await press(manager, 'New game');
    await sees(manager, 'Keep this link');
    await manager.getByLabel('Rules', { exact: true }).fill(RULES);
    await press(manager, 'Save name and rules');
    await sees(manager.locator('#rules'), 'Saved.');
    for (const name of ['scout', 'tower']) {
      await manager.locator('#new-type').getByLabel('Name').fill(name);
      await manager.locator('#new-type').getByLabel('Description').fill(`A ${name}.`);
      await press(manager, 'New piece type');
      await sees(manager, `Added ${name}.`);
    }
    await manager.getByLabel('Previous move').check();
    await press(manager, 'Save settings');
    await sees(manager.locator('#settings'), 'Saved.');
    const code = /game\/(\w+)/.exec(manager.url())?.[1] ?? '';
    await sees(
      manager.locator('.invite', { has: manager.getByRole('img', { name: 'QR code' }) }),
      `${url}/game/${code}`,
    );

    const [kit, mo] = [await phone('/'), await phone(`/game/${code}`)];
    await kit.getByLabel('Game code').fill(code.toLowerCase());
    await press(kit, 'Join game');
    expect(await flawsOf(mo)).toEqual([]);
    for (const [page, name, type] of [
      [kit, 'Kit', 'scout'],
      [mo, 'Mo', 'tower'],
    ] as const) {
      await page.getByLabel('Your name').fill(name);
      await press(page, 'Join game');
      await page.getByLabel('Type', { exact: true }).selectOption({ label: type });
      await press(page, 'New piece');
      await page.getByLabel('Instruction').fill(`Advice from ${name}.`);
      await sees(page, 'Not saved yet');
    }
    await press(mo, 'Save');
    await sees(mo, /^Saved$/);
    const board = await phone(`/game/${code}/board`, BIG_SCREEN);

    // Kit never pressed Save: taking the photo saves the instruction first.
    const slow = gate();
    playtest.model.script = ({ piece }) =>
      piece === 'tower' && { thinking: 'Still weighing it up.', during: slow.opened };
    await kit.getByLabel('Note').fill('First light.');
    await shoot(kit);
    await sees(lineOf(mo, 'scout'), 'scout steps forward');
    await sees(await openLine(mo, 'tower'), 'Still weighing it up.');
    expect(await flawsOf(mo)).toEqual([]);
    slow.open();
    for (const page of [kit, mo, board]) await sees(page, 'All 2 pieces have moved');
    expect(playtest.model.lastPrompt('scout')).toMatch(/First light.*Advice from Kit/s);
    expect(await kit.getByRole('log').textContent()).toContain('tower: tower steps forward');

    await mo.context().setOffline(true);
    await sees(mo, 'Offline');
    await unfold(await openLine(kit, 'tower'), 'Ruling');
    await lineOf(kit, 'tower').getByLabel('What really happened?').fill('It fell over.');
    await press(lineOf(kit, 'tower'), 'Record ruling');
    await sees(lineOf(board, 'tower'), 'It fell over. (ruling by Kit)');
    playtest.model.script = ({ piece }) => ({
      text: `MOVE: ${piece} turns left`,
      thinking: 'Long thoughts. '.repeat(60),
    });
    await shoot(kit, HEIC, 'Gallery');
    await sees(kit, 'tower turns left');
    expect(await mo.getByText('turns left').count()).toBe(0);
    await mo.context().setOffline(false);
    await sees(lineOf(mo, 'tower'), 'tower turns left');
    expect(await mo.getByText('Offline').count()).toBe(0);
    expect(playtest.model.lastPrompt('tower')).toContain('It fell over.');

    await mo.getByRole('link', { name: 'Earlier' }).click();
    await sees(lineOf(mo, 'tower'), 'ruling by Kit');
    await sees(manager, /Whole game, \d calls/);
    for (const page of [manager, kit, board]) {
      await page.evaluate("for (const each of document.querySelectorAll('details')) each.open = true");
      expect(await flawsOf(page)).toEqual([]);
    }
  });

  async function seated(env = {}) {
    const { playtest, phone } = await room(env);
    const { join } = await webGame(playtest.app.localUrl);
    const [kit, mo] = [await join('Kit'), await join('Mo')];
    return { playtest, kit, mo, page: await phone(kit.seat) };
  }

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

  test('a photo is shrunk upright in the browser, and kept for another try when the upload fails', async () => {
    const { playtest, page } = await seated();
    const sideways = await sharp(await quarters(4032, 3024).png().toBuffer())
      .rotate(270)
      .withMetadata({ orientation: 6 })
      .jpeg({ quality: 100 })
      .toBuffer();
    const uploads: number[] = [];
    await page.route('**/turns', async (route) => {
      uploads.push(route.request().postDataBuffer()?.length ?? 0);
      await (uploads.length === 1 ? route.abort() : route.continue());
    });
    await page.getByLabel('Note').fill('Kept too.');
    await shoot(page, { ...PHOTO, bytes: sideways });
    await press(page, 'Send the same photo again');
    await sees(page, 'All 2 pieces have moved');
    expect(uploads[1]).toBeLessThan(sideways.length / 3);
    expect(await cornersOf(playtest.model.calls[0].images[0])).toEqual(UPRIGHT);
    expect(playtest.model.calls[0].prompt).toContain('Kept too.');
  });

  test('cancel, retry, rethink, bench and undo are all on the phone', async () => {
    const { playtest, page } = await seated();
    playtest.model.script = ({ earlier, piece }) => earlier === 0 && piece === 'Kit coin' && { during: gate().opened };
    await shoot(page);
    await until(() => playtest.model.calls.length === 2);
    await sees(page, 'Mo coin steps forward');
    await press(page, 'Cancel');
    await press(page, 'Retry');
    await sees(page, 'All 2 pieces have moved');
    expect(await (await openLine(page, 'Mo coin')).locator('.actions').innerText()).toBe('Ruling');
    const mine = await openLine(page, 'Kit coin');
    await unfold(mine, 'Rethink');
    await mine.getByLabel('Why should it choose again?').fill('Taken.');
    await page.keyboard.press('Enter');
    await sees(mine, 'Rethought for Kit: Taken.');
    await press(mine, 'Bench');
    await sees(page, 'Benched');
    await unfold(page, 'Undo turn');
    await press(page, 'Yes, undo turn');
    await sees(page, 'Turn 1 was undone by Kit');
  });

  test('an instruction saves itself after a pause, and after an outage; a lost answer adds no second piece', async () => {
    const { playtest, page } = await seated();
    const stored = () => playtest.app.store.pieces.get(1, 1)?.instruction;
    await page.getByLabel('Instruction').fill('Left in its field.');
    await expect.poll(stored).toBe('Left in its field.');
    await playtest.whileOff(async () => {
      await page.getByLabel('Instruction').fill('Typed in an outage.');
      await sees(page, 'will be sent when the connection is back');
    });
    await expect.poll(stored).toBe('Typed in an outage.');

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

  test("the manager's draft outlives a reload, a refused file is let go, and a rename keeps newer rules", async () => {
    const { playtest, phone } = await room();
    const { manager, manage } = await webGame(playtest.app.localUrl);
    const page = await phone(manage);
    const rules = page.getByLabel('Rules', { exact: true });
    await rules.fill('A draft.');
    await page.reload();
    await sees(page, 'Not saved yet');
    await shoot(page, PHOTO, 'Or take the rules from a file');
    await press(page, 'Save name and rules');
    await sees(page, 'That file is not text');
    await press(page, 'Save name and rules');
    await sees(page.locator('#rules'), 'Saved.');
    expect((await manager.get(manage)).text).toContain('A draft.');

    await page.getByLabel('Game name').fill('Renamed');
    await manager.post(`${manage}/rules`, { rules: 'Newer rules.' });
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: 'Renamed' }).waitFor();
    await expect.poll(() => rules.inputValue()).toBe('Newer rules.');
  });
});
