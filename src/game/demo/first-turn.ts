// The demo's first turn as moves, for showing it where no game is being played.
import { parseColour } from '../colours.ts';
import { SCRIPTED_MODEL } from '../turn/summary.ts';
import { type Move, NOTHING_SAID, type Point } from '../types.ts';
import { DEMO_GRID, DEMO_PIECES, demoStep, describeStep } from './demo.ts';
import { squareCentre } from './grid.ts';

const pointOf = (square: string): Point => squareCentre(DEMO_GRID, square);

export function firstDemoMoves(): Move[] {
  return DEMO_PIECES.map((piece, slot) => {
    const step = demoStep(piece, 1);
    const [from, to, speech, { via, aim } = {}] = step;
    return {
      ...{
        id: slot,
        turnId: 0,
        slot,
        pieceId: null,
        ownerId: null,
        ownerIdNow: null,
        ownerNow: null,
        askedAt: 0,
        version: 0,
      },
      ...{ rethinks: [], ruling: null, replaced: null, reasked: null, aside: false, ticked: false },
      ...{ overturned: null, isLast: true, benched: false, broughtBackBy: null },
      piece: {
        ...{ name: piece.name, typeId: null, typeName: piece.type, description: '', marker: '', instruction: '' },
        ...{
          previous: null,
          ownerName: piece.owner,
          colour: 0,
          tint: parseColour(piece.colour),
          model: SCRIPTED_MODEL,
        },
      },
      answer: {
        ...NOTHING_SAID,
        ...{ state: 'moved', model: SCRIPTED_MODEL, thoughtAloud: false, rolls: [], zooms: 0, tookMs: 0 },
        text: describeStep(step),
        speech,
        at: pointOf(from),
        via: via ? [pointOf(via)] : [],
        to: pointOf(to),
        aim: aim ? pointOf(aim) : null,
      },
    };
  });
}
