import { Calls } from './calls/calls.ts';
import { SetupCalls } from './calls/setup-calls.ts';
import type { Core, Events } from './core.ts';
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
import { PageReader } from './rulebooks/page-reader.ts';
import { Rulebooks } from './rulebooks/rulebooks.ts';
import { Runner } from './runner/runner.ts';
import { Sides } from './sides/sides.ts';
import { Turns } from './turns/turns.ts';

export class Services {
  readonly access = new Access(this);
  readonly games = new Games(this);
  readonly rulebooks = new Rulebooks(this);
  readonly pageReader = new PageReader(this);
  readonly exports = new Exports(this);
  readonly players = new Players(this);
  readonly types = new PieceTypes(this);
  readonly pieces = new Pieces(this);
  readonly sides = new Sides(this);
  readonly drafts = new Drafts(this);
  readonly setupPhotos = new SetupPhotos(this);
  readonly turns = new Turns(this);
  readonly moves = new Moves(this);
  readonly histories = new Histories(this);
  readonly places = new Places(this);
  readonly setupCalls = new SetupCalls(this);
  readonly runner = new Runner(this);
  readonly events: Events;
  readonly calls: Calls;
  readonly money: Money;

  constructor(readonly core: Core) {
    this.events = core.events;
    // These two listen for changes from the start, so they need the core at once.
    this.calls = new Calls(core);
    this.money = new Money(this);
  }
}
