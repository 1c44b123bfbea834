// A turn at full size: a drawn chess board, 32 pieces, and scripted answers of the length that models give.

import sharp from 'sharp';
import { findExample } from '../../src/documents/game-file/examples.ts';
import { writeGameFile } from '../../src/documents/game-file/game-file.ts';
import { drawGlyphs } from '../../src/game/map/glyphs.ts';
import type { Plan } from '../stand-ins/model.ts';

const [WIDTH, HEIGHT, CELL, LEFT, TOP] = [1176, 1568, 120, 108, 300];
const BACK = ['rook', 'knight', 'bishop', 'queen', 'king', 'bishop', 'knight', 'rook'];
const FILES = [...'abcdefgh'];

/** In the order of a game file: by colour, the back row and then the pawns. Names are as Piecemind numbers them. */
export const CHESSMEN = [['white', 1, 2] as const, ['black', 8, 7] as const].flatMap(([colour, back, front]) => [
  ...BACK.map((kind, at) => ({
    type: `${colour} ${kind}`,
    name: `${colour} ${kind}${at < 3 ? ' 1' : at > 4 ? ' 2' : ''}`,
    square: `${FILES[at]}${back}`,
  })),
  ...FILES.map((file, at) => ({ type: `${colour} pawn`, name: `${colour} pawn ${at + 1}`, square: `${file}${front}` })),
]);

export function centreOf(square: string): [number, number] {
  return [LEFT + CELL * (FILES.indexOf(square[0]) + 0.5), TOP + CELL * (8.5 - Number(square[1]))];
}

async function drawChessBoard() {
  const squares = FILES.flatMap((_, x) =>
    FILES.map(
      (_, y) =>
        `<rect x="${LEFT + x * CELL}" y="${TOP + y * CELL}" width="${CELL}" height="${CELL}" fill="${(x + y) % 2 ? '#8a6a48' : '#e9d9b8'}"/>`,
    ),
  );
  const ranks = FILES.map((_, at) =>
    drawGlyphs(String(at + 1), { x: LEFT - 36, y: centreOf(`a${at + 1}`)[1] }, 30, '#e9d9b8'),
  );
  const men = CHESSMEN.map(({ type, square }) => {
    const [x, y] = centreOf(square);
    return `<circle cx="${x}" cy="${y}" r="${type.endsWith('pawn') ? 24 : 33}" fill="${type.startsWith('white') ? '#fffaf0' : '#221c18'}" stroke="#0006" stroke-width="4"/>`;
  });
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}"><rect width="100%" height="100%" fill="#3b2a1d"/>${[...squares, ...ranks, ...men].join('')}</svg>`;
  return sharp(Buffer.from(svg)).jpeg().toBuffer();
}

export const CHESS_PHOTO = { name: 'chess.jpg', bytes: await drawChessBoard(), content_type: 'image/jpeg' };

/** Two go to f3, two swap, one is lost and one is off the board. Pieces that are not listed stay. */
const GOALS = {
  ...{ e2: 'e4', g1: 'f3', f2: 'f3', a2: 'a3', b2: 'b4', h2: 'h4', d2: 'd4', b1: 'c3', f1: 'c4', c1: 'g5', d1: 'h5' },
  ...{ b8: 'c6', c8: 'f5', g8: 'f6', e7: 'e5', d7: 'd5', g7: 'g6', h7: 'h6', f8: 'c5', d8: 'e8', e8: 'd8' },
  ...{ c2: 'lost', a7: 'off' },
};

const SPEECHES = [
  'Forward! If anyone asks, this was all my own idea.',
  'I have looked at the matter from every side, and from every side it is a bad one. Off I go.',
  'Mind my cloak, please. It was expensive.',
  'Somebody has to hold this army together, and I see no other volunteers among you.',
];
const AFTERTHOUGHTS = ['', ', capturing nothing', ' and keep an eye on the open diagonal towards the far corner', ''];

export function chessAnswer(piece: string, goals: Record<string, string> = GOALS): Plan {
  const index = CHESSMEN.findIndex(({ name }) => name === piece);
  const { square } = CHESSMEN[index];
  const goal = goals[square];
  const absent = goal === 'lost' || goal === 'off';
  const move = absent
    ? 'None, as I cannot find myself'
    : goal
      ? `Advance from ${square} to ${goal}`
      : `Stay on ${square} and hold the line`;
  const lines = [
    `SAY: ${SPEECHES[index % 4]}`,
    `POSITION: ${absent ? 'I cannot tell' : `${square}, in my starting place`}`,
    `MOVE: ${move}${AFTERTHOUGHTS[index % 4]}`,
    `AT_XY: ${absent ? goal : centreOf(square).join(', ')}`,
    `TO_XY: ${goal && !absent ? centreOf(goal).join(', ') : 'stay'}`,
  ];
  const thought = `Scripted thinking of ${piece}. I look at ${square}, at what guards it, and at what my owner would want.\n\n`;
  return { thinking: thought.repeat(4 + ((index * 7) % 20)).trim(), text: lines.join('\n') };
}

/** What a roll call would list, less any squares that it is to miss. */
export function chessRollCall(...missed: string[]): Plan {
  const seen = CHESSMEN.filter(({ square }) => !missed.includes(square));
  return { text: seen.map(({ type, square }) => `${type}: ${centreOf(square).join(', ')}`).join('\n') };
}

/** The chess example in Discord, with four players who have a row of pieces each. */
export async function setUpChess(playtest) {
  const { ana, ben, cy, discord, channel, model } = playtest;
  const players = [ana, ben, cy, discord.person('Dee', channel)];
  // Without its sides, so that the pieces are numbered along the rows.
  const bytes = writeGameFile({ ...findExample('stampede-chess'), sides: [] });
  await ana.run('/newgame', { game_file: { name: 'chess.yaml', bytes } });
  await ana.run('/game settings', { open_table: true });
  for (const player of players) await player.run('/join');
  for (const [at, { type, name }] of CHESSMEN.entries())
    await players[Math.floor(at / 8)].run('/piece add', { type, name });
  model.script = ({ piece }) => chessAnswer(piece);
  model.rollCallScript = () => chessRollCall();
  return players;
}
