import type { Logger } from 'pino';
import type { Store } from '../db/store.ts';
import type { Site } from '../game/links.ts';
import type { Actor } from '../services/people/actor.ts';
import type { Services } from '../services/services.ts';
import type { Caller } from './server.ts';
import type { Input, Output, ToolName } from './tools.ts';

/** What every tool works with. */
export interface ToolContext {
  services: Services;
  store: Pick<Store, 'transaction'>;
  log: Logger;
  /** Undefined where no web table runs. */
  site(): Site | undefined;
}

/** The work of these tools, under their names. */
export type Handlers<Names extends ToolName> = {
  [Name in Names]: (context: ToolContext & Caller, input: Input<Name>) => Output<Name> | Promise<Output<Name>>;
};

/** The assistant is the host's own, so it manages every game. It has no seat, and so owns no piece. */
export function assistantAt({ services }: ToolContext, code: string): Actor {
  return { game: services.access.byCode(code), player: undefined, manager: true, name: 'the assistant' };
}
