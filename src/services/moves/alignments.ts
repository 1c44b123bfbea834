// Joins a game's photos up for History and the report. A turn aligns its photo only if its roll call needs that.
import { type Alignment, carrier } from '../../game/alignment.ts';
import { isStray } from '../../game/turn/status.ts';
import type { Turn } from '../../game/types.ts';
import { alignPhotos } from '../../photos/align/aligner.ts';
import type { Core } from '../core.ts';

/** A pair takes about half a second, so one request aligns only the newest of those that are left. */
const MOST_PAIRS = 40;

/** Those of the turns that count, and whose photo shows the board. */
export function turnsOnBoard({ store }: Core, turns: Turn[]): Turn[] {
  return turns.filter(({ id, status }) => status !== 'undone' && !store.moves.current(id).some(isStray));
}

/** The alignments that join these turns' photos, which are in order. It stores those that it has to work out. */
export async function alignmentsOf({ store, log }: Core, turns: Turn[]): Promise<Alignment[]> {
  const stored = (): Alignment[] => turns.flatMap(({ id }) => store.roster.alignments(id));
  const known = stored();
  const pairs = turns.slice(1).map(({ id }, index) => ({ fromId: turns[index]?.id ?? 0, turnId: id }));
  const wasTried = ({ fromId, turnId }: (typeof pairs)[number]): boolean =>
    store.roster.alignments(turnId).some((each) => each.fromId === fromId);
  const due = pairs.filter((pair) => !wasTried(pair) && !carrier(known, pair.fromId, pair.turnId));
  const loader = (turnId: number) => (): Buffer => store.photos.jpeg(turnId) ?? Buffer.alloc(0);
  try {
    for (const pair of due.reverse().slice(0, MOST_PAIRS)) {
      // Another request, or the turn itself, may do the same pair meanwhile.
      const aligned = wasTried(pair) ? undefined : await alignPhotos(loader(pair.fromId), loader(pair.turnId));
      if (aligned && !wasTried(pair)) store.roster.setAlignment({ ...pair, ...aligned });
    }
  } catch (err) {
    log.warn({ err }, 'Two photos could not be compared, so some paths are left out');
  }
  return stored();
}
