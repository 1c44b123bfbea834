import { describe, expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { turn, useTables } from '../support/browser-tables.ts';
import { HEIC } from '../support/photos.ts';
import { RULES } from '../support/playtest.ts';
import { BIG_SCREEN, BROWSER, lineOf, openLine, press, sees, shoot, unfold } from '../support/room.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { room, seated, table } = useTables();

  test('a manager and two phones play two turns, with one phone going offline in between', async () => {
    const { playtest, url, phone } = await room();
    const manager = await phone('/');
    expect(await manager.evaluate('isSecureContext')).toBe(false);
    await sees(manager.getByRole('figure', { name: /A scripted turn/ }), 'I prefer the scenic route');
    expect(await flawsOf(manager)).toEqual([]);
    await manager.getByLabel('Name (optional)').fill('Crossing');
    await press(manager, 'New game');
    await sees(manager, 'Keep this link');
    await manager.getByLabel('Rules', { exact: true }).fill(RULES);
    await press(manager, 'Save name and rules');
    await sees(manager.locator('#rules'), 'Saved.');
    await unfold(manager, 'Add a type by hand');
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

  test('cancel, retry, rethink, bench and undo are all on the phone', async () => {
    const { playtest, page } = await seated();
    playtest.model.script = ({ earlier, piece }) => earlier === 0 && piece === 'Kit coin' && { during: gate().opened };
    await shoot(page);
    await until(() => playtest.model.calls.length === 2);
    await sees(page, 'Mo coin steps forward');
    await press(page, 'Cancel');
    await press(page, 'Retry');
    await sees(page, 'All 2 pieces have moved');
    expect(await (await openLine(page, 'Mo coin')).locator('.actions').innerText()).toMatch(
      /^Ruling\s+Bench\s+History$/,
    );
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

  test('someone looking at an earlier turn is told of a new one, and is one tap from it', async () => {
    const { playtest, phone, mo, play } = await table();
    const page = await phone(mo.seat);
    for (const number of [1, 2]) {
      await play();
      await until(() => playtest.app.store.turns.get(number)?.status === 'done');
    }
    await turn(page, 2);
    await page.getByRole('link', { name: 'Earlier' }).click();
    await sees(page, 'This is turn 1. Turn 2 is the latest.');
    playtest.model.script = () => ({ during: gate().opened });
    await play();
    await sees(page, 'Turn 3 is being played.');
    expect(await flawsOf(page)).toEqual([]);
    await page.getByRole('link', { name: 'Go to turn 3' }).click();
    await turn(page, 3);
    expect(await page.locator('#turn-behind').count()).toBe(0);
  });
});
