import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scaleFor } from '../prompt/scale.ts';
import { parseReply as parse } from './reply.ts';

const PHOTO = { width: 1000, height: 500 };
const parseReply = (reply: string, model = 'anthropic/claude-sonnet-5-5') => parse(reply, scaleFor(model, PHOTO));
const POINTLESS = { speech: '', at: null, to: null, via: [], aim: null };

test.each([
  'Onward!\nPOSITION: e2\nMOVE: e2 to e4',
  'Onward!\r\nposition: e2\r\nmove: e2 to e4\r\n',
  'Onward!\n\n**POSITION:** e2\n**MOVE:** e2 to e4',
  'Onward!\n**Position**: e2\n**Move**: **e2 to e4**',
  'Onward!\n**POSITION: e2**\n**MOVE: e2 to e4**',
  'Onward!\n## POSITION: e2\n## MOVE:\ne2 to e4',
  'Onward!\n- _Position:_ e2\n- _Move:_ `e2` to `e4`',
  'Onward!\n> POSITION : e2\n> MOVE : e2 to e4',
  'Onward!\n```\nPOSITION: e2\nMOVE: e2 to e4\n```',
  'Onward! POSITION: e2 MOVE: e2 to e4',
  'Onward!\nMOVE: e2 to e4\nPOSITION: e2',
  'Onward!\nPOSITION：e2\nMOVE：e2 to e4',
  'Onward!\nPOSITION: e2\nFinal move: e2 to e4',
])('reads %j', (reply) => {
  expect(parseReply(reply)).toEqual({ ...POINTLESS, thinking: 'Onward!', position: 'e2', move: 'e2 to e4' });
});

test('the last marker counts, and the earlier one is thinking', () => {
  expect(parseReply('MOVE: e3\nNo, wait.\nMOVE: e4')).toEqual({
    ...POINTLESS,
    thinking: 'MOVE: e3\nNo, wait.',
    position: '',
    move: 'e4',
  });
});

test('a move may span lines, and may itself speak of a move', () => {
  expect(parseReply('MOVE: step to c3,\nthen as my second move: attack').move).toBe(
    'step to c3,\nthen as my second move: attack',
  );
});

test.each([
  '',
  'I will go to e4.',
  'MOVE:',
  '**MOVE:** ',
  'REMOVE: the pawn',
  'I cannot choose a move: the photo is dark.',
  'PREVIOUS MOVE: e3',
])('finds no move in %j', (reply) => {
  expect(parseReply(reply)).toMatchObject({ move: null, thinking: reply.trim() });
});

test('whatever comes first, a closing MOVE line is the move', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (ahead) => parseReply(`${ahead}\nMOVE: a to b`).move === 'a to b'),
  );
});

test.each([
  'Step to C3.\nFinal position: C3, from where I attack D4.',
  'Step to C3.\nPosition: C3, and attack.',
  '- Attack: the goblin on B3\n- Move: B2 to C2',
  'Attack the goblin on B3. Move: B2 to C2.',
  'Go to the kitchen.\nSay: "Cake!"',
])('no part of the move %j is dropped', (move) => {
  expect(parseReply(`POSITION: B2\nMOVE:\n${move}`.replace('MOVE:\nA', 'MOVE: A'))).toEqual({
    ...POINTLESS,
    thinking: '',
    position: 'B2',
    move,
  });
});

test.each(['MOVE: e3\nNo, wait.\nmove: e4', 'MOVE: e3\n**Move:** e4', 'MOVE: e3? No. MOVE: e4'])(
  'a change of mind counts in %j',
  (reply) => {
    expect(parseReply(reply).move).toBe('e4');
  },
);

const WHOLE = {
  thinking: 'Hm.',
  speech: 'Onward!',
  position: 'e2',
  move: 'e2 to e4',
  at: { x: 0.4, y: 0.2 },
  to: { x: 0.4, y: 0.6 },
  via: [],
  aim: { x: 0.5, y: 0.8 },
};
const LINES = [
  ['SAY', 'Onward!'],
  ['POSITION', 'e2'],
  ['MOVE', 'e2 to e4'],
  ['AT_XY', '400, 100'],
  ['TO_XY', '400, 300'],
  ['AIM_XY', '500, 400'],
];

test('the six lines are read in any order, and through Markdown', () => {
  const dress = fc.constantFrom<(label: string, value: string) => string>(
    (label, value) => `${label}: ${value}`,
    (label, value) => `**${label}:** ${value}`,
    (label, value) => `**${label.replace('_', '\\_')}**: \`${value}\``,
    (label, value) => `- ${label}: ${value}  `,
    (label, value) => `### ${label}:\n${value}\n`,
    (label, value) => `> [${label}]: ${value}`,
    (label, value) => `${label.toLowerCase()}: ${value}`,
  );
  fc.assert(
    fc.property(fc.shuffledSubarray(LINES, { minLength: 6 }), dress, (lines, write) => {
      expect(parseReply(`Hm.\n${lines.map(([label, value]) => write(label, value)).join('\n')}`)).toEqual(WHOLE);
    }),
    { numRuns: 500 },
  );
});

test.each([
  '400,100',
  '(400, 100)',
  '[400, 100]',
  '<400 100>',
  'x=400, y=100',
  'y = 100; x = 400',
  '{"x": 400, "y": 100}',
  '400px, 100px.',
  'about 400.0, 100.0',
  'e2 (400, 100)',
  '400, 100 (the 2nd row, square 5)',
  '４００，１００',
  '<point x="400" y="100">me</point>',
])('reads the point %j', (point) => {
  expect(parseReply(`MOVE: go\nAT_XY: ${point}`)).toMatchObject({ move: 'go', at: WHOLE.at });
});

test.each([
  '',
  'e4',
  'x, y',
  '400',
  '1030, 100',
  '400, 520',
  '-40, 100',
  '0.4, 0.2',
  '40%, 20%',
  '1, 2, 3, 4',
  '4, 1 or 5, 1',
  'x=4, x=5, y=1',
])('the bad point %j loses the arrow, and not the move', (point) => {
  expect(parseReply(`MOVE: go\nAT_XY: 400, 100\nTO_XY: ${point}`)).toMatchObject({
    move: 'go',
    at: WHOLE.at,
    to: null,
  });
  expect(parseReply(`AT_XY: ${point}\nMOVE: go`)).toMatchObject({ move: 'go', at: null });
});

test('Gemini gives y first, unless it names the axes', () => {
  for (const line of ['AT_XY: 200, 400', 'AT_XY: x=400, y=200', 'AT_XY: y=200, x=400', 'AT_YX: [200, 400]']) {
    expect(parseReply(`MOVE: go\n${line}`, 'gemini/gemini-4-argon').at).toEqual(WHOLE.at);
  }
});

test('a piece may stay, be lost, or be off the board', () => {
  expect(parseReply('MOVE: wait\nAT_XY: 400, 100\nTO_XY: "Stay"')).toMatchObject({ at: WHOLE.at, to: WHOLE.at });
  expect(parseReply('MOVE: none\nAT_XY: **lost** (8 pawns)\nTO_XY: 1, 2')).toMatchObject({ at: 'lost', to: null });
  expect(parseReply('SAY: Farewell.\nAT_XY: off the board')).toMatchObject({ at: 'off', speech: 'Farewell.' });
  expect(parseReply('MOVE: bear off\nAT_XY: 400, 100\nTO_XY: off')).toMatchObject({ at: WHOLE.at, to: null });
});

test("a first try's lines are thinking, and its points are not the answer's", () => {
  const [firstTry, answer] = [
    'SAY: Hm\nMOVE: e3\nAT_XY: 1, 2\nTO_XY: 3, 4',
    LINES.map((line) => line.join(': ')).join('\n'),
  ];
  expect(parseReply(`${firstTry}\nNo.\n${answer}`)).toEqual({ ...WHOLE, thinking: `${firstTry}\nNo.` });
  expect(parseReply(`${firstTry}\nNo.\nMOVE: e4`)).toMatchObject({ move: 'e4', to: null });
  expect(parseReply(`AT_XY: 1, 2, I think.\n${answer}`)).toEqual({ ...WHOLE, thinking: 'AT_XY: 1, 2, I think.' });
});

test('only the SAY line is speech', () => {
  expect(parseReply('SAY: "Out of my way. Move: now!"\n\nSecretly I am afraid.\nMOVE: e4')).toMatchObject({
    speech: 'Out of my way. Move: now!',
    thinking: 'Secretly I am afraid.',
    move: 'e4',
  });
});

test.each([
  ['-2, 450', { x: 0, y: 0.9 }],
  ['1001, 505', { x: 1, y: 1 }],
  ['<point x="61.5" y="40.2" alt="the gate">the gate</point>', { x: 0.615, y: 0.402 }],
])('a small overshoot is the edge, and a point tag is in hundredths: %s', (written, to) => {
  expect(parseReply(`MOVE: go\nAT_XY: 400, 100\nTO_XY: ${written}`).to).toEqual(to);
});
