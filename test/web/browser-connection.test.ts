import { describe, expect, test } from 'vitest';
import { gate, until } from '../support/basics.ts';
import { useTables } from '../support/browser-tables.ts';
import { BROWSER, hurry, lineOf, openLine, press, sees, shoot, unfold } from '../support/room.ts';

describe.skipIf(!BROWSER)('in Chromium', { timeout: 180_000 }, () => {
  const { table } = useTables();

  test("behind a proxy that holds streams back the page polls, and the proxy's own refusals are named", async () => {
    const { playtest, phone, proxy, mo, play, manager, manage } = await table();
    proxy.holdsStreams = true;
    const page = await phone('about:blank');
    await page.clock.install();
    await page.goto(proxy.url + mo.seat);
    const pollsUntil = (text: string) => hurry(page, () => page.getByText(text).count());
    const slow = gate();
    playtest.model.script = () => ({ thinking: 'Weighing it up.', during: slow.opened });
    await play();
    await pollsUntil('Weighing it up.');
    await sees(await openLine(page, 'Mo coin'), 'Weighing it up.');
    slow.open();
    await pollsUntil('Mo coin steps forward');
    for (const [status, cause] of [
      [413, 'A proxy in front of Piecemind refused that as too large'],
      [502, 'it is kept. A proxy could not reach Piecemind (error 502)'],
    ] as const) {
      proxy.refusesPosts = status;
      await shoot(page);
      await sees(page, cause);
    }
    await manager.post(`${manage}/settings`, {});
    await pollsUntil('This table is closed');
  });

  test('a browser that drops cookies joins, plays on at a closed table, and follows the rematch', async () => {
    const { playtest, phone, proxy, game, manage } = await table();
    proxy.dropsCookies = true;
    const [page, manager] = [await phone(proxy.url + game), await phone(proxy.url + manage)];
    await page.getByLabel('Your name').fill('Mary Jane');
    await press(page, 'Join game');
    await sees(page, 'Try "MaryJane"');
    await press(page, 'Join as MaryJane');
    await sees(page, 'playing as');
    await manager.getByLabel('Open table').uncheck();
    await press(manager, 'Save settings');
    await sees(manager, 'The table is closed');
    await page.reload();
    const photo = page.waitForResponse('**/photos/**');
    await shoot(page);
    await sees(page, 'Mo coin steps forward');
    expect((await photo).status()).toBe(200);

    await unfold(manager, 'Play again');
    await press(manager, 'Yes, play again');
    const { code } = await until(() => playtest.app.store.games.get(2));
    await manager.waitForURL(`**/game/${code}/manage/*`);
    await sees(page, `Game ${code} · playing as`);
    expect(await page.context().cookies()).toEqual([]);

    // The same address in a browser that keeps cookies loses its token.
    proxy.dropsCookies = false;
    await page.reload();
    await page.reload();
    expect(page.url()).toBe(`${proxy.url}/game/${code}/play/MaryJane`);
  });

  test('a phone that slept catches up when it wakes, whether or not it knows that it slept', async () => {
    const { phone, proxy, mo, play, playtest } = await table();
    const page = await phone('about:blank');
    await page.clock.install();
    await page.goto(proxy.url + mo.seat);
    const screen = (hidden: boolean) =>
      page.evaluate(`Object.defineProperty(document, 'hidden', { value: ${hidden}, configurable: true });
        document.dispatchEvent(new Event('visibilitychange'))`);
    await page.getByLabel('Instruction').fill('Typed last thing.');
    await screen(true);
    await expect
      .poll(() => playtest.app.store.pieces.list(1).map(({ instruction }) => instruction))
      .toContain('Typed last thing.');
    await play();
    await page.clock.fastForward('10:00');
    await screen(false);
    await sees(lineOf(page, 'Mo coin'), 'steps forward');

    // Its connection has died with no error, and it has only the silence to go by.
    proxy.silence();
    await play();
    await hurry(page, () => page.getByRole('heading', { name: 'Turn 2' }).count(), 5000);
  });
});
