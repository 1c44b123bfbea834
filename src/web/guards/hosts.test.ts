import { expect, test } from 'vitest';
import { isOwnHost, visitorNetwork } from './hosts.ts';

const PLAIN = { host: '0.0.0.0', publicUrl: undefined };
const PROXIED = { host: '127.0.0.1', publicUrl: 'https://games.example.com' };

test("addresses, localhost, the machine's names and the public URL's are the table's own, and nothing like them is", () => {
  const own = [
    '127.0.0.1:3000',
    '192.168.1.5',
    '[::1]:3000',
    '[fe80::1]',
    'LOCALHOST.:80',
    'app.localhost',
    'den',
    'den.local:3000',
    'den.lan',
    'den.example.org',
    'games.example.com:443',
  ];
  const others = [
    undefined,
    '',
    ':80',
    'other.test',
    '127.0.0.1.other.test',
    'localhost.other.test',
    'den.other.test',
    'den.com',
    'a.games.example.com',
    'other.test:80@127.0.0.1',
    '[other.test]',
  ];
  expect([...own, ...others].filter((name) => isOwnHost(name, PROXIED, 'Den.example.org'))).toEqual(own);
  expect(isOwnHost('box.test:3000', { ...PLAIN, host: 'box.test' }, 'den')).toBe(true);
});

test.each([
  ['no proxy is declared', '127.0.0.1', '203.0.113.7', PLAIN, '127.0.0.1'],
  ['the last hop', '::ffff:127.0.0.1', '198.51.100.1, 203.0.113.7', PROXIED, '203.0.113.7'],
  ['a hop with a port', '::1', '203.0.113.7:51000', PROXIED, '203.0.113.7'],
  ['a hop that is no address', '127.0.0.1', '203.0.113.7, unknown', PROXIED, '127.0.0.1'],
  ['a guest on the wifi', '::ffff:192.168.1.9', '203.0.113.7', PROXIED, '192.168.1.9'],
])('whose request it is: %s', (_, peer, forwarded, reach, network) => {
  expect(visitorNetwork(peer, { host: 'localhost', 'x-forwarded-for': forwarded }, reach)).toBe(network);
});

test("a page under another name on the host's machine is no proxy", () => {
  expect(visitorNetwork('127.0.0.1', { host: 'other.test', 'x-forwarded-for': '203.0.113.7' }, PROXIED)).toBe(
    '127.0.0.1',
  );
});

test('the addresses of one IPv6 network count as one', () => {
  const peers = ['2001:db8::1', '2001:0DB8:0:0:a:b:c:d', '2001:db8::5:6:7:8', '2001:db8:0:1::1'];
  const networks = peers.map((peer) => visitorNetwork(peer, {}, PLAIN));
  expect(networks.map((each) => each === networks[0])).toEqual([true, true, true, false]);
});
