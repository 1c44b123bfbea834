// Games with no people to seat: the demo, and a game file played in the terminal.

import { DEMO_GAME, DEMO_GRID, DEMO_PLAYER, demoCounters, demoNote } from '../../game/demo/demo.ts';
import { LIMITS } from '../../game/limits.ts';
import { clip, findByName, playerHandle } from '../../game/text.ts';
import type { Blueprint, Game, Player } from '../../game/types.ts';
import { drawBoard } from '../../photos/drawn-board.ts';
import type { Actor } from '../people/actor.ts';
import type { Services } from '../services.ts';
import type { PlayResult } from '../turns/turns.ts';

/** A file's own pieces. With none, its sides play; and with no sides either, one of each type. */
function piecesToPlay({ pieces, sides = [], pieceTypes }: Blueprint): Blueprint['pieces'] {
  if (pieces.length > 0) return pieces;
  return sides.length > 0 ? [] : pieceTypes.map(({ name }) => ({ type: name }));
}

/** Acts as the player of this name, who is seated first if need be. */
export function seatFor({ players }: Services, game: Game, name: string): Actor {
  const player = findByName(players.list(game), name, playerHandle) ?? players.seat(game, name, null);
  return { game, player, manager: true, name: player.name };
}

/** Makes a game that can be played at once, with each piece under its owner's name. Returns the first owner. */
export function createWithPieces(services: Services, blueprint: Blueprint, table: 'web' | 'demo'): Actor {
  const { games, pieces, sides } = services;
  const listed = piecesToPlay(blueprint);
  const playedSides = listed.length > 0 ? [] : (blueprint.sides ?? []);
  // Nobody is at such a table to take a benching back.
  const settings = { autoBench: false, ...blueprint.settings };
  const game = games.create({ ...blueprint, settings, sides: playedSides }, { table });
  const actorFor = (owner: string): Actor => seatFor(services, game, owner);
  // Named pieces claim their names first, so that numbering goes round them.
  const inOrder = listed.toSorted((a, b) => Number(!a.name) - Number(!b.name));
  for (const piece of inOrder) pieces.add(actorFor(piece.owner || 'Player'), piece);
  const owners = playedSides.map(({ name }) => clip(name, LIMITS.playerName));
  for (const [index, { name }] of playedSides.entries()) sides.takeSide(actorFor(owners[index] ?? name), name);
  return actorFor(inOrder[0]?.owner || owners[0] || 'Player');
}

export function startDemo(services: Services): { game: Game; player: Player } {
  const { game } = createWithPieces(services, DEMO_GAME, 'demo');
  return { game, player: services.players.find(game, DEMO_PLAYER) };
}

export function playDemoTurn({ games, turns }: Services, actor: Actor): Promise<PlayResult> {
  const number = (games.overview(actor.game).turn?.number ?? 0) + 1;
  const load = (): Promise<Buffer> => drawBoard(DEMO_GRID, demoCounters(number));
  return turns.play(actor, { load, note: demoNote(number), source: null });
}
