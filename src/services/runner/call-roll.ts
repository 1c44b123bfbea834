import { scaleFor } from '../../game/prompt/scale.ts';
import { planRollCall, type RollCallAnswer, readRollCall, rollCallPrompt } from '../../game/roster/roll-call.ts';
import { dealSpots } from '../../game/roster/spots.ts';
import type { Move } from '../../game/types.ts';
import type { Job } from '../../models/pool/pool.ts';
import type { Core } from '../core.ts';
import type { TurnInputs } from './turn-inputs.ts';

/** The share of a piece's whole time that the pieces wait for the roll call. */
const SHARE_OF_CLOCK = 0.25;

/** Resolves with what it found, which is nothing if it failed or ran long. It rejects only when the job is aborted. */
export async function callRoll(
  { store, models, log }: Core,
  inputs: TurnInputs,
  waiting: Move[],
  job: Job,
): Promise<ReturnType<typeof dealSpots>> {
  const { turn } = inputs;
  const plan = planRollCall(turn.photoSize, waiting, store.moves.current(turn.id));
  let answer: RollCallAnswer = { numbered: new Map(), lists: new Map() };
  try {
    answer = await models.converse({ ...job, shareOfClock: SHARE_OF_CLOCK }, async ({ model, ask }) => {
      const reply = await inputs.send(model, inputs.request(rollCallPrompt(plan, model), plan.earlier), ask);
      return readRollCall(reply.text, plan, scaleFor(model, turn.photoSize));
    });
  } catch (err) {
    job.signal.throwIfAborted();
    log.warn({ err, turnId: turn.id }, 'The roll call gave no answer, so the turn goes on without it');
  }
  const unowned = store.pieces.list(turn.gameId).filter(({ ownerId }) => ownerId === null);
  const idOf = new Map(waiting.map(({ piece }) => [piece.typeName, piece.typeId]));
  return dealSpots(plan, answer, (name) => unowned.filter(({ typeId }) => typeId === idOf.get(name)).length);
}
