import type { Player } from '../../../game/types.ts';
import type { DraftState } from '../../../services/drafts/drafts.ts';
import type { Overview } from '../../../services/games/games.ts';
import type { WebTable } from '../../table.ts';

/** What every section of the manage page is drawn from. */
export interface ManageContext extends Overview {
  table: WebTable;
  /** The page's path, which its forms post under. It holds the manage token. */
  base: string;
  draft: DraftState;
  /** The seat that the manager's browser holds, if it has one. */
  seat: Player | undefined;
}

export interface ManageProps {
  context: ManageContext;
}
