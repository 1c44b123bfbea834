import { Calls } from './calls/calls.ts';
import { SetupCalls } from './calls/setup-calls.ts';
import type { Core } from './core.ts';
import { Drafts } from './drafts/drafts.ts';
import { SetupPhotos } from './drafts/setup-photos.ts';
import { Exports } from './games/exports.ts';
import { Games } from './games/games.ts';
import { Money } from './money/money.ts';
import { Histories } from './moves/histories.ts';
import { Moves } from './moves/moves.ts';
import { Places } from './moves/places.ts';
import { Access } from './people/access.ts';
import { Players } from './people/players.ts';
import { PieceTypes } from './pieces/piece-types.ts';
import { Pieces } from './pieces/pieces.ts';
import { Rulebooks } from './rulebooks/rulebooks.ts';
import { Runner } from './runner/runner.ts';
import { Sides } from './sides/sides.ts';
import { Turns } from './turns/turns.ts';

export type Services = ReturnType<typeof createServices>;

export function createServices(core: Core) {
  const access = new Access(core);
  const calls = new Calls(core);
  const setupCalls = new SetupCalls(core, calls);
  const runner = new Runner(core, calls);
  const types = new PieceTypes(core);
  const turns = new Turns(core, access, runner);
  const games = new Games(core, access, runner, setupCalls);
  const moves = new Moves(core, turns, runner);
  const sides = new Sides(core);
  const setupPhotos = new SetupPhotos(core, access, sides, turns);
  return {
    events: core.events,
    access,
    games,
    rulebooks: new Rulebooks(core, access, setupCalls),
    exports: new Exports(core, games),
    players: new Players(core),
    types,
    pieces: new Pieces(core, types),
    sides,
    drafts: new Drafts(core, access, games, setupPhotos, setupCalls),
    setupPhotos,
    turns,
    moves,
    histories: new Histories(core, turns, moves),
    places: new Places(core, turns, moves),
    money: new Money(core, runner),
    calls,
    setupCalls,
    runner,
  };
}
