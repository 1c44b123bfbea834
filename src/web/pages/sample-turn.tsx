// The picture on the home page: the demo's first turn, drawn by the code that draws real ones.

import { raw } from 'hono/html';
import { DEMO_GRID, demoCounters } from '../../game/demo/demo.ts';
import { firstDemoMoves } from '../../game/demo/first-turn.ts';
import { gridSize } from '../../game/demo/grid.ts';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks, viewBox } from '../../game/map/svg.ts';
import { lineOf } from '../../game/turn/facts.ts';
import { boardShapes } from '../../photos/drawn-board.ts';
import { pieceClass } from '../assets.ts';
import { type Html, render } from '../render.ts';
import { Gist } from './gist.tsx';

const MOVES = firstDemoMoves();
const MAP = mapOf({ photoSize: gridSize(DEMO_GRID), finishedAt: null }, MOVES);
/** Two lines show what a turn is, and leave the game code's field on a phone's first screen. */
const QUOTED = MOVES.filter(({ answer }) => answer?.via.length || answer?.aim);

export const SAMPLE_TURN: Html = render(
  <figure class="card sample">
    <svg viewBox={viewBox(MAP)} role="img" aria-label="A small board, with four pieces' moves drawn on it as arrows.">
      {raw(boardShapes(DEMO_GRID, demoCounters(1)) + drawMarks(MAP))}
    </svg>
    <div class="stack tight">
      {QUOTED.map((move) => (
        <p class={`said ${pieceClass(move)}`}>
          <Gist move={{ ...move, line: lineOf(move), status: 'moved' }} />
        </p>
      ))}
    </div>
    <figcaption class="hint">A scripted turn, on a drawn board. In your game, a model answers.</figcaption>
  </figure>,
);
