import { expect, onTestFinished, test } from 'vitest';
import { serveOnLoopback } from '../../../test/stand-ins/http.ts';
import { UserError } from '../../game/errors.ts';
import { download } from './download.ts';

test('a file of undeclared length arrives whole after a broken first try, and stops at the limit', async () => {
  const parts = ['a', 'b'.repeat(70_000), 'c'.repeat(200_000)];
  let requests = 0;
  const { url, close } = await serveOnLoopback((_request, response) => {
    for (const part of parts) response.write(part);
    if (requests++ === 0) response.destroy();
    else response.end();
  }, expect.unreachable);
  onTestFinished(close);
  const tooLarge = () => new UserError('Too large.');
  expect(String(await download(url, { maxBytes: 270_001, tooLarge }))).toBe(parts.join(''));
  await expect(download(url, { maxBytes: 270_000, tooLarge })).rejects.toThrow('Too large.');
  expect(requests).toBe(3);
});
