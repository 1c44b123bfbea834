// Compares what is stored with what the channel shows, and lists the writes that would close the gap.

import type { Channel } from '../../db/channel/channels.ts';
import type { Post } from '../../db/channel/posts.ts';
import { isThinking } from '../../game/turn/status.ts';
import { sharedFault } from '../../game/turn/summary.ts';
import type { Game, Move, Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { type TurnView, viewMoves, viewTurn } from '../../services/moves/views.ts';
import type { DiscordTable } from '../connection/table.ts';
import { densityFor, fillMessage } from '../views/moves.ts';
import {
  movesContent,
  OLD_PANEL,
  type PostContent,
  panelContent,
  sheetContent,
  statusContent,
} from './post-content.ts';

export interface Write {
  /** Lower goes first. */
  rank: number;
  /** The write is sent at once if the rate limit has room for this many writes. Otherwise the pacer delays it. */
  demand: number;
  /** Absent for a message that is not recorded yet. */
  post?: Post;
  /**
   * Builds the message at the moment of sending, when `room` is how many writes the rate limit has left. Absent for a
   * post that is to be withdrawn.
   */
  content?(room: number): PostContent;
}

export const RANK = {
  unconfirmed: 0,
  opening: 1,
  moves: 2,
  closing: 3,
  correction: 4,
  status: 5,
  panel: 6,
  greying: 7,
} as const;

/** The `demand` of a write that is always paced, so that an edit never uses up the room that a move needs. */
const ALWAYS_PACED = Number.POSITIVE_INFINITY;
/** The `demand` of a write that someone is waiting for. It is paced only when the rate limit is nearly used up. */
export const URGENT = 3;

function writeFor(post: Post | undefined, content: PostContent, rank: number, demand: number): Write[] {
  if (!post) return [{ rank: RANK.opening, demand: URGENT, content: () => content }];
  if (!post.messageId) return [{ rank: RANK.unconfirmed, demand: 1, post, content: () => content }];
  return post.drawn === content.drawn ? [] : [{ rank, demand, post, content: () => content }];
}

/**
 * Adds each move whose fault has been posted already to that message, so that the channel reads of a fault once.
 * Returns the moves that still need a post.
 */
function foldKnownFaults(
  { store }: DiscordTable,
  waiting: MoveView[],
  posts: Post[],
  moves: Map<number, Move>,
): MoveView[] {
  return waiting.filter((move) => {
    const fault = sharedFault(move);
    const tellsIt = (id: number): boolean => {
      const told = moves.get(id);
      return told !== undefined && !told.replaced && sharedFault(told) === fault;
    };
    const post = fault === null ? undefined : posts.find(({ moveIds }) => moveIds.some(tellsIt));
    if (!post) return true;
    post.moveIds.push(move.id);
    store.posts.update(post.id, { moveIds: post.moveIds });
    return false;
  });
}

/**
 * The sheet closes a turn, once all its moves have been posted. When a retry or a rethink puts new moves under it, it is
 * withdrawn and posted again, so that there is only ever one and it comes last.
 */
function planSheet(table: DiscordTable, channel: Channel, seen: TurnView, posts: Post[], isTold: boolean): Write[] {
  const { turn, moves } = seen;
  const sheet = posts.find(({ kind }) => kind === 'sheet');
  // Someone who points out several pieces gets one new map, at the end.
  const awaitsPinned = moves.some(({ answer, piece }) => !answer && piece.whereabouts?.by === 'pin');
  if (sheet?.messageId && (awaitsPinned || table.services.places.isPointing(turn.id))) return [];
  const closes = isTold && turn.status !== 'running' && turn.status !== 'undone';
  // A sheet is never put under a later turn, unless its own turn's moves have just been posted there.
  const last = sheet ?? posts.at(-1);
  const under = last && closes ? table.store.posts.under(last) : [];
  const belongsLast = closes && !under.some(({ turnId }) => (turnId ?? 0) > turn.id);
  const isBuried = sheet !== posts.at(-1) || under.some(({ kind }) => kind === 'sheet');
  const content = (): PostContent => sheetContent(table, channel, seen);
  if (!sheet) return belongsLast ? [{ rank: RANK.closing, demand: 1, content }] : [];
  if (belongsLast && sheet.messageId && isBuried) return [{ rank: RANK.closing, demand: 0, post: sheet }];
  return writeFor(sheet, content(), RANK.correction, URGENT);
}

function planTurn(table: DiscordTable, channel: Channel, turn: Turn): Write[] {
  const { store } = table;
  const seen = viewTurn(store, turn, table.services.runner.delayOf(turn.id));
  const [current, others] = [seen.moves, viewMoves(store, turn, store.moves.superseded(turn.id))];
  const moves = new Map([...current, ...others].map((move) => [move.id, move]));
  const posts = store.posts.list(channel.gameId, turn.id);
  const movePosts = posts.filter(({ kind }) => kind === 'moves');
  const posted = new Set(movePosts.flatMap(({ moveIds }) => moveIds));
  // Going by this turn alone, a capture could double the length of the next.
  const density = densityFor(store.moves.mostUpTo(turn));
  const undone = turn.status === 'undone';
  // The status message names the pieces that were cancelled; they get no embed unless someone rules on them.
  const unposted = [...current, ...others.filter(({ aside }) => aside)].filter(
    ({ id, answer, ruling }) => !undone && answer && (answer.state !== 'cancelled' || ruling) && !posted.has(id),
  );
  const waiting = foldKnownFaults(table, unposted, movePosts, moves);

  const writes = writeFor(
    posts.find(({ kind }) => kind === 'status'),
    statusContent(table, seen),
    RANK.status,
    turn.status === 'running' ? ALWAYS_PACED : URGENT,
  );
  for (const post of movePosts) {
    const carried = post.moveIds.flatMap((id) => moves.get(id) ?? []);
    writes.push(
      ...writeFor(post, movesContent(turn, carried, density), undone ? RANK.greying : RANK.correction, ALWAYS_PACED),
    );
  }
  if (waiting.length > 0) {
    // A write for each piece that is thinking, and one for the sheet.
    const toCome = current.filter(isThinking).length + 1;
    const content = (room: number): PostContent =>
      movesContent(turn, fillMessage(turn, waiting, density, room >= waiting.length + toCome ? 1 : undefined), density);
    // These moves go at once if they are the last, or if the rate limit would still have room for all that is to come.
    writes.push({ rank: RANK.moves, demand: toCome === 1 ? 1 : 1 + toCome, content });
  }
  return [...writes, ...planSheet(table, channel, seen, posts, waiting.length === 0)];
}

/** The turns that have changed since the channel drew them, oldest first. A rematch still tells its last game's. */
export function undrawnTurns({ store, services }: Pick<DiscordTable, 'store' | 'services'>, channel: Channel): Turn[] {
  const game = services.access.byId(channel.gameId);
  return [game, ...services.access.predecessors(game)]
    .flatMap(({ id }) => store.turns.changedSince(id, channel.drawnVersion))
    .sort((a, b) => a.id - b.id);
}

/**
 * The latest turn is compared even if its version is the same, because it also shows things that are the game's, such as
 * the next side. One that was over before the game came to this channel has no sheet here, and is left out.
 */
function followedTurn({ store }: DiscordTable, game: Game): Turn[] {
  const turn = store.turns.latest(game.id);
  const isShown = turn && store.posts.list(game.id, turn.id).some(({ kind }) => kind === 'sheet');
  return turn && (turn.status === 'running' || isShown) ? [turn] : [];
}

/** The writes that are due, most urgent first. The channel's record of what it has drawn is brought up to date. */
export function dueWrites(table: DiscordTable, channel: Channel, game: Game): Write[] {
  const { store, services } = table;
  const writes: Write[] = [];
  let endsOldGame = false;
  const changed = undrawnTurns(table, channel);
  const left = new Set(changed);
  const followed = followedTurn(table, game).filter(({ id }) => !changed.some((turn) => turn.id === id));
  for (const turn of [...changed, ...followed].sort((a, b) => a.id - b.id)) {
    const due = planTurn(table, channel, turn);
    if (due.length === 0 && turn.status !== 'running' && !services.places.isPointing(turn.id)) left.delete(turn);
    writes.push(...due);
    // After an outage, each turn is told whole before the next begins.
    if (due.some(({ rank }) => rank <= RANK.closing)) {
      endsOldGame = turn.gameId !== game.id;
      break;
    }
  }
  const firstUndrawn = Math.min(...[...left].map(({ version }) => version));
  const drawn = changed.map(({ version }) => version).filter((version) => version < firstUndrawn);
  if (drawn.length > 0) store.channels.setDrawn(game.id, Math.max(...drawn));
  const panels = store.posts.list(game.id, null);
  const panel = panels.find(({ kind }) => kind === 'panel');
  // A rematch's panel comes under the last turn of the game before it.
  if (writes.length === 0 || !(panel?.messageId || endsOldGame)) {
    writes.unshift(...writeFor(panel, panelContent(table, services.games.overview(game)), RANK.panel, ALWAYS_PACED));
  }
  for (const old of panels) if (old !== panel) writes.push(...writeFor(old, OLD_PANEL, RANK.panel, URGENT));
  return writes.sort((a, b) => a.rank - b.rank);
}
