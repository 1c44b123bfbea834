import { describe, expect, test } from 'vitest';
import { LATEST, madeMove, TURN } from '../../../test/support/moves.ts';
import { MOVE_ACTIONS, requireAction } from './actions.ts';
import { moveViewer, viewMove } from './move-view.ts';

const asking = (kind: string) => ({ whereabouts: { by: 'roll-call', query: { kind } } });
const OWNER = { player: { id: 1 }, manager: false };
const RIVAL = { player: { id: 2 }, manager: false };
const MANAGER = { player: undefined, manager: true };
const SPECTATOR = { player: undefined, manager: false };
const EARLIER = { ...LATEST, isLatest: false };
const SECRET = { piece: { instruction: 'Be the bait.' } };

describe('an instruction', () => {
  test.each([
    ['its owner', OWNER, {}, true],
    ['a rival', RIVAL, {}, false],
    ['a rival who asks for the record', { ...RIVAL, readsRecord: true }, {}, false],
    ['whoever has the piece now', RIVAL, { ownerIdNow: 2 }, false],
    ['a spectator, once its owner has left', SPECTATOR, { ownerId: null }, false],
    ['the manager in play', MANAGER, {}, false],
    ['the manager in the record', { ...MANAGER, readsRecord: true }, {}, true],
  ])('as seen by %s', (_, viewer, fields, isShown) => {
    const view = viewMove(madeMove({ ...SECRET, ...fields }), LATEST, viewer);
    expect(JSON.stringify(view).includes('bait')).toBe(isShown);
  });

  test('reaches nobody through a view that is shared, whoever looked first', () => {
    const viewers = [
      OWNER,
      { ...MANAGER, readsRecord: true },
      MANAGER,
      RIVAL,
      { ...RIVAL, player: { id: 3 } },
      SPECTATOR,
    ];
    const move = madeMove({ ...SECRET, ownerIdNow: 3, answer: { state: 'failed', advice: { retry: 'soon' } } });
    const seenBy = moveViewer([move], LATEST);
    for (const viewer of [...viewers, { ...RIVAL, retryWords: 'ask' }, RIVAL])
      expect(seenBy(viewer)).toEqual([viewMove(move, LATEST, viewer)]);
    expect(seenBy({ ...RIVAL, player: { id: 9 } })[0]).toBe(seenBy(RIVAL)[0]);
  });
});

test.each([
  ['its owner', OWNER, {}, LATEST, 'rethink point ruling capture tick prompt'],
  ['the manager', MANAGER, {}, LATEST, 'rethink point ruling capture tick prompt'],
  ['a rival', RIVAL, {}, LATEST, 'ruling capture tick'],
  ['a spectator', SPECTATOR, {}, LATEST, ''],
  ['its new owner', RIVAL, { ownerIdNow: 2 }, LATEST, 'rethink point ruling capture tick'],
  ['its last owner', OWNER, { ownerIdNow: 2 }, LATEST, 'ruling capture tick prompt'],
  ['a rival, if it is lost', RIVAL, { answer: { state: 'lost' } }, LATEST, 'ruling capture'],
  ['a rival, if it is missing', RIVAL, { answer: { state: 'off' } }, LATEST, 'still-there point ruling capture'],
  [
    'a rival, if it may be stacked',
    RIVAL,
    { answer: { state: 'off' }, piece: asking('stack') },
    LATEST,
    'stacked point ruling capture',
  ],
  ['a rival, if it may be swapped', RIVAL, { piece: asking('swap') }, LATEST, 'swap ruling capture tick'],
  ['a rival, a turn after it may have been', RIVAL, { piece: asking('swap') }, EARLIER, 'ruling capture tick'],
  ['a rival, if it is benched', RIVAL, { benched: true }, LATEST, 'ruling bring-back tick'],
  ['a rival, if it is benched with no owner', RIVAL, { benched: true, ownerIdNow: null }, LATEST, 'ruling tick'],
  ['its owner, while it thinks', OWNER, { answer: null }, LATEST, ''],
  ['its owner, while it thinks again', OWNER, { reasked: { by: 'Ana' } }, LATEST, 'prompt'],
  ['its owner, once it is replaced', OWNER, { replaced: { by: 'Ana' } }, LATEST, 'prompt'],
  ['its owner, if it is aside', OWNER, { aside: true }, LATEST, 'prompt'],
  ['the manager, once it is removed', MANAGER, { pieceId: null, ownerIdNow: null }, LATEST, 'ruling tick prompt'],
  ['its owner, a turn later', OWNER, {}, EARLIER, 'ruling capture tick prompt'],
  ['a rival, a turn after it left the board', RIVAL, { answer: { state: 'off' } }, EARLIER, 'ruling capture'],
  ['its owner, once it has played again', OWNER, { isLast: false }, EARLIER, 'ruling tick prompt'],
  ['its owner, after an undo', OWNER, {}, { ...EARLIER, turn: { ...TURN, status: 'undone' } }, 'prompt'],
  ['its owner, after the game', OWNER, {}, { ...LATEST, gameEnded: true }, 'prompt'],
])('the actions of %s', (_, viewer, fields, stage, offered) => {
  const move = madeMove(fields);
  const { actions } = viewMove(move, stage, viewer);
  expect(actions.join(' ')).toBe(offered);
  for (const [name, rule] of Object.entries<any>(MOVE_ACTIONS) as any) {
    const tried = expect(() => requireAction(name, move, stage, viewer));
    if (actions.includes(name)) tried.not.toThrow();
    else if (rule.isUseful?.(move) ?? true) tried.toThrow(/\.$/);
  }
});

test("advice to try again is in the viewer's words, and goes once nobody can", () => {
  const move = madeMove({ answer: { state: 'failed', text: 'It broke.', advice: { retry: 'soon' } } });
  expect(viewMove(move, LATEST, OWNER).text).toBe('It broke. Press Retry in a moment.');
  expect(viewMove(move, LATEST, { ...OWNER, retryWords: 'ask' }).text).toBe('It broke. Ask in a moment.');
  for (const stage of [EARLIER, { ...LATEST, gameEnded: true }])
    expect(viewMove(move, stage, OWNER).text).toBe('It broke.');
});
