import type { Piece, Player } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { LiveState } from '../live/live.ts';
import type { WebTable } from '../table.ts';

/** The player who is looking at a page. */
export interface Seated extends Actor {
  player: Player;
  /** The path of their own page, which its forms post under. */
  base: string;
  /** The seat's token, where addresses must carry it because the browser keeps no cookies. */
  seat: string | undefined;
}

/** What a player's own page is drawn from. */
export interface PlayContext extends Seated {
  table: WebTable;
  state: LiveState;
  overview: Overview;
  /** The number of a turn that the page stays on, while later turns are played. */
  earlier: number | undefined;
  /** The player's own pieces, with their instructions. */
  mine: Piece[];
}
