import { expect, test } from 'vitest';
import { pond } from '../../../test/support/pond.ts';
import { reviseGame } from './revise.ts';

test('a revised file restyles each side by its name, and adds new sides whole, even empty ones', async () => {
  const { services, game, ana } = await pond();
  const file = services.games.blueprint(game);
  file.sides[1].colour = 'teal';
  file.sides.push({ name: 'Gold', colour: 'gold', looks: 'shiny', pieces: [{ type: 'heron' }] });
  file.sides.push({ name: 'Grey', looks: 'dull', pieces: [] });
  reviseGame(services, ana, file);
  expect(
    services.sides.list(game).map(({ name, colour, looks, pieces }) => [name, colour, looks, pieces.length]),
  ).toEqual([
    ['Red', '', 'Red', 2],
    ['Blue', 'teal', 'Blue', 2],
    ['Green', '', 'Green', 2],
    ['Gold', 'gold', 'shiny', 1],
    ['Grey', '', 'dull', 0],
  ]);
});
