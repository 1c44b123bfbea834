// Which of this computer's addresses a phone in the room can reach. No system says so, so the adapters are ranked.
import type { NetworkInterfaceInfo } from 'node:os';

type Address = Pick<NetworkInterfaceInfo, 'address' | 'family' | 'internal'> &
  Partial<Pick<NetworkInterfaceInfo, 'mac' | 'netmask'>>;
type Interfaces = Record<string, Address[] | undefined>;

/** Containers, virtual machines and VPNs, such as "docker0", "utun3" or "vEthernet (WSL)". */
const VIRTUAL_NAME =
  /^(docker|br-|veth|virbr|lx[cd]br|podman|cni|vmnet|vbox|utun|tun|tap|ppp|ipsec|wg|zt)|virtual|vmware|vpn|tailscale|zerotier|wireguard|nordlynx|mullvad|hamachi|warp/i;
/**
 * Windows calls many virtual adapters just "Ethernet 2", so their MAC addresses have to tell. In order: VirtualBox,
 * VMware, Hyper-V, Parallels, OpenVPN, Cisco, Fortinet, GlobalProtect, and a tunnel that has none.
 */
const VIRTUAL_MAC = /^(0a:00:27|00:50:56|00:15:5d|00:1c:42|00:ff|00:05:9a|00:09:0f|02:50:41|00:00:00:00:00:00)/i;
/** VirtualBox's own network, such as 192.168.56.1, and 100.64.0.0/10, which mesh VPNs use. */
const VIRTUAL_RANGE = /^(192\.168\.56|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\./;
const PRIVATE_RANGE = /^(10|192\.168|172\.(1[6-9]|2\d|3[01]))\./;
/** "Wi-Fi" and "WLAN" on Windows, "wlp3s0" on Linux, and "en0" on a Mac laptop. */
const WIFI_NAME = /^(wi-?fi|wl|en0$)|wireless/i;

/** Higher is likelier. Each sign outweighs all of those after it. */
function likelihood(name: string, { address, mac = '', netmask }: Address): number {
  const isVirtual =
    VIRTUAL_NAME.test(name) || VIRTUAL_MAC.test(mac) || VIRTUAL_RANGE.test(address) || netmask === '255.255.255.255';
  // A computer is seldom number 1 on a network, unless it made that network itself.
  const signs = [!isVirtual, WIFI_NAME.test(name), PRIVATE_RANGE.test(address), !address.endsWith('.1')];
  return signs.reduce((score, sign) => score * 2 + Number(sign), 0);
}

/** This computer's IPv4 addresses with their adapters' names, the one that phones are likeliest to reach first. */
export function lanAddresses(interfaces: Interfaces): { adapter: string; address: string }[] {
  return Object.entries(interfaces)
    .flatMap(([adapter, addresses = []]) => addresses.map((each) => ({ adapter, ...each })))
    .filter(({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'))
    .toSorted((a, b) => likelihood(b.adapter, b) - likelihood(a.adapter, a))
    .map(({ adapter, address }) => ({ adapter, address }));
}
