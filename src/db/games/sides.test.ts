import { expect, test } from 'vitest';
import { PHOTO } from '../../../test/support/photos.ts';
import { pond } from '../../../test/support/pond.ts';

test('a photo that was held for a side goes to the next side once that one is removed', async () => {
  const { services, ana, play } = await pond();
  await play();
  const offer = { load: async () => PHOTO.bytes, note: '', side: 'Green', source: null };
  const { heldId } = await services.turns.hold(ana, offer, false);
  services.sides.remove(ana, 'Green');
  expect(services.turns.playHeld(ana, heldId).side).toBe('Blue');
});
