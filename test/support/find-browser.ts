// Runs once before the tests: finds Chromium, installs it if it can, and otherwise says what will be skipped.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export function findBrowser() {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

function install() {
  const canApt = process.getuid?.() === 0 && existsSync('/usr/bin/apt-get');
  const command = canApt
    ? 'apt-get update -qq && apt-get install -y -qq chromium'
    : 'npx playwright-core install chromium';
  console.error('Installing Chromium for the browser tests.');
  spawnSync(command, {
    shell: true,
    stdio: 'ignore',
    timeout: 600_000,
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  return findBrowser();
}

export default function setup({ provide }) {
  const given = process.env.TEST_BROWSER;
  if (given && !existsSync(given)) throw new Error(`TEST_BROWSER names ${given}, which does not exist.`);
  const browser = given || (findBrowser() ?? install());
  provide('browser', browser ?? '');
  if (browser) return;
  const advice = 'Chromium was not found and could not be installed. Put it on PATH, or set TEST_BROWSER to its path.';
  if (process.env.CI) throw new Error(advice);
  return () =>
    console.error(
      `\n${'!'.repeat(79)}\nTHE BROWSER TESTS (test/web/browser-*.test.ts) WERE SKIPPED.\n${advice}\n${'!'.repeat(79)}\n`,
    );
}
