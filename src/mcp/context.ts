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

/** A call of a tool that is given a game's code. `actor` is the assistant at that game. */
export type GameCall = ToolContext & Caller & { actor: Actor };

type Call<Name extends ToolName> = Input<Name> extends { code: string } ? GameCall : ToolContext;

/** The work of these tools, under their names. */
export type Handlers<Names extends ToolName> = {
  [Name in Names]: (context: Call<Name>, input: Input<Name>) => Output<Name> | Promise<Output<Name>>;
};
