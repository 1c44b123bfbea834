import type { AgentCard } from '@a2a-js/sdk';
import {
  type Client,
  ClientFactory,
  DefaultAgentCardResolver,
  JsonRpcTransportFactory,
  RestTransportFactory,
} from '@a2a-js/sdk/client';
import { z } from 'zod';
import { attempt } from '../../../game/errors.ts';
import { clip, oneLine } from '../../../game/text.ts';
import type { ProviderSetup } from '../../catalogue.ts';
import { ModelFault } from '../../faults.ts';
import type { Checked } from '../../provider.ts';
import { agentFetch, elsewhereFault, isOwnOrigin } from './wire.ts';

const WELL_KNOWN = '.well-known/agent-card.json';
const EARLIER_WELL_KNOWN = '.well-known/agent.json';
/** For a card that does not say how long it may be kept. */
const KEEP_SECONDS = 300;
const legacyCompat = { enabled: true };

/** The SDK checks nothing in a 1.0 card. These are the parts that are used. */
const cardSchema = z.looseObject({
  name: z.string().catch(''),
  supportedInterfaces: z.array(
    z.looseObject({ url: z.string(), protocolBinding: z.string(), protocolVersion: z.string().catch('1.0') }),
  ),
  defaultInputModes: z.array(z.string()).catch([]),
  skills: z.array(z.looseObject({ inputModes: z.array(z.string()).catch([]) })).catch([]),
  securityRequirements: z.array(z.unknown()).catch([]),
});

function parseCard(text: string): AgentCard {
  const card = new DefaultAgentCardResolver({ legacyCompat }).normalizeAgentCard(JSON.parse(text));
  return cardSchema.parse(card) as unknown as AgentCard;
}

/** Where the card may be: under the address or at its origin, by the name of today or by that of early releases. */
function cardAddresses(url: string): string[] {
  if (url.endsWith('.json')) return [url];
  const bases = [...new Set([url.replace(/\/+$/, ''), new URL(url).origin])];
  return [WELL_KNOWN, EARLIER_WELL_KNOWN].flatMap((path) => bases.map((base) => `${base}/${path}`));
}

/** Ignores a server's fault or refusal, but not a redirect or a card that cannot be used. */
function unlessRejected(error: unknown): undefined {
  if (error instanceof ModelFault && error.kind === 'rejected') throw error;
  return undefined;
}

function secondsToKeep(headers: Headers): number {
  const control = headers.get('cache-control') ?? '';
  return /no-store|no-cache/i.test(control) ? 0 : Number(/max-age=(\d+)/i.exec(control)?.[1] ?? KEEP_SECONDS);
}

/** `card` lists only the one interface to use. */
export function clientFor(card: AgentCard, fetchImpl: typeof fetch): Promise<Client> {
  const options = { fetchImpl, legacyCompat };
  const transports = [new JsonRpcTransportFactory(options), new RestTransportFactory(options)];
  return new ClientFactory({ transports }).createFromAgentCard(card);
}

/** Some agents speak only 0.3 under a card that says 1.0. */
export function asLegacy(card: AgentCard): AgentCard {
  return { ...card, supportedInterfaces: card.supportedInterfaces.map((way) => ({ ...way, protocolVersion: '0.3' })) };
}

/** Reads one agent's card, and keeps it for as long as the agent allows. */
export class CardCache {
  #kept: { card: AgentCard; until: number } | undefined;

  constructor(private readonly setup: ProviderSetup) {}

  forget(): void {
    this.#kept = undefined;
  }

  amend(card: AgentCard): void {
    if (this.#kept) this.#kept.card = card;
  }

  /** Uses the global `fetch`, because the call's own would take the card's bytes for the start of the answer. */
  async read(signal: AbortSignal): Promise<AgentCard> {
    if (this.#kept && this.#kept.until > performance.now()) return this.#kept.card;
    const send = agentFetch(this.setup, fetch, signal);
    const { url, label } = this.setup;
    const readAt = async (address: string): Promise<AgentCard | undefined> => {
      const response = await send(address, { headers: { 'A2A-Version': '1.0' } });
      // An endpoint may answer with a stream that never ends.
      const isStream = response.headers.get('content-type')?.includes('event-stream');
      const text = isStream ? await response.body?.cancel() : await response.text();
      const card = response.ok && text ? attempt(() => parseCard(text)) : undefined;
      if (!card) return undefined;
      this.#kept = { card: this.#narrow(card), until: performance.now() + secondsToKeep(response.headers) * 1000 };
      return this.#kept.card;
    };
    for (const address of cardAddresses(url)) {
      const card = await readAt(address);
      if (card) return card;
    }
    // The address may be the card's own, under any name. If it is an endpoint, it may turn a GET down in any way.
    const own = url.endsWith('.json') ? undefined : await readAt(url).catch(unlessRejected);
    if (own) return own;
    throw new ModelFault('unknown-model', `${label} has no A2A card at its address.`, {
      fix: `The host must give the address of its card in PIECEMIND_AGENTS, and restart Piecemind. The agent's owner knows it, and it usually ends in /${WELL_KNOWN}`,
    });
  }

  /** Keeps the first interface that we can speak, at the origin that the host named. */
  #narrow(card: AgentCard): AgentCard {
    const spoken = card.supportedInterfaces.filter(
      (way) => /^(JSONRPC|HTTP\+JSON)$/i.test(way.protocolBinding) && /^(1|0\.3)\b/.test(way.protocolVersion),
    );
    const chosen = spoken.find(({ url }) => isOwnOrigin(this.setup, url));
    if (chosen) return { ...card, supportedInterfaces: [chosen] };
    if (spoken[0]) throw elsewhereFault(this.setup, spoken[0].url);
    throw new ModelFault('rejected', `${this.setup.label} offers no way in that Piecemind can use.`, {
      fix: "The agent's owner must offer A2A 1.0 or 0.3, over JSON-RPC or HTTP+JSON",
    });
  }

  async check(signal: AbortSignal): Promise<Checked> {
    const { key, url, prefix } = this.setup;
    const { name, supportedInterfaces, capabilities, defaultInputModes, skills, securityRequirements } =
      await this.read(signal);
    const modes = [...defaultInputModes, ...skills.flatMap(({ inputModes }) => inputModes)];
    const version = supportedInterfaces[0]?.protocolVersion.startsWith('1') ? '1.0' : '0.3';
    const warnings = [
      !modes.some((mode) => /^(image(\/(jpe?g|\*))?|\*\/\*)$/i.test(mode)) &&
        'its card does not list image/jpeg as an input, so it may not look at the photo.',
      !key && securityRequirements.length > 0 && `its card asks for a sign-in. Set ${prefix}_TOKEN in .env.`,
      // Plain http to any host but this machine, such as http://192.168.1.5:9000.
      /^http:\/\/(?!(localhost|127\.[\d.]+|\[::1\])([:/]|$))/i.test(url) &&
        'its address is plain http, so others on the network can read the photo, the instructions and the token.',
    ];
    return {
      isListed: true,
      summary: `its card says "${clip(oneLine(name), 80)}", on A2A ${version}, ${capabilities?.streaming ? '' : 'not '}streamed.`,
      warnings: warnings.filter((warning) => warning !== false),
    };
  }
}
