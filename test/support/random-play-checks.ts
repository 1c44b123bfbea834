// What must hold after any step of random play. Places are judged by the simulated board's squares.
import assert from 'node:assert/strict';
import { groupOf } from '../../src/game/roster/whereabouts.ts';
import { isDoubted, isThinking } from '../../src/game/turn/status.ts';
import type { Move, Point, Turn } from '../../src/game/types.ts';
import { readRoster } from '../../src/services/runner/roster.ts';
import type { RandomPlay } from './random-play.ts';

const secretsIn = (thing: unknown) => JSON.stringify(thing).match(/secret-\d+-plan/g) ?? [];
const traceOf = (move: Move) => move.piece.whereabouts?.earlier;

export function checkTurns({ store, turn, moves, table }: RandomPlay) {
  for (const { id } of store.turns.running()) assert.equal(id, turn?.id, 'An earlier turn is running.');
  assert.deepEqual(
    moves.map(({ slot }) => slot),
    [...moves.keys()],
    'A piece has two moves, or none.',
  );
  if (turn?.status !== 'running')
    assert.ok(!moves.some((move) => isThinking(move) || isDoubted(move)), 'A piece waits in a turn that is over.');
  assert.deepEqual(
    table.logged.filter((line) => JSON.parse(line).level >= 50),
    [],
  );
}

export function checkSecrets(play: RandomPlay) {
  const { table, services, game, secrets } = play;
  const [calls, rollCalls] = [table.model.calls.splice(0), table.model.rollCalls.splice(0)];
  const seenByAll = [rollCalls.map(({ prompt }) => prompt), table.logged, services.games.overview(game)];
  assert.deepEqual(secretsIn(seenByAll), []);
  for (const { piece, prompt, images } of calls) {
    for (const secret of secretsIn(prompt)) assert.equal(secrets.get(secret)?.piece, piece);
    assert.ok(images.length === 1 && !prompt.includes('earlier'));
    if (!game.settings.previousMove) assert.ok(!prompt.includes('previous_'));
  }
  for (const { ownerId, instruction } of play.pieces) {
    if (instruction) assert.equal(secrets.get(instruction)?.playerId, ownerId, 'An instruction outlived its owner.');
  }
  for (const { id } of services.players.list(game)) {
    const actor = play.actor(id, false);
    const prompts = play.moves.map((move) => {
      const read = () => services.moves.prompt(actor, move.id);
      return move.ownerId === id ? read() : assert.throws(read, /Only the piece's owner/);
    });
    for (const secret of secretsIn([prompts, services.pieces.handled(play.actor(id))]))
      assert.equal(secrets.get(secret)?.playerId, id, "A player can read another's instruction.");
  }
}

/** A piece starts a turn from where the last one placed it, or else from the trace that it had then. */
function checkTraces({ store, game }: RandomPlay, turn: Turn) {
  const before = store.turns.byNumber(game.id, turn.number - 1);
  const earlier = before ? store.moves.current(before.id) : [];
  const stoodBy = (before && store.roster.bystanders(before.id)) || [];
  const all = store.moves.all(turn.id);
  for (const move of all) {
    const [trace, last] = [traceOf(move), earlier.find(({ pieceId }) => pieceId === move.pieceId)];
    assert.deepEqual(
      trace,
      traceOf(all.find(({ slot }) => slot === move.slot) as Move),
      'Asking again changed a trace.',
    );
    if (!last && !stoodBy.some(({ pieceId }) => pieceId === move.pieceId))
      assert.equal(trace, undefined, 'A piece that was out of play kept its old trace.');
    if (!last) continue;
    if (trace?.turnId !== before?.id && trace) assert.deepEqual(trace, traceOf(last), 'A trace came from nowhere.');
    if (traceOf(last)) assert.ok(trace, 'A trace was erased.');
  }
}

export function checkRoster(play: RandomPlay, pin: { slot: number; where: Point } | undefined) {
  const { store, turn, moves } = play;
  if (!turn) return;
  checkTraces(play, turn);
  const { places } = readRoster(store, turn);
  if (pin) assert.deepEqual(places.find(({ slot }) => slot === pin.slot)?.at, pin.where, 'A pin did not win.');
  if (turn.status !== 'done') return;

  // Nothing stacks on this board, so only people, or a piece that found itself, can put two on one counter.
  const shot = play.shotOf(turn.id);
  const standing = moves.flatMap(({ piece, answer, ticked, ruling, benched }) => {
    const isRosters =
      piece.whereabouts?.by === 'roll-call' && piece.whereabouts.found && !ticked && !ruling && !benched;
    return isRosters && answer?.at ? shot.countersAt(answer.at).map(({ id }) => `${groupOf(piece)} ${id}`) : [];
  });
  const isStacked = moves.some((move) => traceOf(move)?.stacked);
  if (!play.errs && !isStacked) assert.equal(new Set(standing).size, standing.length, 'Two pieces have one counter.');
}
