// Adds backoff to the gateway connection. By itself discord.js reconnects twice a second for ever, and a client that is
// destroyed between two tries goes on trying.
import type { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  SimpleShardingStrategy,
  type WebSocketOptions,
  type WebSocketShardDestroyOptions,
  WebSocketShardStatus,
} from 'discord.js';

type Manager = Parameters<NonNullable<WebSocketOptions['buildStrategy']>>[0];

/** Private fields of a shard in @discordjs/ws. They may be renamed in any release, so package.json pins its version. */
interface Shard {
  status: WebSocketShardStatus;
  connection: (EventEmitter & { terminate(): void }) | null;
}

/** One try to resume and one to log in afresh are an ordinary reconnection. */
const FREE_TRIES = 2;
const LONG_WAIT_FROM_TRY = 40;

function backoffMs(tries: number): number {
  if (tries <= FREE_TRIES) return 0;
  // Discord resets the token after 1,000 logins in a day.
  return tries < LONG_WAIT_FROM_TRY ? Math.min(250 * 2 ** (tries - FREE_TRIES), 15_000) : 120_000;
}

const never = (): Promise<never> => new Promise(() => {});

/** Spaces the tries to connect, and ends them for good with the signal. Give it to a client as `ws.buildStrategy`. */
export class PatientGateway extends SimpleShardingStrategy {
  #tries = 0;
  #latestTry = 0;

  constructor(
    manager: Manager,
    private readonly ended: AbortSignal,
    private readonly onReach: (reached: boolean) => void = () => {},
  ) {
    super(manager);
    // A shard asks for its session just before it connects, which is the one place where it can be held up.
    const retrieve = manager.options.retrieveSessionInfo;
    manager.options.retrieveSessionInfo = (id): ReturnType<typeof retrieve> => {
      if (ended.aborted) return never();
      const isConnecting = this.#shards.get(id)?.status === WebSocketShardStatus.Idle;
      return isConnecting ? this.#wait().then(() => retrieve(id)) : retrieve(id);
    };
    const reached = (): void => {
      this.#tries = 0;
      onReach(true);
    };
    // The events are named as strings, because the `WebSocketShardEvents` that discord.js exports is a different enum.
    for (const event of ['ready', 'resumed']) (manager as unknown as EventEmitter).on(event, reached);
  }

  get #shards(): Map<number, Shard> {
    return (this as unknown as { shards: Map<number, Shard> }).shards;
  }

  /** Fails the login if a private field is gone. Inside a shard, the same failure would leave the login hanging. */
  override async connect(): Promise<void> {
    const shards = this.#shards;
    if (!(shards instanceof Map && [...shards.values()].every((shard) => 'status' in shard && 'connection' in shard))) {
      throw new TypeError('The installed @discordjs/ws lacks fields of the version that package.json pins');
    }
    await super.connect();
  }

  async #wait(): Promise<void> {
    const mine = ++this.#latestTry;
    if (++this.#tries > FREE_TRIES) this.onReach(false);
    await sleep(backoffMs(this.#tries), undefined, { signal: this.ended }).catch(never);
    // One failure can start two tries. Only the later one goes on, or each would open a session.
    if (mine !== this.#latestTry) await never();
  }

  override async destroy(options?: Omit<WebSocketShardDestroyOptions, 'recover'>): Promise<void> {
    // discord.js abandons a socket in mid-handshake with no listener, so its later failure would end the process.
    const sockets = [...this.#shards.values()].map(({ connection }) => connection?.on('error', () => {}));
    await super.destroy(options);
    for (const socket of sockets) socket?.terminate();
  }
}
