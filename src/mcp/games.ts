import { readGameFile } from '../documents/game-file/game-file.ts';
import { gamePath, LOCAL_ONLY_ADVICE, managePath } from '../game/links.ts';
import { listSome } from '../game/text.ts';
import type { Game } from '../game/types.ts';
import { reviseGame } from '../services/games/revise.ts';
import { createWithPieces } from '../services/games/unattended.ts';
import type { Handlers, ToolContext } from './context.ts';
import { inParts, pageOf } from './pages.ts';
import { listedGame } from './shapes.ts';
import type { Output } from './tools.ts';

/** How many of a game file's mistakes are listed. A person is told of one, but an assistant can mend many at once. */
const MOST_MISTAKES = 20;

function linksTo(context: ToolContext, game: Game, withManage = false): Output<'get_game'>['links'] {
  const url = context.site()?.url;
  if (!url) return null;
  const join = url + gamePath(game);
  return { join, board: `${join}/board`, ...(withManage && { manage: url + managePath(game) }) };
}

function describeSaved(
  { services: { games } }: ToolContext,
  game: Game,
  notes: string[],
): Omit<Output<'edit_game'>, 'links'> {
  const { types, pieces } = games.overview(game);
  const unused = types.filter(({ id }) => !pieces.some(({ typeId }) => typeId === id)).map(({ name }) => name);
  const all = [
    ...notes,
    !games.rules(game) && 'It has no rules yet. Add them before playing a turn.',
    types.length === 0 && 'It has no piece_types yet. Add them, and pieces, before playing a turn.',
    unused.length > 0 && `No piece is of the type ${listSome(unused, 5)}. To play one, list it in pieces or sides.`,
    games.unofferedModels(games.blueprint(game)),
    games.modelAdvice,
  ];
  return { code: game.code, name: game.name, piece_count: pieces.length, notes: all.flatMap((note) => note || []) };
}

export const GAME_TOOLS: Handlers<'list_games' | 'get_game' | 'create_game' | 'edit_game'> = {
  list_games({ services }, { page }) {
    // The shape drops the fields that it does not name.
    const games = services.games.list().map((game) => listedGame.parse({ ...game, in_discord: game.inDiscord }));
    return pageOf({ games: games.reverse() }, page);
  },

  get_game(context, { page }) {
    const { games, exports } = context.services;
    const { game, players, pieces, turn, nextSide } = games.overview(context.actor.game);
    const { file, ...rest } = pageOf(
      {
        file: inParts(String(exports.gameFile(game).data)),
        pieces: pieces.map(({ name, typeName, side, ownerId, marker, benched }) => {
          const owner = players.find(({ id }) => id === ownerId)?.name ?? null;
          return { name, type: typeName, side, owner, marker, benched };
        }),
      },
      page,
    );
    return {
      code: game.code,
      name: game.name,
      ended: game.ended,
      turns: turn?.number ?? 0,
      next_side: nextSide,
      links: linksTo(context, game),
      players: players.map(({ name }) => name),
      game_file: file.join(''),
      ...rest,
    };
  },

  create_game(context, { game_file }) {
    const { blueprint, receipt } = readGameFile(Buffer.from(game_file), MOST_MISTAKES);
    const { game } = context.store.transaction(() => createWithPieces(context.services, blueprint, 'web'));
    const notes = [
      receipt,
      blueprint.pieces.length > 0 && blueprint.sides ? 'The file has pieces, so its sides are not used.' : '',
      context.site()?.localOnly ? LOCAL_ONLY_ADVICE : '',
      context.site() ? '' : 'This game is gone once the assistant disconnects. Keep its file.',
    ];
    // The manage link is given only here, so no link to anyone else's game outlives the token.
    return { ...describeSaved(context, game, notes), links: linksTo(context, game, true) };
  },

  edit_game(context, { game_file }) {
    const { blueprint, receipt } = readGameFile(Buffer.from(game_file), MOST_MISTAKES);
    const { game, notes } = context.store.transaction(() => reviseGame(context.services, context.actor, blueprint));
    return { ...describeSaved(context, game, [receipt, ...notes]), links: linksTo(context, game) };
  },
};
