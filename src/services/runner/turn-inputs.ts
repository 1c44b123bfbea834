import type { Store } from '../../db/store.ts';
import { followedTrace, type Prompt } from '../../game/prompt/prompt.ts';
import type { Move, Trace, Turn } from '../../game/types.ts';
import type { Session } from '../../models/pool/pool.ts';
import type { ModelRequest } from '../../models/provider.ts';
import { plainRequest } from '../../models/provider.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { SharedPhoto } from '../../models/shared-photo.ts';
import type { Uploads } from '../calls/uploads.ts';
import { piecePrompt } from './piece-prompt.ts';
import { toolsFor } from './toolbox.ts';

/** What the calls of a turn are shown, loaded once for them all. */
export class TurnInputs {
  readonly rules: string;
  readonly #photos = new Map<number, SharedPhoto>();

  constructor(
    private readonly store: Store,
    private readonly uploads: Uploads,
    readonly turn: Turn,
  ) {
    this.rules = store.games.rules(turn.rulebookId);
  }

  #photo(turnId: number): SharedPhoto {
    const photo =
      this.#photos.get(turnId) ?? new SharedPhoto(turnId, () => this.store.photos.jpeg(turnId) ?? Buffer.alloc(0));
    this.#photos.set(turnId, photo);
    return photo;
  }

  /** Puts a request's photos in the provider's file store, where it has one, and holds the conversation that it opens. */
  send<T>(model: string, request: ModelRequest, call: (request: ModelRequest) => Promise<T>): Promise<T> {
    return this.uploads.send(this.turn.gameId, model, request, call);
  }

  /** Builds a request with no tools, and with nothing marked for the cache. */
  request(prompt: Prompt, earlier: Trace | undefined): ModelRequest {
    const photos = [...(earlier ? [earlier.turnId] : []), this.turn.id].map((id) => this.#photo(id));
    return plainRequest(prompt, photos);
  }

  /** The first request of a piece's conversation. */
  opening(move: Move, { model, thinksAloud }: Pick<Session, 'model' | 'thinksAloud'>, cache: boolean): ModelRequest {
    const prompt = piecePrompt({ ...this.turn, ...move, rules: this.rules, thinkAloud: thinksAloud, model });
    return {
      ...this.request(prompt, followedTrace(move.piece)),
      tools: isAgent(model) ? [] : toolsFor(this.turn),
      cache,
    };
  }
}
