// Phones in a room with the web table, for the tests that need a real browser.
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { LAN_NAME, launch, openPhone } from './browser.ts';
import { PHOTO } from './photos.ts';
import { emptyPlaytest } from './playtest.ts';

export const BROWSER: string = inject('browser' as never);
export const BIG_SCREEN = { viewport: { width: 1280, height: 720 }, isMobile: false };
export const TALL_PHONE = { viewport: { width: 390, height: 844 } };

/** Starts one browser for a group of tests. Returns a function that gives a test its own app and phones. */
export function useChromium() {
  let browser;
  beforeAll(async () => {
    browser = await launch(BROWSER);
  });
  afterAll(() => browser?.close());

  return async (env = {}) => {
    const playtest = await emptyPlaytest({ DISCORD_TOKEN: '', ...env });
    const url = `http://${LAN_NAME}:${playtest.env.PORT}`;
    await playtest.whileOff(() => Object.assign(playtest.env, { PIECEMIND_PUBLIC_URL: url }));
    const faults: string[] = [];
    const phone = async (path: string, options?) => {
      const page = await openPhone(browser, faults, options);
      onTestFinished(() => page.context().close());
      await page.goto(path.startsWith('/') ? url + path : path);
      return page;
    };
    onTestFinished(() => expect(faults).toEqual([]));
    return { playtest, url, phone };
  };
}

export const press = (within, name: string) => within.getByRole('button', { name, exact: true }).click();
export const unfold = (within, name: string) => within.locator('summary', { hasText: name }).click();
export const sees = (within, text: string | RegExp) =>
  within.getByText(text).and(within.locator(':not(#announcer *):visible')).first().waitFor();
/** Moves the page's clock on until `look` finds something. Only timers set since `clock.install` are moved. */
export const hurry = (page, look: () => unknown, stepMs = 2000) =>
  expect.poll(() => page.clock.fastForward(stepMs).then(look), { interval: 100 }).toBeTruthy();
export const shoot = (page, { name, bytes } = PHOTO, label = 'Take photo & play') =>
  page.getByLabel(label).setInputFiles({ name, mimeType: 'image/jpeg', buffer: bytes });

export const lineOf = (page, piece: string) =>
  page.locator('.line', { has: page.locator(`.gist bdi:text-is("${piece}")`) });

export async function openLine(page, piece: string) {
  const line = lineOf(page, piece);
  await line.locator('.gist').click();
  return line;
}
