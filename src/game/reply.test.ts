import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseReply } from './reply.ts';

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
  expect(parseReply(reply)).toEqual({ said: 'Onward!', position: 'e2', move: 'e2 to e4' });
});

test('the last marker counts, and the earlier one is thinking', () => {
  expect(parseReply('MOVE: e3\nNo, wait.\nMOVE: e4')).toEqual({
    said: 'MOVE: e3\nNo, wait.',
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
  expect(parseReply(reply)).toMatchObject({ move: null, said: reply.trim() });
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
])('no part of the move %j is dropped', (move) => {
  expect(parseReply(`POSITION: B2\nMOVE:\n${move}`.replace('MOVE:\nA', 'MOVE: A'))).toEqual({
    said: '',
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
