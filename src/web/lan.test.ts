import { expect, test } from 'vitest';
import { lanAddresses } from './lan.ts';

const ip = (address: string, more = {}) => [{ address, internal: false, family: 'IPv4' as const, ...more }];

test("the room's address is a real adapter's, and the others that might work follow it", () => {
  expect(
    lanAddresses({
      lo: ip('127.0.0.1', { internal: true }),
      docker0: ip('172.17.0.1'),
      eth1: ip('169.254.3.3'),
      wlan0: [...ip('fe80::1', { family: 'IPv6' }), ...ip('192.168.1.5')],
    }),
  ).toEqual([
    { adapter: 'wlan0', address: '192.168.1.5' },
    { adapter: 'docker0', address: '172.17.0.1' },
  ]);
});

test.each([
  ['VirtualBox, by its range', 'Ethernet 2', ip('192.168.56.1')],
  ['VirtualBox, by its MAC address', 'Ethernet 2', ip('192.168.99.7', { mac: '0a:00:27:00:00:0c' })],
  ['WSL', 'vEthernet (WSL)', ip('172.20.16.9')],
  ['a VPN, by its name', 'ProtonVPN', ip('10.2.0.2')],
  ['a VPN, by its MAC address', 'Ethernet 3', ip('10.8.0.6', { mac: '00:ff:3a:11:22:33' })],
  ['a VPN, by its netmask', 'office', ip('10.8.0.6', { netmask: '255.255.255.255' })],
  ['a mesh VPN', 'Unknown adapter', ip('100.101.3.4')],
  ['a public address', 'Ethernet 4', ip('203.0.113.9')],
  ["a network of this computer's own making", 'bridge100', ip('192.168.64.1')],
])('%s comes after the wifi, and after a cable', (_, name, addresses) => {
  for (const real of ['Wi-Fi', 'Ethernet']) {
    expect(lanAddresses({ [name]: addresses, [real]: ip('10.0.0.23') })[0].adapter).toBe(real);
  }
});

test('the wifi comes before a cable, since phones are on it', () => {
  expect(lanAddresses({ Ethernet: ip('192.168.0.4'), WLAN: ip('192.168.1.5') })[0].adapter).toBe('WLAN');
});
