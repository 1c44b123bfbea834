import { accessSync, constants } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { readGameFile } from '../../documents/game-file/game-file.ts';
import { documentTooLarge } from '../../documents/rulebook/rules-file.ts';
import { orRefuse, UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { describeProgress, describeSpending, describeUnplaced } from '../../game/turn/summary.ts';
import type { Config } from '../../host/config.ts';
import type { MapFormat } from '../../photos/map-picture.ts';
import { isPhoto, photoTooLarge } from '../../photos/photo.ts';
import { createWithPieces } from '../../services/games/unattended.ts';
import { say, typedPath } from '../terminal.ts';
import { readTypedFile } from './read-file.ts';
import { withThrowawayEngine } from './throwaway.ts';
import { printConflicts, terminalFacts, watchTurn } from './watch-turn.ts';

const MAP_FORMATS: Record<string, MapFormat> = { '.jpg': 'jpeg', '.jpeg': 'jpeg', '.png': 'png', '.webp': 'webp' };

/** The map's file name is checked first, so that a mistake in it does not waste a paid turn. */
function mapTarget(typed: string, photoFile: string): { path: string; format: MapFormat } {
  const path = typedPath(typed);
  const format = MAP_FORMATS[extname(path).toLowerCase()];
  if (!format) throw new UserError(`${path} is no name for a picture. End it with .jpg, .png or .webp.`);
  if (path === typedPath(photoFile)) throw new UserError('The map would overwrite the photo. Give it another name.');
  const refusal = `${path} cannot be written. Check that its folder exists, and is yours.`;
  orRefuse(() => accessSync(dirname(path), constants.W_OK), refusal);
  return { path, format };
}

/** Resolves with the exit code, which is 1 if any piece has no move. A piece that is lost or off the board has none. */
export async function play(
  config: Config,
  gameFile: string,
  photoFile: string,
  { json, map, side }: { json?: boolean; map?: string; side?: string },
): Promise<number> {
  const target = map === undefined ? undefined : mapTarget(map, photoFile);
  const bytes = readTypedFile(gameFile, LIMITS.documentBytes, documentTooLarge);
  if (isPhoto(bytes)) throw new UserError(`${gameFile} is a photo. Give the game file first, and then the photo.`);
  const { blueprint, receipt } = readGameFile(bytes);
  const photo = readTypedFile(photoFile, LIMITS.photoBytes, photoTooLarge);
  if (blueprint.pieceTypes.length === 0)
    throw new UserError('The game file has no piece_types. Add one, with a name and a description.');
  // The failures are printed with the moves, so the log need not tell of them too.
  return withThrowawayEngine({ ...config, logLevel: 'error' }, async ({ services }) => {
    const actor = createWithPieces(services, blueprint, 'web');
    for (const note of [receipt, services.games.unofferedModels(blueprint)]) if (note) console.error(note);
    await services.turns.play(actor, { load: async () => photo, note: '', source: null, side });
    const playing = services.turns.show(actor.game).turn.side;
    if (playing)
      console.error(`${playing} plays this turn.${side ? '' : ' To let another side play, name it with --side.'}`);
    const view = await watchTurn(services, actor.game, json);
    const { turn, moves, spending } = view;
    const unplaced = describeUnplaced(moves);
    if (json) {
      if (unplaced) console.error(unplaced);
      const reasons = new Map(moves.map((move) => [numberOf(move), terminalFacts(move).text]));
      for await (const { entry } of (await services.exports.report(actor, null)).turns) {
        // An answer that a second look replaced is left out, so that each piece has one.
        const worded = entry.moves
          .filter(({ replacedBy }) => !replacedBy)
          .map((move) => ({ ...move, reason: move.reason && reasons.get(move.number) }));
        console.log(
          JSON.stringify({ game: blueprint.name, ...(playing && { side: playing }), moves: worded, spending }, null, 2),
        );
      }
    } else {
      printConflicts(view);
      if (unplaced) say(unplaced);
      say(`${describeProgress(turn, moves)} · ${describeSpending(spending)}`);
    }
    if (target) {
      await writeFile(target.path, await services.turns.map(actor.game, turn.id, target.format)).catch(() => {
        throw new UserError(
          `${target.path} could not be written. Check that it is not a folder, and that there is room.`,
        );
      });
      const blank = moves.every(({ answer }) => !answer?.at) ? ' No piece gave a point, so it is the bare photo.' : '';
      console.error(`The map is in ${target.path}.${blank}`);
    }
    return moves.every(({ moved }) => moved) ? 0 : 1;
  });
}
