// The sheet's one line for all the pieces that have left the board, or that a photo of something else lacks.

import { listSome } from '../../game/text.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { awaitsBench, isStray } from '../../game/turn/status.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { Fold } from '../components/fold.tsx';
import { ActionButton } from '../components/form.tsx';
import { type Part, part, shortHash } from '../live/regions.ts';
import { type Html, render } from '../render.ts';
import type { PlayContext } from './play-context.ts';

const MOST_NAMES = 8;

/** What the line says, and whether it offers to bench them. */
function leavingOf(turn: Turn, moves: Move[], { game, turn: latest }: Overview): { gist: Html; offersBench: boolean } {
  const names = listSome(
    moves.map((move) => `${move.piece.name} (${numberOf(move)})`),
    MOST_NAMES,
  );
  const benched = moves.filter((move) => move.benched).length;
  const isOpen = moves.some(awaitsBench) && !moves.some(isStray) && latest?.id === turn.id && !game.ended;
  const sitOut = `${moves.length > 1 ? 'They sit' : 'It sits'} out from the next photo.`;
  const soFar = benched === moves.length ? 'Benched.' : benched > 0 ? `${benched} of them benched.` : '';
  const label = moves.some(isStray) ? 'Not in this photo' : 'Left the board';
  const gist = (
    <span class="gist" data-announce={`${label}: ${names}.`}>
      <b>{label}:</b> <bdi>{names}</bdi>. {isOpen && game.settings.autoBench ? sitOut : soFar}
    </span>
  );
  return { gist: render(gist), offersBench: isOpen && !game.settings.autoBench };
}

/** On the shared screen, where nothing opens. */
export function plainLeftPart(turn: Turn, moves: Move[], overview: Overview): Part {
  return part(`left-${turn.id}`, <p class="left">{leavingOf(turn, moves, overview).gist}</p>);
}

/** On a player's page it opens to show `lines`, the pieces' own. */
export function leftPart(turn: Turn, moves: Move[], lines: Part[], { overview, base }: PlayContext): Part {
  const id = `left-${turn.id}`;
  const { gist, offersBench } = leavingOf(turn, moves, overview);
  const draw = (): Html => (
    <div class="left">
      <Fold id={`${id}-fold`} class="" summary={gist}>
        {lines.map((line) => line.draw())}
      </Fold>
      {offersBench && (
        <ActionButton id={`bench-off-${turn.id}`} action={`${base}/turns/${turn.id}/bench`} label="Bench" />
      )}
    </div>
  );
  return { id, key: shortHash([String(gist), offersBench, lines.map(({ key }) => key)]), draw };
}
