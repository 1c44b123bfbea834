// Every request to an agent goes through here. The SDK's errors have no status, so HTTP faults are named here too.
import type { ProviderSetup } from '../../catalogue.ts';
import { AsleepFault, downFault, limitedFault, ModelFault } from '../../faults.ts';
import { waitOf } from '../retry-after.ts';

const CORRECT_ADDRESS = 'The host must correct its address in PIECEMIND_AGENTS and restart Piecemind';

export function isOwnOrigin(setup: ProviderSetup, url: string): boolean {
  return URL.canParse(url) && new URL(url).origin === new URL(setup.url).origin;
}

export function elsewhereFault(setup: ProviderSetup, url: string): ModelFault {
  const other = URL.canParse(url) ? new URL(url).origin.slice(0, 100) : 'an address that is not valid';
  return new ModelFault(
    'rejected',
    `${setup.label} was named at ${new URL(setup.url).origin}, but its card points to ${other}, so nothing was sent there.`,
    { fix: "The agent's owner must correct the card, or the host must name that address in PIECEMIND_AGENTS" },
  );
}

export function signInAdvice({ prefix, key }: ProviderSetup): string {
  return `The host must ${key ? 'correct' : 'set'} ${prefix}_TOKEN and restart Piecemind`;
}

function redirectFault({ label }: ProviderSetup): ModelFault {
  return new ModelFault('rejected', `${label} answered with a redirect, which is not followed.`, {
    fix: CORRECT_ADDRESS,
  });
}

function statusFault(setup: ProviderSetup, { status, headers }: Response): ModelFault | undefined {
  const { label, key } = setup;
  const wait = waitOf(headers, '');
  if (status >= 300 && status < 400) return redirectFault(setup);
  if (status === 401 || status === 403) {
    const problem = `${label} ${key ? 'did not accept the token' : 'wants a token'}.`;
    return new ModelFault('key', problem, { fix: signInAdvice(setup), retry: 'after-fix' });
  }
  if (status === 413) {
    return new ModelFault('rejected', `${label} does not take a request as large as a photo.`, {
      fix: "The agent's owner must raise its limit on a request's size to 10 MB",
      retry: 'after-fix',
    });
  }
  if (status === 429) return limitedFault(setup, wait);
  if ([502, 503, 504].includes(status))
    return new AsleepFault('down', `${label} is not ready.`, { retry: 'soon' }, wait);
  return status >= 500 || status === 408 ? downFault(setup, 'had a fault on its side', wait) : undefined;
}

/** Adds the token, and goes nowhere but to the origin that the host named. */
export function agentFetch(setup: ProviderSetup, send: typeof fetch, signal: AbortSignal): typeof fetch {
  return async (url, init) => {
    if (!isOwnOrigin(setup, String(url))) throw elsewhereFault(setup, String(url));
    const headers = new Headers(init?.headers);
    if (setup.key) headers.set('authorization', `Bearer ${setup.key}`);
    const response = await send(url, { ...init, headers, signal, redirect: 'error' }).catch((error: Error) => {
      if (error.cause instanceof Error && /redirect/.test(error.cause.message)) throw redirectFault(setup);
      const fix = 'The host should check that it is running at its address in PIECEMIND_AGENTS';
      const fault = new AsleepFault('down', `${setup.label} could not be reached.`, { fix, retry: 'after-fix' });
      throw Object.assign(fault, { cause: error });
    });
    const fault = statusFault(setup, response);
    if (!fault) return response;
    await response.body?.cancel().catch(() => {});
    throw fault;
  };
}
