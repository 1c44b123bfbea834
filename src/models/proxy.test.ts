import { expect, test } from 'vitest';
import { readProxy } from './proxy.ts';

test('ALL_PROXY stands in for either kind, a name in lower case wins, and the advice holds no address', () => {
  const proxy = readProxy({
    ALL_PROXY: 'kit:hush@all.test:8080',
    https_proxy: 'http://low.test',
    HTTPS_PROXY: 'http://up.test',
  });
  expect(proxy).toMatchObject({ httpProxy: 'http://kit:hush@all.test:8080', httpsProxy: 'http://low.test' });
  expect(proxy.advice).not.toMatch(/hush|\.test/);
});

test.each([
  ['other.test, 10.0.0.2', 'other.test, 10.0.0.2,localhost,127.0.0.1,[::1]'],
  ['*', '*'],
])('NO_PROXY=%s is kept, and this machine is never behind the proxy', (NO_PROXY, noProxy) => {
  expect(readProxy({ NO_PROXY }).noProxy).toBe(noProxy);
});

test('a proxy that cannot be used is named', () => {
  expect(readProxy({ HTTPS_PROXY: 'socks5://a.test' })).toMatchObject({
    httpsProxy: '',
    advice: 'HTTPS_PROXY is not an http or https address, so it is not used.',
  });
});
