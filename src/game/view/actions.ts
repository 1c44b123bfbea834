// What a person can do with a move. A table offers an action, and a service allows it, by the same rule.

import { type Refusal, UserError } from '../errors.ts';
import { wasNotAsked } from '../roster/whereabouts.ts';
import { awaitsBench, hasLeft, isThinking, statusOf } from '../turn/status.ts';
import type { Move, Query, Turn } from '../types.ts';
import { mayHandle, seesInstruction, type Viewer } from './viewer.ts';

/** A turn, and how far play has moved on from it. */
export interface Stage {
  turn: Turn;
  isLatest: boolean;
  gameEnded: boolean;
}

interface Condition {
  holds(move: Move, stage: Stage, viewer: Viewer): boolean;
  /** What someone is told who tries the action all the same. */
  refusal(name: string): string;
  kind?: Refusal;
}

interface Rule {
  label: string;
  /** A `tap` needs no more than its button, so the tables need no code for it. They draw the other kinds themselves. */
  kind: 'tap' | 'form' | 'check';
  needs: Condition[];
  /** It is not offered where it would be of no use, although trying it does no harm. */
  isUseful?(move: Move, stage: Stage): boolean;
}

export const PLAY_MOVED_ON =
  'That turn was undone, or play has moved on. Only the latest turn can be changed this way.';

const COUNTS: Condition[] = [
  {
    holds: (_, { gameEnded }, { player, manager }) => !gameEnded && (manager || player !== undefined),
    refusal: () => 'Only the players of a game that is still being played can do that.',
    kind: 'forbidden',
  },
  {
    holds: (_, { turn }) => turn.status !== 'undone',
    refusal: () => 'That turn was undone, so its moves do not count.',
  },
  { holds: ({ replaced }) => !replaced, refusal: (name) => `${name} has been asked again since. Use its newer move.` },
  { holds: (move) => !isThinking(move), refusal: (name) => `${name} is still thinking. Wait for its move.` },
  { holds: ({ aside }) => !aside, refusal: (name) => `The earlier move of ${name} stands. Use that one.` },
];

const HAS_PIECE: Condition = {
  holds: ({ pieceId }) => pieceId !== null,
  refusal: (name) => `${name} has been removed from the game.`,
  kind: 'missing',
};

const IN_LATEST_TURN: Condition = { holds: (_, { isLatest }) => isLatest, refusal: () => PLAY_MOVED_ON };

/** The piece may have been given away since it was asked, so this goes by its present owner. */
function handles(move: Move, _: Stage, viewer: Viewer): boolean {
  return mayHandle(viewer, { ownerId: move.ownerIdNow });
}

function onlyHandlers(doing: string, holds: Condition['holds']): Condition {
  const refusal = (): string => `Only the piece's owner or the manager can ${doing}. Ask one of them.`;
  return { holds, refusal, kind: 'forbidden' };
}

/** The sheet asks this of the piece's place. Any player may answer, since it is there on the board for all to see. */
function asked(kind: Query['kind']): Condition[] {
  const holds = ({ piece, benched }: Move): boolean => piece.whereabouts?.query?.kind === kind && !benched;
  return [
    ...COUNTS,
    HAS_PIECE,
    IN_LATEST_TURN,
    { holds, refusal: (name) => `The place of ${name} is settled already.` },
  ];
}

/** In the order of their buttons. The names are in buttons and addresses, so none is ever changed. */
export const MOVE_ACTIONS = {
  swap: { label: 'Swap them', kind: 'tap', needs: asked('swap') },
  stacked: { label: 'Stacked', kind: 'tap', needs: asked('stack') },
  'still-there': {
    label: 'Still there',
    kind: 'tap',
    needs: [
      ...COUNTS,
      HAS_PIECE,
      IN_LATEST_TURN,
      { holds: awaitsBench, refusal: (name) => `${name} is not missing any more.` },
    ],
    isUseful: ({ piece }) => !piece.whereabouts?.query,
  },
  rethink: {
    label: 'Rethink',
    kind: 'form',
    needs: [...COUNTS, HAS_PIECE, onlyHandlers('have it rethink', handles), IN_LATEST_TURN],
  },
  point: {
    label: 'Point it out',
    kind: 'form',
    needs: [
      ...COUNTS,
      HAS_PIECE,
      // Pointing out a missing piece takes a capture back, which any player may do.
      onlyHandlers('point it out', (move, stage, viewer) => hasLeft(move) || handles(move, stage, viewer)),
      IN_LATEST_TURN,
    ],
  },
  ruling: { label: 'Ruling', kind: 'form', needs: COUNTS },
  // Any player may bench a piece, since it is usually another's that one captures. Where sides take turns, that piece's
  // last move is in an earlier turn.
  capture: {
    label: 'Bench',
    kind: 'tap',
    needs: [
      ...COUNTS,
      HAS_PIECE,
      { holds: ({ isLast }) => isLast, refusal: (name) => `${name} has played since. Bench it from its latest move.` },
    ],
    isUseful: ({ benched }) => !benched,
  },
  'bring-back': {
    label: 'Bring back',
    kind: 'tap',
    needs: [
      ...COUNTS,
      {
        holds: (move, { isLatest }) => move.ownerIdNow !== null && (move.benched || (isLatest && hasLeft(move))),
        refusal: (name) => `${name} is in play already, or has no owner to play for.`,
      },
    ],
    isUseful: ({ benched }) => benched,
  },
  tick: {
    label: 'Carried out',
    kind: 'check',
    needs: COUNTS,
    isUseful: (move) => !['lost', 'off', 'failed'].includes(statusOf(move)),
  },
  prompt: {
    label: 'Prompt',
    kind: 'form',
    needs: [
      onlyHandlers('read its prompt', (move, _, viewer) => seesInstruction({ ...viewer, readsRecord: true }, move)),
    ],
    isUseful: (move) => move.answer !== null && !wasNotAsked(move),
  },
} as const satisfies Record<string, Rule>;

export type MoveAction = keyof typeof MOVE_ACTIONS;
export type TapAction = {
  [Name in MoveAction]: (typeof MOVE_ACTIONS)[Name]['kind'] extends 'tap' ? Name : never;
}[MoveAction];

const RULES = Object.entries(MOVE_ACTIONS) as [MoveAction, Rule][];

export const TAP_ACTIONS = RULES.flatMap(([name, { kind }]) => (kind === 'tap' ? (name as TapAction) : []));

export function offeredActions(move: Move, stage: Stage, viewer: Viewer): MoveAction[] {
  const isOffered = ({ needs, isUseful }: Rule): boolean =>
    needs.every(({ holds }) => holds(move, stage, viewer)) && (isUseful?.(move, stage) ?? true);
  return RULES.filter(([, rule]) => isOffered(rule)).map(([name]) => name);
}

export function requireAction(action: MoveAction, move: Move, stage: Stage, viewer: Viewer): void {
  const { needs }: Rule = MOVE_ACTIONS[action];
  const unmet = needs.find(({ holds }) => !holds(move, stage, viewer));
  if (unmet) throw new UserError(unmet.refusal(move.piece.name), unmet.kind ?? 'conflict');
}
