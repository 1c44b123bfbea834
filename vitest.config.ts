import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.ts', 'test/**/*.test.ts'],
    globalSetup: ['test/support/find-browser.ts'],
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 30_000,
    expect: { poll: { timeout: 20_000, interval: 10 } },
    // Most tests spend their time waiting on sockets, so even two cores take several at once.
    maxWorkers: 3,
    // Loading discord.js and the SDKs afresh for each file would take a quarter of the whole run.
    isolate: false,
  },
});
