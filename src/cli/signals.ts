import { constants } from 'node:os';

/** Ctrl+C, a service manager's stop, and the closing of the terminal. */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SHUTDOWN_MS = 4000;

/**
 * Resolves at the first stop signal, with the exit code that a shell gives a command that it ended, such as 130.
 * The caller then has four seconds to shut down. After that the process exits anyway, with `lateCode` if it is given.
 */
export async function stopSignal(lateCode?: number): Promise<number> {
  const code = await new Promise<number>((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve(128 + constants.signals[signal]));
  });
  setTimeout(() => process.exit(lateCode ?? code), SHUTDOWN_MS);
  return code;
}
