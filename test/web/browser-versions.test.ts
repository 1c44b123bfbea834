import { describe, expect, test } from 'vitest';
import { flawsOf } from '../support/browser.ts';
import { emptyPlaytest } from '../support/playtest.ts';
import { BROWSER, press, sees, useChromium } from '../support/room.ts';
import { webGame } from '../support/web.ts';

test('with no script, a save that began from older rules shows both texts, as text', async () => {
  const { manager, manage } = await webGame((await emptyPlaytest({ DISCORD_TOKEN: '' })).app.localUrl);
  const base = /<input type="hidden" name="base" value="(\d+)"/.exec((await manager.get(manage)).html)?.[1];
  await manager.post(`${manage}/rules`, { rules: 'Theirs <i>now</i>.' });
  const stopped = await manager.post(`${manage}/rules`, { rules: 'Mine <i>too</i>.', base });
  expect(stopped.text).toMatch(/changed while you typed.*Your text Mine <i>too.*The rules now Theirs <i>now/);
  for (const path of [stopped.path, stopped.path.replace('?stopped', ''), `${manage}/versions`])
    expect((await manager.get(path)).html).not.toContain('<i>');
});

describe.skipIf(!BROWSER)('in Chromium', { timeout: 120_000 }, () => {
  const room = useChromium();

  test('typing outlives a second device, a reload and an upload, and every text can be had back', async () => {
    const { playtest, phone } = await room();
    const { manager, manage } = await webGame(playtest.app.localUrl, { example: 'blank' });
    const page = await phone(manage);
    const field = page.getByLabel('Rules', { exact: true });
    const stored = () => playtest.app.store.games.currentVersion(1)?.text;
    // The caret stays in the field, as it does on an iPhone, so the form is not drawn again between saves.
    for (const text of ['Hop.', 'Hop once.']) {
      await field.fill(text);
      await page.evaluate("document.getElementById('rules').requestSubmit()");
      await sees(page.locator('#rules'), 'Saved.');
      expect(stored()).toBe(text);
    }

    await field.fill('Hop once, gently.');
    await field.blur();
    await manager.post(`${manage}/rules`, { name: 'Pond', rules: 'Hop twice.' });
    await expect.poll(() => page.getByLabel('Game name').inputValue()).toBe('Pond');
    await page.reload();
    await press(page, 'Save name and rules');
    await sees(page, 'changed while you typed');
    expect([stored(), await flawsOf(page)]).toEqual(['Hop twice.', []]);
    await page.getByLabel('Your text').fill('Hop twice, gently.');
    await press(page, 'Keep my text');
    await expect.poll(() => field.inputValue()).toBe('Hop twice, gently.');

    await field.fill('Not saved yet.');
    await field.blur();
    await page
      .getByLabel('Choose files')
      .setInputFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('Milk.') });
    await press(page, 'Take it back');
    await expect.poll(stored).toBe('Hop twice, gently.');
    await press(page, 'Save name and rules');
    await expect.poll(stored).toBe('Not saved yet.');

    await page.getByRole('link', { name: 'Earlier versions' }).click();
    await sees(page, 'Versions of the rules');
    expect(await flawsOf(page)).toEqual([]);
    await page.getByRole('link', { name: 'Typed, but not put in the rules' }).click();
    await press(page, 'Restore this version');
    await expect.poll(() => field.inputValue()).toBe('Hop once, gently.');
  });
});
