// Shared by the tests and the scripts, so nothing here imports vitest.
import { type ChildProcess, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const BUILT = fileURLToPath(new URL('../../dist/main.js', import.meta.url));

export function scratchFolder() {
  return mkdtempSync(join(tmpdir(), 'piecemind-'));
}

/** Resolves with the first truthy result. */
export async function until<T>(
  look: () => T | Promise<T>,
  timeoutMs = 20_000,
): Promise<NonNullable<Exclude<T, false>>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const found = await look();
    if (found) return found as NonNullable<Exclude<T, false>>;
    if (Date.now() > deadline) throw new Error(`Waited in vain for: ${look}`);
    await sleep(10);
  }
}

/** The same seed gives the same numbers, from 0 up to 1. */
export function seeded(seed: number | string) {
  let count = 0;
  return () => createHash('sha1').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32;
}

export function gate() {
  let open = () => {};
  const opened = new Promise<void>((resolve) => {
    open = resolve;
  });
  return { opened, open };
}

/** The built program, in its own folder, with nothing of this machine's environment but the PATH. */
export class Program {
  stdout = '';
  stderr = '';
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;

  constructor(args: string[], env: Record<string, string>, cwd: string, main = [BUILT]) {
    this.child = spawn(process.execPath, [...main, ...args], { cwd, env: { PATH: process.env.PATH, ...env } });
    this.child.stdout?.setEncoding('utf8').on('data', (text) => {
      this.stdout += text;
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text) => {
      this.stderr += text;
    });
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  get running() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  async says(pattern: RegExp) {
    await until(() => pattern.test(this.stdout) || !this.running, 30_000);
    const match = pattern.exec(this.stdout);
    if (!match) throw new Error(`The program ended without saying ${pattern}:\n${this.stdout}${this.stderr}`);
    return match;
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}
