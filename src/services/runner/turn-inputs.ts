import type { Store } from '../../db/store.ts';
import { followedTrace, type Prompt } from '../../game/prompt/prompt.ts';
import type { Move, Trace, Turn } from '../../game/types.ts';
import { type ModelRequest, plainRequest } from '../../models/provider.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { SharedPhoto } from '../../models/shared-photo.ts';
import type { Answerer } from '../calls/task.ts';
import { piecePrompt } from './piece-prompt.ts';
import { toolsFor } from './toolbox.ts';

/** All that a run is given, besides the moves in its sink. None of it need be stored. */
export interface TurnSource {
  /** Its id names its photo, in traces and in a provider's file store. So a photo that is no turn's needs an id below zero. */
  turn: Pick<Turn, 'id' | 'photoSize' | 'note' | 'dice' | 'zoom'>;
  rules: string;
  /** The game's own choice of model, which is the first wish for a roll call. */
  model: string | null;
  /** This turn's photo, or an earlier one that a trace names. */
  photo(turnId: number): Buffer;
  /** The largest copy of this turn's photo, for a piece to zoom into. */
  original(): Buffer;
}

export function storedSource({ games, photos }: Store, turn: Turn): TurnSource {
  return {
    turn,
    rules: games.rules(turn.rulebookId),
    model: games.get(turn.gameId)?.settings.model ?? null,
    photo: (turnId) => photos.jpeg(turnId) ?? Buffer.alloc(0),
    original: () => photos.original(turn.id) ?? Buffer.alloc(0),
  };
}

/** Builds the requests of a run. Each photo is loaded once for them all. */
export class TurnInputs {
  readonly turn: TurnSource['turn'];
  readonly #photos = new Map<number, SharedPhoto>();

  constructor(readonly source: TurnSource) {
    this.turn = source.turn;
  }

  #photo(turnId: number): SharedPhoto {
    const photo = this.#photos.get(turnId) ?? new SharedPhoto(turnId, () => this.source.photo(turnId));
    this.#photos.set(turnId, photo);
    return photo;
  }

  /** Builds a request with no tools. */
  request(prompt: Prompt, earlier: Trace | undefined): ModelRequest {
    const photos = [...(earlier ? [earlier.turnId] : []), this.turn.id].map((id) => this.#photo(id));
    return plainRequest(prompt, photos);
  }

  /** The first request of a piece's conversation. */
  opening(move: Move, { model, thinksAloud }: Answerer): ModelRequest {
    const prompt = piecePrompt({ ...this.turn, ...move, rules: this.source.rules, thinkAloud: thinksAloud, model });
    return { ...this.request(prompt, followedTrace(move.piece)), tools: isAgent(model) ? [] : toolsFor(this.turn) };
  }
}
