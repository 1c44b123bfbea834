import type { Store } from '../db/store.ts';
import { type Core, change } from './core.ts';
import type { Services } from './services.ts';

/** One topic of what people can do. `Uses` names the other services that it calls, and it can reach no others. */
export abstract class Service<Uses extends keyof Services = never> {
  constructor(protected readonly services: Pick<Services, 'core' | Uses>) {}

  protected get core(): Core {
    return this.services.core;
  }

  protected get store(): Store {
    return this.core.store;
  }

  /** Stores a change to the game's rules, players or pieces, and then announces it. */
  protected changeGame<T>(gameId: number, work: () => T): T {
    return change(this.core, gameId, 'game', work);
  }

  /** For a change that was made some other way, such as the making of a game. */
  protected announce(gameId: number): void {
    this.core.events.emit('changed', gameId, 'game');
  }
}
