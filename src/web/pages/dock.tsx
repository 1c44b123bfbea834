// The bar at the foot of a player's page, from which a turn is started.

import type { PropsWithChildren } from 'hono/jsx';
import type { Overview } from '../../services/games/games.ts';
import { CAMERA, FileButton, InputField, PHOTOS } from '../components/fields.tsx';
import { Form, Submit } from '../components/form.tsx';
import { memoize, type Part, part } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

/** Says whose turn is next, and lets the photographer name another side. The usual choice sends no name, so it is never stale. */
export const nextSideParts = memoize(({ nextSide, sides }: Overview): Part[] => {
  if (!nextSide) return [];
  const others = sides.filter(({ name }) => name !== nextSide);
  const choice = (
    <select id="photo-side" name="side" class="side-choice" aria-label="The side that plays this photo">
      <option value="">{nextSide} plays next</option>
      {others.map(({ name }) => (
        <option value={name}>{name} plays instead</option>
      ))}
    </select>
  );
  return [part('next-side-choice', choice)];
});

export function Dock({ context: { overview, base }, children }: PropsWithChildren<{ context: PlayContext }>): Html {
  if (overview.game.demo)
    return (
      <Form id="demo-turn" action={`${base}/turns`} class="dock">
        {children}
        <Submit label="Play a scripted turn" class="shutter" />
      </Form>
    );
  // The photo comes from file inputs, because a camera stream is not available over plain HTTP.
  return (
    <Form id="photo" action={`${base}/turns`} class="dock" files>
      {children}
      <div class="row">
        <InputField name="note" label="Note" placeholder="Note" />
        <FileButton id="photo-gallery" name="photo" label="Gallery" accept={PHOTOS} />
        <FileButton id="photo-camera" name="photo" label="Take photo & play" class="shutter" {...CAMERA} />
      </div>
      <noscript>
        <Submit label="Send the photo" />
      </noscript>
      <progress id="upload" max="1" value="0" aria-label="Upload" hidden />
    </Form>
  );
}
