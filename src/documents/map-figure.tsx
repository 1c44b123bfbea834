// A map as a picture, for the pages and the report alike.
import type { PropsWithChildren } from 'hono/jsx';
import type { JSX } from 'hono/jsx/jsx-runtime';
import type { TurnMap } from '../game/map/geometry.ts';
import { viewBox } from '../game/map/svg.ts';

interface MapProps {
  map: TurnMap;
  /** The photo's address. */
  photo: string | null;
  label: string;
}

/** Its children are drawn over the photo, in the photo's pixels. */
export function MapFigure({ map, photo, label, children }: PropsWithChildren<MapProps>): JSX.Element {
  return (
    <svg viewBox={viewBox(map)} width={map.view.width} height={map.view.height} role="img" aria-label={label}>
      {photo && <image href={photo} width={map.photo.width} height={map.photo.height} preserveAspectRatio="none" />}
      {children}
    </svg>
  );
}
