import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type axe from 'axe-core';
import { type Browser, chromium, type Page } from 'playwright-core';

/** A name that is not localhost, so that pages get no secure context, as on a LAN. It leads to loopback. */
export const LAN_NAME = 'table.test';

/**
 * Chromium draws its address bar's pop-ups as web pages, which doubles the work of opening each phone. The flag replaces
 * Playwright's own list, so the rest are those of its entries that matter here.
 */
const UNWANTED_FEATURES = [
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];

export function launch(executablePath: string) {
  const quiet = [
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--no-proxy-server',
    `--disable-features=${UNWANTED_FEATURES}`,
  ];
  return chromium.launch({
    executablePath,
    args: [...quiet, `--host-resolver-rules=MAP ${LAN_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`],
  });
}

/** Script errors and breaches of the content security policy go into `faults`. */
export async function openPhone(browser: Browser, faults: string[], options = {}) {
  const context = await browser.newContext({
    viewport: { width: 360, height: 740 },
    hasTouch: true,
    isMobile: true,
    ...options,
  });
  context.setDefaultTimeout(20_000);
  const page = await context.newPage();
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
  return page;
}

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');
/** The themes differ only in their colours, so the second needs only the rules about those. */
const RULES = { light: undefined, dark: ['color-contrast', 'link-in-text-block'] };

/** Serious accessibility findings, and sideways scrolling, in both themes. */
export async function flawsOf(page: Page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(`${AXE};0`);
  const flaws: string[] = [];
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const options = JSON.stringify({ runOnly: RULES[colorScheme], resultTypes: ['violations'] });
    const violations = await page.evaluate<axe.Result[]>(`axe.run(${options}).then(({ violations }) => violations)`);
    for (const { id, impact, nodes } of violations) {
      if (impact === 'serious' || impact === 'critical')
        flaws.push(`${colorScheme} ${id}: ${nodes.map(({ html }) => html).join()}`);
    }
  }
  const width = await page.evaluate('document.documentElement.scrollWidth');
  return width === page.viewportSize()?.width ? flaws : [...flaws, `${width} px wide`];
}
