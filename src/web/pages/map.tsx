// The live map. Each ring and each number is a layer of its own, so that an answer sends a phone only what it changes.

import { raw } from 'hono/html';
import { MapFigure } from '../../documents/map-figure.tsx';
import { mapOf } from '../../game/map/geometry.ts';
import { drawBadge, drawPath, drawUnderlay, viewBox } from '../../game/map/svg.ts';
import type { Vector } from '../../game/map/vectors.ts';
import type { Game, Move } from '../../game/types.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { memoize, type Part, part, shortHash } from '../live/regions.ts';
import { photoStamp, picturePath } from '../pictures.ts';
import { classes, type Html } from '../render.ts';

/** The id of a piece's line on the sheet. A rethink keeps the same id. */
export const lineId = memoize(({ turnId, slot }: Move) => `move-${turnId}-${slot}`);

const sharedMap = memoize(({ turn, moves }: TurnView) => mapOf(turn, moves));

/**
 * Every answer lists all the layers again, so a layer is keyed by what it shows and rendered only if that changes.
 * `shapes` is markup that src/game/map has escaped. The page's script finds the piece nearest to a tap by `spot`.
 */
function layerPart(kind: 'path' | 'badge', move: Move, box: string, shapes: string, spot: Vector): Part {
  const [x, y] = [Math.round(spot.x), Math.round(spot.y)];
  const draw = (): Html => (
    <svg viewBox={box} class={classes(kind, move.ticked && 'ticked')} data-line={lineId(move)} aria-hidden="true">
      {raw(shapes)}
      <circle class="spot" cx={x} cy={y} r="1" fill="none" />
    </svg>
  );
  return { id: `${kind}-${lineId(move)}`, key: shortHash([box, move.ticked, shapes, x, y]), draw };
}

const layerParts = memoize((view: TurnView): Part[] => {
  const map = sharedMap(view);
  const box = viewBox(map);
  const { marks, sizes } = map;
  return [
    part(
      'map-hazards',
      <svg viewBox={box} aria-hidden="true">
        {raw(drawUnderlay(map))}
      </svg>,
    ),
    ...marks.map((mark) => layerPart('path', mark.move, box, drawPath(mark, sizes), mark.at)),
    ...marks.map((mark) => layerPart('badge', mark.move, box, drawBadge(mark, sizes), mark.badge)),
  ];
});

function allParts(view: TurnView, game: Game, seat?: string): Part[] {
  const { turn } = view;
  const map = sharedMap(view);
  const label = `The board at turn ${turn.number}, with the moves drawn on it. The sheet gives each in words.`;
  const draw = (): Html => <MapFigure map={map} photo={picturePath('photos', game, turn, seat)} label={label} />;
  return [{ id: 'map-photo', key: `${turn.id}.${photoStamp(turn)} ${viewBox(map)}`, draw }, ...layerParts(view)];
}

const sharedParts = memoize(allParts);

/** Only a browser with no cookies has a `seat`, and so a photo address of its own. */
export function mapParts(view: TurnView, game: Game, seat?: string): Part[] {
  return seat ? allParts(view, game, seat) : sharedParts(view, game);
}
