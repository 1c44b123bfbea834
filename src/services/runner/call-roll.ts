import { scaleFor } from '../../game/prompt/scale.ts';
import type { RollCall } from '../../game/roster/calls.ts';
import { ROLL_CALL_REMINDER, rollCallPrompt } from '../../game/roster/roll-call-prompt.ts';
import { readRollCall } from '../../game/roster/roll-call-reply.ts';
import type { Sighting } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import type { ModelRequest } from '../../models/provider.ts';
import { isAgent } from '../../models/providers/a2a/agents.ts';
import { isPaid, isUsedUp } from '../calls/budget.ts';
import type { Asking, Task } from '../calls/task.ts';
import type { Core } from '../core.ts';
import type { TurnInputs } from './turn-inputs.ts';

/** The share of a piece's whole time for which the pieces wait on a roll call that writes nothing. */
const SHARE_OF_CLOCK = 0.25;
/** Every piece waits for a roll call's warm-up, so it is made only where it saves over half of what the photos cost. */
export const ROLL_CALLS_WORTH_WARMING = 3;
/** A roll call thinks little, and writes a line for each piece. */
export const ROLL_CALL_OUTPUT_TOKENS = 400;

/** `wishes` are the game's model and then its pieces'. */
export function rollCallModel(core: Core, wishes: (string | null)[]): string {
  const { models } = core;
  const chosen = wishes.map((wish) => models.choose(wish));
  // Free pieces may play on a spent budget, and their roll call must then be free too.
  const mustBeFree = chosen.length > 1 && !chosen.slice(1).some((id) => isPaid(core, id)) && isUsedUp(core);
  const canAsk = (id: string): boolean => !models.lacks(id) && !(mustBeFree && isPaid(core, id));
  const ready = chosen.filter(canAsk);
  // An agent is made to play a piece, and may make nothing of a roll call, so any real model comes first.
  return [...ready, ...models.all].find((id) => !isAgent(id) && canAsk(id)) ?? ready[0] ?? models.choose();
}

export function rollCallRequest(inputs: TurnInputs, call: RollCall, model: string): ModelRequest {
  return { ...inputs.request(rollCallPrompt(call, model), call.earlier), effort: 'low' };
}

/** Resolves with what the call saw, or with why it saw nothing. It rejects only when the task is cancelled. */
export async function callRoll(
  task: Task,
  inputs: TurnInputs,
  call: RollCall,
  asking: Asking,
): Promise<Omit<Sighting, 'id'>> {
  const { round, slots, groups, photoSize, swapped } = call;
  let nothing: Omit<Sighting, 'id'> = { round, slots, groups, followed: {}, lists: [] };
  try {
    const { reading } = await task.ask({ ...asking, shareOfClock: SHARE_OF_CLOCK }, ({ model }) => {
      nothing = { ...nothing, model, swapped: model === swapped };
      return {
        request: rollCallRequest(inputs, call, model),
        read: (text) => readRollCall(text, call, scaleFor(model, photoSize, swapped)),
        reminder: (seen) => (seen ? undefined : ROLL_CALL_REMINDER),
      };
    });
    return { ...nothing, ...(reading ?? { failure: "The roll call's answer could not be read." }) };
  } catch (err) {
    task.signal.throwIfAborted();
    task.core.log.warn({ err, turnId: inputs.turn.id }, 'A roll call gave no answer, so the turn goes on without it');
    return { ...nothing, failure: `The roll call failed. ${err instanceof ModelFault ? err.problem : ''}`.trim() };
  }
}
