// The Board's replay. Its frame is part of the page, and the page's script fetches a turn into it when asked.

import { raw } from 'hono/html';
import { MapFigure } from '../../documents/map-figure.tsx';
import { gamePath } from '../../game/links.ts';
import { type Mark, mapOf } from '../../game/map/geometry.ts';
import { drawBadge, drawPath, drawUnderlay } from '../../game/map/svg.ts';
import { describeProgress } from '../../game/turn/summary.ts';
import type { Game } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import type { Overview } from '../../services/games/games.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { pieceClass } from '../assets.ts';
import { picturePath } from '../pictures.ts';
import type { Html } from '../render.ts';
import { Gist } from './gist.tsx';
import { plainSheetParts } from './sheet.tsx';
import { TurnNote, TurnTitle } from './turn.tsx';

function Control({ does, label, sign }: { does: string; label: string; sign?: string }): Html {
  return (
    <button
      type="button"
      class={sign ? 'quiet step' : 'quiet'}
      data-replay={does}
      aria-label={sign && label}
      title={sign && label}
    >
      {sign ?? label}
    </button>
  );
}

/** The buttons beside the live turn. The script shows them once there is a finished turn. */
export function ReplayButtons(): Html {
  return (
    <div id="replay-buttons" class="actions" hidden>
      <Control does="earlier" label="Earlier turn" sign="‹" />
      <Control does="play" label="Replay" />
    </div>
  );
}

export function ReplayFrame({ game }: { game: Game }): Html {
  return (
    <dialog id="replay" aria-label="Replay" data-turns={`${gamePath(game)}/board/turns`}>
      <div id="replay-turn" />
      <div class="replay-controls actions">
        <Control does="earlier" label="Earlier turn" />
        <Control does="later" label="Later turn" />
        <p id="replay-status" role="status" />
        <Control does="back" label="Previous move" sign="‹" />
        <button type="button" id="replay-play" data-replay="play" autofocus>
          Play
        </button>
        <Control does="forward" label="Next move" sign="›" />
        <Control does="live" label="Back to live" />
      </div>
    </dialog>
  );
}

/** The points that the script slides the piece through, as "x,y x,y". */
function wayOf({ at, via, to }: Mark): string | undefined {
  return to ? [at, ...via, to].map(({ x, y }) => `${Math.round(x)},${Math.round(y)}`).join(' ') : undefined;
}

/** The token is a disc cut from the photo, which the script moves as a hand would move the piece. */
function ReplayMap({ view: { turn, moves }, game }: { view: TurnView; game: Game }): Html {
  const map = mapOf(turn, moves);
  const { marks, sizes } = map;
  const photo = picturePath('photos', game, turn);
  const radius = Math.round(sizes.ring);
  return (
    <div class="map">
      <MapFigure map={map} photo={photo} label={`The board at turn ${turn.number}, with the moves drawn on it.`}>
        <g class="underlay">{raw(drawUnderlay(map))}</g>
        {marks.map((mark) => (
          <g data-slot={mark.move.slot} data-way={wayOf(mark)}>
            {raw(drawPath(mark, sizes))}
          </g>
        ))}
        <clipPath id="token-edge">
          <circle r={radius} />
        </clipPath>
        <g class="token">
          <g clip-path="url(#token-edge)">
            <image href={photo} width={map.photo.width} height={map.photo.height} />
          </g>
          <circle r={radius} stroke-width={Math.round(sizes.shaft * 0.6)} />
        </g>
        {marks.map((mark) => (
          <g data-slot={mark.move.slot}>{raw(drawBadge(mark, sizes))}</g>
        ))}
      </MapFigure>
    </div>
  );
}

/** A piece that has no move, and says nothing about that, would only hold the replay up. */
function isWorthShowing({ answer, ruling, moved }: MoveView): boolean {
  return Boolean(ruling || answer?.speech || moved);
}

export function replayedTurn(view: TurnView, overview: Overview): Html {
  const { turn, moves } = view;
  return (
    <>
      <ReplayMap view={view} game={overview.game} />
      <section>
        <div class="wall-head">
          <div class="turn-title">
            <b class="replay-tag">Replay</b>
            <TurnTitle turn={turn} />
            <p class="progress">{describeProgress(turn, moves)}</p>
          </div>
          <p class="wall-page" />
        </div>
        <TurnNote turn={turn} />
        <div class="sheet wall">
          {plainSheetParts(view, overview).map(({ draw }) => (
            <div>{draw()}</div>
          ))}
        </div>
        <div class="scenes" aria-live="polite">
          {moves.filter(isWorthShowing).map((move) => (
            <p class={`scene ${pieceClass(move)}`} data-slot={move.slot}>
              <Gist move={move} />
            </p>
          ))}
        </div>
      </section>
    </>
  );
}
