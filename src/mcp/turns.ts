import { once } from 'node:events';
import { UserError } from '../game/errors.ts';
import { chooseFrom, clip, nameKey } from '../game/text.ts';
import { numberOf } from '../game/turn/facts.ts';
import { isThinking } from '../game/turn/status.ts';
import { describeProgressWithDelay } from '../game/turn/summary.ts';
import type { Move } from '../game/types.ts';
import type { TurnView } from '../services/moves/views.ts';
import { requireNotEnded } from '../services/people/actor.ts';
import type { GameCall, Handlers } from './context.ts';
import { decodePhoto } from './photo.ts';
import { showOneMove, showTurn, summaryOf } from './views.ts';

/** The longest that a wait takes to notice that its client has gone. */
const POLL_MS = 1000;

const inSeconds = (seconds: number): number => performance.now() + seconds * 1000;

/**
 * Waits until the turn is over, `isIn` is true, or the deadline passes. The turn goes on whether or not anyone waits.
 */
async function follow(
  { services: { turns, events, access }, actor, signal, tell }: GameCall,
  turnId: number,
  deadline: number,
  isIn = (_: TurnView): boolean => false,
): Promise<TurnView> {
  for (;;) {
    signal.throwIfAborted();
    const view = turns.view(access.byId(actor.game.id), turnId);
    const left = Math.ceil(deadline - performance.now());
    if (view.turn.status !== 'running' || isIn(view) || left <= 0) return view;
    tell(describeProgressWithDelay(view));
    await once(events, 'changed', { signal: AbortSignal.timeout(Math.min(left, POLL_MS)) }).catch(() => {});
  }
}

function moveOf({ turn, moves }: TurnView, piece: string | number): Move {
  const key = nameKey(String(piece));
  const named = typeof piece === 'string' ? moves.find((move) => nameKey(move.piece.name) === key) : undefined;
  const move = named ?? moves.find((each) => String(numberOf(each)) === key);
  if (move) return move;
  const next = chooseFrom(
    moves.map((each) => each.piece),
    'It has none',
  );
  throw new UserError(`Turn ${turn.number} has no piece "${clip(String(piece), 80)}". ${next}.`, 'missing');
}

export const TURN_TOOLS: Handlers<'play_turn' | 'wait_for_turn' | 'get_map' | 'rethink_move' | 'rule_on_move'> = {
  async play_turn(context, input) {
    const deadline = inSeconds(input.wait_seconds);
    const { games, turns } = context.services;
    const { actor } = context;
    requireNotEnded(actor);
    const { game, players, turn } = games.overview(actor.game);
    const busy = new UserError(
      'A turn is still running, so this photo was not played. Call wait_for_turn.',
      'conflict',
    );
    if (turn?.status === 'running') throw busy;
    // Only a player may send a photo. The turn is recorded under the assistant's name, whichever seat it borrows.
    const [player] = players;
    if (!player) throw new UserError('Nobody has joined this game, so no piece can play. Join it, and take pieces.');
    const photo = decodePhoto(input.photo_base64);
    const played = await turns.play(
      { ...actor, player },
      { load: async () => photo, note: input.note, side: input.side, source: null },
    );
    if (played.outcome !== 'started') throw busy;
    const view = await follow(context, played.turn.id, deadline);
    return showTurn(games.overview(game), view, 1);
  },

  async wait_for_turn(context, { turn, page, wait_seconds }) {
    const { services, actor } = context;
    const view = await follow(context, services.turns.show(actor.game, turn).turn.id, inSeconds(wait_seconds));
    return showTurn(services.games.overview(actor.game), view, page);
  },

  async get_map({ services: { turns }, actor: { game } }, { turn }) {
    const view = turns.show(game, turn);
    const lines = [
      `The map of turn ${view.turn.number}. ${summaryOf(view)}`,
      ...view.moves.map((move) => `${numberOf(move)}. ${move.piece.name}${move.answer?.at ? '' : ' (gave no point)'}`),
    ];
    const data = (await turns.map(game, view.turn.id)).toString('base64');
    return {
      content: [
        { type: 'text', text: lines.join('\n') },
        { type: 'image', mimeType: 'image/jpeg', data },
      ],
    };
  },

  async rethink_move(context, { piece, reason = '', where = '', wait_seconds }) {
    const { services, actor } = context;
    if (reason && where) throw new UserError('A piece is told one thing at a time. Give either reason or where.');
    const move = moveOf(services.turns.show(actor.game), piece);
    if (where) services.places.pointOut(actor, [{ moveId: move.id, where }]);
    else services.moves.rethink(actor, move.id, reason);
    const isIn = (view: TurnView): boolean => !isThinking(moveOf(view, numberOf(move)));
    const view = await follow(context, move.turnId, inSeconds(wait_seconds), isIn);
    return showOneMove(actor.game, view, move);
  },

  rule_on_move({ services: { turns, moves }, actor }, { piece, ruling, kind, turn }) {
    const move = moves.rule(actor, moveOf(turns.show(actor.game, turn), piece).id, kind, ruling);
    const view = turns.view(actor.game, move.turnId);
    return showOneMove(actor.game, view, move);
  },
};
