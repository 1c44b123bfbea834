// The live map. Each ring and each number is a layer of its own, so that an answer sends a phone only what it changes.

import { html, raw } from 'hono/html';
import { mapOf } from '../../game/map/geometry.ts';
import { drawBadge, drawHazards, drawPath, viewBox } from '../../game/map/svg.ts';
import type { Game, Move } from '../../game/types.ts';
import type { TurnView } from '../../services/turns.ts';
import { type Html, oncePer, type Part, part } from '../live/regions.ts';
import { photoStamp, picturePath } from '../pictures.ts';

/** The id of a piece's line on the sheet. A rethink keeps it. */
export const lineId = oncePer(({ turnId, slot }: Move) => `move-${turnId}-${slot}`);

const sharedMap = oncePer(({ turn, moves }: TurnView) => mapOf(turn, moves));

const layersOf = oncePer((view: TurnView): Part[] => {
  const map = sharedMap(view);
  const box = viewBox(map);
  const { sizes } = map;
  const layer = (name: string, move: Move, shapes: string): Part =>
    part(
      `${name}-${lineId(move)}`,
      html`<svg viewBox="${box}" class="${name}${move.ticked && ' ticked'}" data-line="${lineId(move)}" aria-hidden="true">${raw(shapes)}</svg>`,
    );
  // The script finds the piece nearest to a tap by these.
  const spot = ({ x, y }: { x: number; y: number }): string =>
    `<circle class="spot" cx="${Math.round(x)}" cy="${Math.round(y)}" r="1" fill="none"/>`;
  return [
    part('map-hazards', html`<svg viewBox="${box}" aria-hidden="true">${raw(drawHazards(map))}</svg>`),
    ...map.marks.map((mark) => layer('path', mark.move, drawPath(mark, sizes) + spot(mark.at))),
    ...map.marks.map((mark) => layer('badge', mark.move, drawBadge(mark, sizes) + spot(mark.badge))),
  ];
});

export function mapParts(view: TurnView, game: Game, seat?: string): Part[] {
  const { turn } = view;
  const map = sharedMap(view);
  const box = viewBox(map);
  const label = `The board at turn ${turn.number}, with the moves drawn on it. The sheet gives each in words.`;
  const draw = (): Html =>
    html`<svg viewBox="${box}" role="img" aria-label="${label}"><image href="${picturePath('photos', game, turn, seat)}" width="${map.photo.width}" height="${map.photo.height}"/></svg>`;
  return [{ id: 'map-photo', key: `${turn.id}.${photoStamp(turn)} ${box}`, draw }, ...layersOf(view)];
}
