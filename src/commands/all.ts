import type { Command } from '../discord/interactions/command.ts';
import { clone } from './clone.ts';
import { game } from './game.ts';
import { help } from './help.ts';
import { instruct } from './instruct.ts';
import { join } from './join.ts';
import { newgame } from './newgame.ts';
import { piece } from './piece.ts';
import { piecetype } from './piecetype.ts';
import { playThisPhoto } from './play-this-photo.ts';
import { side } from './side.ts';
import { turn } from './turn.ts';

export const COMMANDS: Record<string, Command> = {
  newgame,
  clone,
  join,
  piecetype,
  side,
  piece,
  instruct,
  turn,
  game,
  help,
  'Play this photo': playThisPhoto,
};
