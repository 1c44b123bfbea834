import { expect, test } from 'vitest';
import { readConfig } from './config.ts';
import { checkAddress } from './start-checks.ts';

test("a HOST that is not this machine's is refused, and traced to where it was set", async () => {
  // An address that is set aside for examples, so no machine has it. Nothing is sent to it.
  const config = readConfig({ HOST: '192.0.2.1', PORT: '0' }, { HOST: 'shell' });
  await expect(checkAddress(config)).rejects.toThrow(/cannot listen on .*the shell's value wins over \.env/);
});
