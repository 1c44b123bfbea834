// Which host names the table answers to, and which address a request counts against for rate limits.
import { isIP } from 'node:net';
import { hostname } from 'node:os';

export interface Binding {
  /** The address or name that the table listens on. */
  host: string;
  publicUrl: string | undefined;
}

/** Endings that routers and mDNS put after a machine's name. Nobody can register a name under them. */
const LOCAL_ENDINGS = ['', '.local', '.lan', '.home', '.home.arpa', '.internal', '.localdomain'];

/** The name or address in a Host header, without its port, brackets or final dot. */
function nameIn(authority: string): string {
  const [, bracketed, plain] = /^(?:\[([^\]]+)\]|([^:]+?)\.?)(?::\d*)?$/.exec(authority.toLowerCase()) ?? [];
  return bracketed ?? plain ?? '';
}

/**
 * Whether a Host header names this table. This guards against DNS rebinding: any site can point its name at this
 * machine, and only this header then tells its pages from the table's. An IP address cannot be rebound, so any is fine.
 */
export function isOwnHost(header: string | undefined, { host, publicUrl }: Binding, machine = hostname()): boolean {
  const name = nameIn(header ?? '');
  if (isIP(name) || name === 'localhost' || name.endsWith('.localhost')) return true;
  const [short] = machine.split('.');
  const own = [machine, ...LOCAL_ENDINGS.map((ending) => short + ending), host, publicUrl && new URL(publicUrl).host];
  return name !== '' && own.some((each) => each && nameIn(each) === name);
}

/** One IPv6 subscriber has a whole /64 to choose from, so that counts as one address. */
function networkOf(address: string): string {
  const plain = address.replace(/^::ffff:(?=\d+\.)|%.*/gi, '');
  if (isIP(plain) !== 6) return plain;
  const [head = [], tail = []] = plain.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return String(groups.slice(0, 4).map((group) => Number.parseInt(group, 16)));
}

/**
 * Anyone can write X-Forwarded-For. It is believed only when the public URL declares a proxy, and only from this
 * machine, since a private address may be a guest's. Only the last entry is the proxy's; a visitor can forge the rest.
 */
export function visitorNetwork(peer: string, headers: Record<string, string | undefined>, binding: Binding): string {
  const viaProxy = binding.publicUrl && /^(::ffff:)?127\.|^::1$/.test(peer) && isOwnHost(headers.host, binding);
  const hop = (viaProxy && headers['x-forwarded-for']?.split(',').at(-1)?.trim()) || '';
  // Some proxies add the port, which changes with each connection.
  return networkOf([hop, nameIn(hop)].find((each) => isIP(each)) ?? peer);
}

export function isOwnOrigin(origin: string, host: string | undefined, { publicUrl }: Binding): boolean {
  return [`http://${host}`, `https://${host}`, publicUrl].includes(origin);
}
