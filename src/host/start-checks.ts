// Checks that both start-up and `doctor` make, so that the two agree. Those of the data folder are in src/db/folder/folder.ts.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { UserError } from '../game/errors.ts';
import type { Config } from './config.ts';
import { howToSet } from './environment.ts';

/** Tests the address by listening on it briefly. `ownPort` is a running Piecemind's, and does not count as in use. */
export async function checkAddress({ web: { host, port }, origins }: Config, ownPort?: number): Promise<void> {
  const server = createServer((socket) => socket.destroy());
  try {
    await once(server.listen(port === ownPort ? 0 : port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const setPort = (to: string): string => howToSet(origins, 'PORT', to);
    const setHost = howToSet(origins, 'HOST', 'an address of this machine, such as 127.0.0.1');
    const problems: Record<string, string> = {
      EADDRINUSE: `Port ${port} is in use: stop what is using it, or change the port: ${setPort(`another, such as ${port + 1}`)}.`,
      EACCES: `This user may not listen on port ${port}: ${setPort('one above 1023')}.`,
    };
    throw new UserError(problems[code ?? ''] ?? `Piecemind cannot listen on ${host}: ${setHost}.`);
  }
  await once(server.close(), 'close');
}
