import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';

test('a player who joined a side late, and has no piece, is still on its team in the rematch', async () => {
  const { services, game, ana, play, overview } = await pond();
  await play();
  const dee = { game, player: services.players.seat(game, 'Dee', null), manager: false, name: 'Dee' };
  expect(services.sides.takeSide(dee, 'Blue')).toEqual([]);
  const teams = overview(services.games.again(ana)).sides.map(({ team }) => team.map(({ name }) => name));
  expect(teams).toEqual([['Ana'], ['Ben', 'Dee'], ['Cy']]);
});
