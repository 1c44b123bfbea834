// The elements that hold a page's live parts. The page's script finds them by id, and compares their keys.
import { html } from 'hono/html';
import type { Html } from '../render.ts';
import type { Part, Regions } from './regions.ts';

/** Every answer wraps parts for every open page, and for markup that is rendered already a template costs far less than JSX. */
export function drawPart({ id, key, draw }: Part): Html {
  return html`<div id="${id}" data-key="${key}">${draw()}</div>`;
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
