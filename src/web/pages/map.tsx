// The live map. Each ring and each number is a layer of its own, so that an answer sends a phone only what it changes.

import { raw } from 'hono/html';
import { mapOf } from '../../game/map/geometry.ts';
import { drawBadge, drawPath, drawUnderlay, viewBox } from '../../game/map/svg.ts';
import type { Game, Move } from '../../game/types.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { memoize, type Part, part, shortHash } from '../live/regions.ts';
import { photoStamp, picturePath } from '../pictures.ts';
import { classes, type Html } from '../render.ts';

/** The id of a piece's line on the sheet. A rethink keeps the same id. */
export const lineId = memoize(({ turnId, slot }: Move) => `move-${turnId}-${slot}`);

const sharedMap = memoize(({ turn, moves }: TurnView) => mapOf(turn, moves));

interface LayerProps {
  kind: 'path' | 'badge';
  move: Move;
  box: string;
  /** SVG markup from src/game/map, which has escaped it. */
  shapes: string;
  /** The page's script finds the piece nearest to a tap by this point. */
  spot: { x: number; y: number };
}

function Layer({ kind, move, box, shapes, spot }: LayerProps): Html {
  return (
    <svg viewBox={box} class={classes(kind, move.ticked && 'ticked')} data-line={lineId(move)} aria-hidden="true">
      {raw(shapes)}
      <circle class="spot" cx={Math.round(spot.x)} cy={Math.round(spot.y)} r="1" fill="none" />
    </svg>
  );
}

/** Every answer lists all the layers again, so a layer is keyed by its props and rendered only if those change. */
function layerPart(layer: LayerProps): Part {
  const { kind, move, box, shapes, spot } = layer;
  const key = shortHash([box, move.ticked, shapes, Math.round(spot.x), Math.round(spot.y)]);
  return { id: `${kind}-${lineId(move)}`, key, draw: () => <Layer {...layer} /> };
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
    ...marks.map((mark) =>
      layerPart({ kind: 'path', move: mark.move, box, shapes: drawPath(mark, sizes), spot: mark.at }),
    ),
    ...marks.map((mark) =>
      layerPart({ kind: 'badge', move: mark.move, box, shapes: drawBadge(mark, sizes), spot: mark.badge }),
    ),
  ];
});

function allParts(view: TurnView, game: Game, seat?: string): Part[] {
  const { turn } = view;
  const map = sharedMap(view);
  const box = viewBox(map);
  const draw = (): Html => (
    <svg
      viewBox={box}
      role="img"
      aria-label={`The board at turn ${turn.number}, with the moves drawn on it. The sheet gives each in words.`}
    >
      <image href={picturePath('photos', game, turn, seat)} width={map.photo.width} height={map.photo.height} />
    </svg>
  );
  return [{ id: 'map-photo', key: `${turn.id}.${photoStamp(turn)} ${box}`, draw }, ...layerParts(view)];
}

const sharedParts = memoize(allParts);

/** Only a browser with no cookies has a `seat`, and so a photo address of its own. */
export function mapParts(view: TurnView, game: Game, seat?: string): Part[] {
  return seat ? allParts(view, game, seat) : sharedParts(view, game);
}
