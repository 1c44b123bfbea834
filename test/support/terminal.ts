// A subcommand that ends by itself, run in this process. Starting the built program takes about a second.
import { format } from 'node:util';
import { vi } from 'vitest';
import { run } from '../../src/cli/run.ts';

const EVENTS = ['exit', 'SIGINT', 'SIGTERM', 'SIGHUP'];

/** The command sees only this folder and these settings, and leaves the process as it found it. */
export async function runHere(args: string[], env: Record<string, string>, folder: string) {
  const printed = { stdout: '', stderr: '' };
  const print = (stream: keyof typeof printed, text: unknown) => {
    printed[stream] += text;
    return true;
  };
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((...words) => print('stdout', `${format(...words)}\n`)),
    vi.spyOn(console, 'error').mockImplementation((...words) => print('stderr', `${format(...words)}\n`)),
    vi.spyOn(process.stdout, 'write').mockImplementation((text) => print('stdout', text)),
  ];
  const emitter: NodeJS.EventEmitter = process;
  const before = { env: process.env, cwd: process.cwd(), listeners: EVENTS.flatMap((name) => emitter.listeners(name)) };
  process.env = { ...env };
  process.chdir(folder);
  try {
    return { code: await run(args), ...printed };
  } finally {
    process.env = before.env;
    process.chdir(before.cwd);
    for (const spy of spies) spy.mockRestore();
    for (const name of EVENTS) {
      for (const listener of emitter.listeners(name).filter((each) => !before.listeners.includes(each))) {
        emitter.off(name, listener as () => void);
        // This is what removes the throwaway database.
        if (name === 'exit') listener();
      }
    }
  }
}
