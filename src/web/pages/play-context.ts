import type { Piece } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { Forms } from './forms.ts';

/** The player who is looking at a page, and what its forms need. */
export interface PlayContext {
  actor: Actor;
  overview: Overview;
  /** The player's own pieces, with their instructions. */
  mine: Piece[];
  forms: Forms;
  /** The page's path, which its forms post under. */
  base: string;
  /** The seat's token, where addresses must carry it because the browser keeps no cookies. */
  seat: string | undefined;
}
