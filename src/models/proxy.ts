// HTTPS_PROXY, HTTP_PROXY, ALL_PROXY and NO_PROXY, which Node's fetch does not read by itself.

export interface ProxySettings {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
  /** For the host: what goes through the proxy and what cannot. Empty if none is set. */
  advice: string;
}

/** A server on this machine, such as Ollama, is never behind a proxy. */
const LOOPBACK = 'localhost,127.0.0.1,[::1]';

/** The advice never holds an address, which may have a password in it. */
export function readProxy(env: Record<string, string | undefined>): ProxySettings {
  const get = (name: string): string => (env[name.toLowerCase()] || env[name] || '').trim();
  const unusable: string[] = [];
  const address = (name: string): string => {
    const given = get(name);
    const url = given.includes('://') ? given : `http://${given}`;
    if (URL.canParse(url) && /^https?:/i.test(url)) return url;
    if (given) unusable.push(name);
    return '';
  };
  const [httpProxy, httpsProxy, either] = [address('HTTP_PROXY'), address('HTTPS_PROXY'), address('ALL_PROXY')];
  const used = httpProxy || httpsProxy || either;
  const advice = [
    used &&
      `calls to models and to Discord go through it, except to hosts in NO_PROXY.${env.DISCORD_TOKEN ? " Discord's gateway cannot, and needs a direct connection." : ''}`,
    unusable.length > 0 && `${unusable.join(' and ')} is not an http or https address, so it is not used.`,
  ];
  return {
    httpProxy: httpProxy || either,
    httpsProxy: httpsProxy || either,
    noProxy: get('NO_PROXY') === '*' ? '*' : `${get('NO_PROXY')},${LOOPBACK}`,
    advice: advice.filter(Boolean).join(' '),
  };
}

/**
 * Sets the proxy for the whole process: the model SDKs, downloads and discord.js all use undici's global dispatcher.
 * Node 26 looks for that dispatcher under a new key, which undici sets only from version 7.
 */
export async function useProxy({ httpProxy, httpsProxy, noProxy }: ProxySettings): Promise<void> {
  if (!httpProxy && !httpsProxy) return;
  const { EnvHttpProxyAgent, setGlobalDispatcher } = await import('undici');
  setGlobalDispatcher(new EnvHttpProxyAgent({ httpProxy, httpsProxy, noProxy }));
}
