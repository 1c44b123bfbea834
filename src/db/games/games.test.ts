import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test("the host's list counts only the turns that stand", async () => {
  const { services, store, ana, play } = await pond();
  await play();
  await play();
  services.turns.undo(ana);
  expect(store.games.list()).toMatchObject([{ players: 3, turns: 1 }]);
});
