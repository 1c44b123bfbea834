// The demo: a small game, and everything that its scripted pieces will ever say.

import { scaleFor, writePoint } from '../prompt/scale.ts';
import { SCRIPTED_MODEL } from '../turn/summary.ts';
import type { Blueprint } from '../types.ts';
import { type Counter, type Grid, gridSize, squareCentre } from './grid.ts';

/** Where a piece stands, where it goes and what it says; and any square that it passes through, or glares at. */
type Step = [from: string, to: string, speech: string, more?: { via?: string; aim?: string }];

export interface ScriptedPiece extends Omit<Counter, 'square'> {
  name: string;
  type: string;
  owner: string;
  /** One for each turn. */
  steps: Step[];
}

export const DEMO_PLAYER = 'Red';
export const DEMO_GRID: Grid = { columns: 5, rows: 5 };
const DEMO_STAR = 'C3';

const RED = { owner: 'Red', colour: '#e5484d' };
const BLUE = { owner: 'Blue', colour: '#3e8fe8' };
const RUNNER = { type: 'runner', shape: 'triangle' } as const;
const GUARD = { type: 'guard', shape: 'square' } as const;

export const DEMO_PIECES: ScriptedPiece[] = [
  {
    name: 'Dash',
    ...RED,
    ...RUNNER,
    steps: [
      ['A1', 'B2', 'The star is on C3 and the diagonal is empty. Nobody has ever regretted a diagonal.'],
      ['B2', 'B3', 'The blue square is glaring at the star. I shall stroll past, as if I had not noticed it.'],
      ['B3', 'C3', 'Everyone is busy blocking everyone else. Now!'],
    ],
  },
  {
    name: 'Bastion',
    ...RED,
    ...GUARD,
    steps: [
      ['D1', 'D2', 'The blue triangle will come down the right. I intend to be in its way.'],
      ['D2', 'D3', 'It is nearly here. One more step, and it will have to go round.'],
      ['D3', 'D3', 'I am exactly where a wall should be. Walls do not fidget.', { aim: 'E3' }],
    ],
  },
  {
    name: 'Flicker',
    ...BLUE,
    ...RUNNER,
    steps: [
      ['D5', 'E4', 'The direct way is what they expect. I prefer the scenic route.', { via: 'E5' }],
      ['E4', 'E3', 'That red square is heading for me. How flattering.'],
      ['E3', 'D4', 'Blocked! Very well: the scenic route was a mistake, and I never liked it.'],
    ],
  },
  {
    name: 'Moss',
    ...BLUE,
    ...GUARD,
    steps: [
      ['B5', 'C5', 'I shall get above the star and look stern. There is no hurry.', { aim: 'C3' }],
      ['C5', 'C4', 'The red triangle is up to something. Triangles usually are.', { aim: 'B2' }],
      ['C4', 'D4', 'I have a feeling about D4. Nobody else can possibly want it.'],
    ],
  },
];

export const DEMO_GAME: Blueprint = {
  name: 'Demo: Race to the Star',
  rules:
    'Every piece may step one square a turn. Runners may step diagonally, or get there round the corner; guards may not. A guard may also glare at any square, to no effect. Nobody may step onto a guard. The first runner on the star wins.',
  settings: { openTable: false },
  pieceTypes: [
    { name: 'runner', description: 'A triangle. Quick, vain and easily distracted.', model: null },
    { name: 'guard', description: 'A square. Slow, and proud of standing in the way.', model: null },
  ],
  pieces: DEMO_PIECES.map(({ name, type, owner, shape }) => ({
    name,
    type,
    owner,
    marker: `the ${owner.toLowerCase()} ${shape}`,
  })),
};

/** The script starts over when it runs out. */
export function demoStep({ steps }: ScriptedPiece, turn: number): Step {
  return steps[(turn - 1) % steps.length] ?? ['A1', 'A1', ''];
}

/** What stands on the board at the start of a turn. */
export function demoCounters(turn: number): Counter[] {
  const pieces = DEMO_PIECES.map((piece) => ({ ...piece, square: demoStep(piece, turn)[0] }));
  return [{ square: DEMO_STAR, shape: 'star', colour: '#f2c230' }, ...pieces];
}

export function describeStep([from, to, , { via, aim } = {}]: Step): string {
  const way = from === to ? `Stay on ${from}` : `From ${from} to ${to}`;
  return `${way}${via ? `, by ${via}` : ''}${aim ? `, and glare at ${aim}` : ''}`;
}

/** The note is how the scripted model learns which turn it is. */
export function demoNote(turn: number): string {
  return `Scripted turn ${turn}, on a drawn board.`;
}

export function scriptedAnswer(sharedText: string, ownText: string): { thinking: string; text: string } {
  const piece = DEMO_PIECES.find(({ name }) => ownText.includes(`<name>\n${name}\n`));
  if (!piece) {
    return {
      thinking: 'The script has no part for me. In a real game, a model would look for me in the photo.',
      text: 'MOVE: Stay put',
    };
  }
  const planned = demoStep(piece, Number(/Scripted turn (\d+)/.exec(sharedText)?.[1] ?? 1));
  const sulk: Step = [planned[0], planned[0], 'The players object, so I shall stay and sulk.'];
  const step = ownText.includes('<objection>') ? sulk : planned;
  const [from, to, speech, { via, aim } = {}] = step;
  const aside = ownText.includes('<instruction>') ? ' (A real piece would weigh its instruction here.)' : '';
  const point = (square: string): string =>
    writePoint(squareCentre(DEMO_GRID, square), scaleFor(SCRIPTED_MODEL, gridSize(DEMO_GRID)));
  const lines = [
    `SAY: ${speech}`,
    `POSITION: ${from}`,
    `MOVE: ${describeStep(step)}`,
    `AT_XY: ${point(from)}`,
    `TO_XY: ${from === to ? 'stay' : [...(via ? [via] : []), to].map(point).join('; ')}`,
    `AIM_XY: ${aim ? point(aim) : 'none'}`,
  ];
  const thinking = `I am the ${piece.owner.toLowerCase()} ${piece.shape} on ${from}, and the star is on ${DEMO_STAR}. Of the squares within reach, ${to} suits me best.`;
  return { thinking: thinking + aside, text: lines.join('\n') };
}
