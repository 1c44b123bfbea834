import { readGameFile } from '../documents/game-file/game-file.ts';
import { gamePath, LOCAL_ONLY_ADVICE, managePath } from '../game/links.ts';
import { listSome } from '../game/text.ts';
import type { Game } from '../game/types.ts';
import { reviseGame } from '../services/revise.ts';
import { createWithPieces } from '../services/unattended.ts';
import { assistantAt, type Table } from './context.ts';
import { inParts, pageOf } from './pages.ts';
import type { Input, Output } from './tools.ts';

/** An assistant mends them all in one go. */
const MOST_MISTAKES = 20;

function linksTo(table: Table, game: Game, withManage = false): Output<'get_game'>['links'] {
  const url = table.site()?.url;
  if (!url) return null;
  const join = url + gamePath(game);
  return { join, board: `${join}/board`, ...(withManage && { manage: url + managePath(game) }) };
}

export function listGames({ services }: Table, { page }: Input<'list_games'>): Output<'list_games'> {
  const games = services.games.list().map(({ code, name, players, turns, running, ended, inDiscord }) => ({
    code,
    name,
    players,
    turns,
    running,
    ended,
    in_discord: inDiscord,
  }));
  return pageOf({ games: games.reverse() }, page);
}

export function getGame(table: Table, { code, page }: Input<'get_game'>): Output<'get_game'> {
  const { games, exports } = table.services;
  const { game, players, pieces, turn } = games.overview(assistantAt(table, code).game);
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
    links: linksTo(table, game),
    players: players.map(({ name }) => name),
    game_file: file.join(''),
    ...rest,
  };
}

function describeSaved(
  { services: { games } }: Table,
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

export function createGame(table: Table, { game_file }: Input<'create_game'>): Output<'create_game'> {
  const { blueprint, receipt } = readGameFile(Buffer.from(game_file), MOST_MISTAKES);
  const { game } = table.store.transaction(() => createWithPieces(table.services, blueprint, 'web'));
  const notes = [
    receipt,
    blueprint.pieces.length > 0 && blueprint.sides ? 'The file has pieces, so its sides are not used.' : '',
    table.site()?.localOnly ? LOCAL_ONLY_ADVICE : '',
    table.site() ? '' : 'This game is gone once the assistant disconnects. Keep its file.',
  ];
  // The manage link is given only here, so no link to anyone else's game outlives the token.
  return { ...describeSaved(table, game, notes), links: linksTo(table, game, true) };
}

export function editGame(table: Table, { code, game_file }: Input<'edit_game'>): Output<'edit_game'> {
  const actor = assistantAt(table, code);
  const { blueprint, receipt } = readGameFile(Buffer.from(game_file), MOST_MISTAKES);
  const { game, notes } = table.store.transaction(() => reviseGame(table.services, actor, blueprint));
  return { ...describeSaved(table, game, [receipt, ...notes]), links: linksTo(table, game) };
}
