import { describe, expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { flawsOf } from '../support/browser.ts';
import { pdfOf } from '../support/documents.ts';
import { copyOf, pageNumberOf, pagePhoto, REJECTED } from '../support/pages.ts';
import { BROWSER, press, sees, TALL_PHONE, unfold, useChromium } from '../support/room.ts';
import { Visitor, webGame } from '../support/web.ts';

const photos = (...numbers: number[]) =>
  Promise.all(numbers.map(async (n) => ({ name: `${n}.png`, mimeType: 'image/png', buffer: await pagePhoto(n) })));

describe.skipIf(!BROWSER)('in Chromium', { timeout: 120_000 }, () => {
  const room = useChromium();

  test('pages are photographed, put in order, read, tried again and corrected', async () => {
    const { playtest, phone } = await room();
    const { model } = playtest;
    const { manage } = await webGame(playtest.app.localUrl, { example: 'blank' });
    const page = await phone(manage, TALL_PHONE);
    const card = (label: string) => page.locator('.page', { has: page.locator('summary', { hasText: label }) });
    const rulesAre = (text: string) => until(async () => (await page.locator('#rules-rules').inputValue()) === text);

    await page.getByLabel('Choose files').setInputFiles(await photos(1, 3));
    await sees(page, 'Got 2 photographed pages');
    await page.getByLabel('Photograph a page').setInputFiles(await photos(2));
    await sees(page, /A model can read pages 1, 2, 3\. Reading sends them to anthropic.* about \$/);
    await card('Page 3').locator('summary').first().click();
    await press(card('Page 3'), 'Move up');
    await card('Page 2').getByRole('button', { name: 'Move down' }).waitFor();
    expect(model.calls).toEqual([]);

    const slow = gate();
    const plans = [copyOf, () => ({ text: '<page>Pay [unreadable].</page>', before: slow.opened }), () => REJECTED];
    model.script = (call) => plans[pageNumberOf(call) - 1](call);
    await press(page, 'Read 3 pages');
    await sees(page, 'Reading: 1 of 3 pages read.');
    await page.reload();
    slow.open();
    await sees(page, /Could not read page 3\..*Check page 2/);
    model.script = copyOf;
    await card('Page 3').locator('summary').first().click();
    await press(card('Page 3'), 'Read it again');
    await rulesAre('Rule 1.\n\nPay [unreadable].\n\nRule 3.');

    await card('Page 2').locator('summary').first().click();
    await press(card('Page 2'), 'Find [unreadable]');
    await page.keyboard.type('2');
    expect(await flawsOf(page)).toEqual([]);
    await press(card('Page 2'), 'Save the text');
    await rulesAre('Rule 1.\n\nPay 2.\n\nRule 3.');
    expect(await card('Page 1').isVisible()).toBe(false);
    await unfold(page, 'Check the pages');
    await unfold(card('Page 2'), 'Read it again');
    await sees(page, 'and any corrections to it');
    const image = await card('Page 1').locator('img').first().getAttribute('src');
    const stranger = new Visitor(playtest.app.localUrl);
    expect((await stranger.get(image)).status).toBe(200);
    expect((await stranger.get(image.replace(/manage\/[^/]+/, 'manage/wrong'))).status).toBe(403);
  });

  test('one page of a PDF that seems to need no model is read, and then all of them', async () => {
    const { playtest, phone } = await room();
    const { manage } = await webGame(playtest.app.localUrl, { example: 'blank' });
    const page = await phone(manage, TALL_PHONE);
    const rulesAre = (text: string) => until(async () => (await page.locator('#rules-rules').inputValue()) === text);
    const buffer = pdfOf([['Step.'], ['Hop.'], ['Skip.']]);
    await page.getByLabel('Choose files').setInputFiles({ name: 'rules.pdf', mimeType: 'application/pdf', buffer });
    await sees(page, /all 3 pages read\. Reading sends them to anthropic.* about \$/);
    expect(playtest.model.calls).toEqual([]);

    playtest.model.script = () => ({ text: '<page>Seen.</page>' });
    await unfold(page, 'Check the pages');
    const second = page.locator('.page').nth(1);
    await second.locator('summary').first().click();
    await press(second, 'Read this one');
    await rulesAre('Step.\n\nSeen.\n\nSkip.');
    await press(page, 'Read all 2 pages');
    await rulesAre('Seen.\n\nSeen.\n\nSeen.');
    await sees(page, 'Next: Have the pieces drafted');

    await page.getByLabel('Choose files').setInputFiles(await photos(1));
    await sees(page, 'Next: Have the pages read, or go on');
  });
});
