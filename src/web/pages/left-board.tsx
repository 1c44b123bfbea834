// The sheet's one line for all the pieces that have left the board.

import { listSome } from '../../game/text.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { awaitsBench } from '../../game/turn/status.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { Fold } from '../components/fold.tsx';
import { ActionButton } from '../components/form.tsx';
import { type Part, part, shortHash } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

const MOST_NAMES = 8;

interface Leaving {
  names: string;
  /** What becomes of them. It may be empty. */
  outlook: string;
  offersBench: boolean;
}

function leavingOf(turn: Turn, moves: Move[], { game, turn: latest }: Overview): Leaving {
  const names = listSome(
    moves.map((move) => `${move.piece.name} (${numberOf(move)})`),
    MOST_NAMES,
  );
  const inPlay = moves.filter(awaitsBench).length;
  const benched = moves.filter((move) => move.benched).length;
  const isOpen = inPlay > 0 && latest?.id === turn.id && !game.ended;
  const sitOut = `${moves.length > 1 ? 'They sit' : 'It sits'} out from the next photo.`;
  if (isOpen && game.settings.autoBench) return { names, outlook: sitOut, offersBench: false };
  const outlook = benched === moves.length ? 'Benched.' : benched > 0 ? `${benched} of them benched.` : '';
  return { names, outlook, offersBench: isOpen };
}

function Gist({ leaving: { names, outlook } }: { leaving: Leaving }): Html {
  return (
    <span class="gist" data-announce={`Left the board: ${names}.`}>
      <b>Left the board:</b> <bdi>{names}</bdi>. {outlook}
    </span>
  );
}

/** On the shared screen, where nothing opens. */
export function plainLeftPart(turn: Turn, moves: Move[], overview: Overview): Part {
  return part(
    `left-${turn.id}`,
    <p class="left">
      <Gist leaving={leavingOf(turn, moves, overview)} />
    </p>,
  );
}

/** On a player's page it opens to show `lines`, the pieces' own. */
export function leftPart(turn: Turn, moves: Move[], lines: Part[], { overview, base }: PlayContext): Part {
  const id = `left-${turn.id}`;
  const leaving = leavingOf(turn, moves, overview);
  const draw = (): Html => (
    <div class="left">
      <Fold id={`${id}-fold`} class="" summary={<Gist leaving={leaving} />}>
        {lines.map((line) => line.draw())}
      </Fold>
      {leaving.offersBench && (
        <ActionButton id={`bench-off-${turn.id}`} action={`${base}/turns/${turn.id}/bench`} label="Bench" />
      )}
    </div>
  );
  return { id, key: shortHash([leaving, lines.map(({ key }) => key)]), draw };
}
