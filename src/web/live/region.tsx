// The elements that hold a page's live parts. The page's script finds them by id, and compares their keys.
import type { Html } from '../render.ts';
import type { Part, Regions } from './regions.ts';

export function drawPart({ id, key, draw }: Part): Html {
  return (
    <div id={id} data-key={key}>
      {draw()}
    </div>
  );
}

interface RegionProps {
  regions: Regions;
  id: string;
  class?: string;
}

export function Region({ regions, id, class: className = 'stack' }: RegionProps): Html {
  return (
    <div id={id} class={className}>
      {regions[id]?.map(drawPart)}
    </div>
  );
}
