import { APOLOGY } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { REMINDER } from '../../game/prompt/prompt.ts';
import { type Scale, scaleFor } from '../../game/prompt/scale.ts';
import { type ParsedReply, parseReply } from '../../game/reply/reply.ts';
import { toldPoint } from '../../game/roster/whereabouts.ts';
import { cleanText } from '../../game/text.ts';
import { type Answer, type Move, NOTHING_SAID, type Said } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import type { Job, Session } from '../../models/pool/pool.ts';
import type { ModelRequest } from '../../models/provider.ts';
import { requireAffordable } from '../calls/budget.ts';
import type { Core } from '../core.ts';
import { Toolbox } from './toolbox.ts';
import type { TurnInputs } from './turn-inputs.ts';

type Outcome = Said & Pick<Answer, 'state' | 'text' | 'advice'>;

const ABSENT = { lost: 'It cannot tell which piece it is.', off: 'It does not see itself in play.' };

export function noAnswer(move: Move, state: Exclude<Answer['state'], 'moved'>, text: string): Answer {
  return { ...NOTHING_SAID, state, text, model: move.piece.model, thoughtAloud: false, rolls: [], zooms: 0, tookMs: 0 };
}

/** Undefined if the reply neither names a move nor says that the piece cannot make one. */
function outcomeOf({ move, at, ...rest }: ParsedReply): Outcome | undefined {
  if (at === 'lost' || at === 'off') {
    // Whatever it wrote on its MOVE line is no move, and must not read as one.
    const thinking = [rest.thinking, move].filter(Boolean).join('\n\n');
    return { ...rest, state: at, text: ABSENT[at], at: null, thinking };
  }
  return move === null ? undefined : { ...rest, state: 'moved', text: move, at };
}

/** A piece that was off the board never turns into lost, and one that a player has seen on it is not off. */
function withKnownAbsence(outcome: Outcome, { piece }: Move): Outcome {
  const { wasOff, present, by } = piece.whereabouts ?? {};
  const isPresent = present || by === 'pin';
  if (outcome.state === 'off' && isPresent) return { ...outcome, state: 'lost', text: ABSENT.lost };
  return outcome.state === 'lost' && wasOff && !isPresent ? { ...outcome, state: 'off', text: ABSENT.off } : outcome;
}

/** A pin beats the piece's own point. The roll call's stands in where the piece gave none. */
function withToldPoint(outcome: Outcome, move: Move): Outcome {
  const told = toldPoint(move);
  if (!told || outcome.state !== 'moved' || (outcome.at && move.piece.whereabouts?.by !== 'pin')) return outcome;
  const stays = outcome.at !== null && outcome.to === outcome.at;
  return { ...outcome, at: told, to: stays ? told : outcome.to };
}

async function talk(ask: Session['ask'], opening: ModelRequest, toolbox: Toolbox, scale: Scale): Promise<Outcome> {
  const request: ModelRequest = { ...opening, rounds: [] };
  const thoughts: string[] = [];
  let toolRounds = 0;
  let reminded = false;
  for (;;) {
    const reply = await ask(request);
    const { toolCalls } = reply;
    // A reply that stopped for a tool is not finished, whatever it has said so far.
    const outcome = toolCalls.length > 0 ? undefined : outcomeOf(parseReply(reply.text, scale));
    thoughts.push(cleanText(reply.thinking), outcome?.thinking ?? cleanText(reply.text));
    const thinking = thoughts.filter(Boolean).join('\n\n');
    if (outcome) return { ...outcome, thinking };
    if (toolCalls.length > 0 && !request.toolsClosed) {
      request.rounds.push({ reply, response: await toolbox.use(toolCalls, scale) });
      request.toolsClosed = ++toolRounds >= LIMITS.toolRounds;
    } else if (reminded) {
      const advice = { fix: 'Read what it said', retry: 'after-fix' } as const;
      return { ...NOTHING_SAID, state: 'no-move', text: 'It was asked twice and named no move.', advice, thinking };
    } else {
      reminded = true;
      // Some servers ignore that the tools are closed, and every call must still get its result.
      const refusals = toolCalls.map(({ id }) => ({ callId: id, text: `No more tools. ${REMINDER}`, isError: true }));
      request.rounds.push({ reply, response: refusals.length > 0 ? refusals : REMINDER });
    }
  }
}

/** Resolves with a move or with the reason for none; it rejects only when the job is aborted. */
export async function askPiece(core: Core, inputs: TurnInputs, move: Move, job: Job, cache: boolean): Promise<Answer> {
  const began = performance.now();
  // One toolbox even across a fallback, so that no roll is ever hidden.
  const toolbox = new Toolbox(inputs.turn, () => core.store.photos.original(inputs.turn.id) ?? Buffer.alloc(0));
  let answer = noAnswer(move, 'failed', APOLOGY);
  try {
    const outcome = await core.models.converse(job, (session) => {
      requireAffordable(core, job.model, session.model);
      answer = { ...answer, model: session.model, thoughtAloud: session.thinksAloud };
      const request = inputs.opening(move, session, cache && session.model === job.model);
      const scale = scaleFor(session.model, inputs.turn.photoSize);
      return inputs.send(session.model, request, (opening) => talk(session.ask, opening, toolbox, scale));
    });
    answer = { ...answer, ...withToldPoint(withKnownAbsence(outcome, move), move) };
  } catch (error) {
    job.signal.throwIfAborted();
    if (error instanceof ModelFault) {
      answer = { ...answer, text: error.problem, advice: error.advice };
      core.log.warn({ err: error.cause, model: answer.model, moveId: move.id }, error.message);
    } else {
      core.log.error({ err: error, moveId: move.id }, 'A piece could not be asked');
    }
  }
  return { ...answer, rolls: toolbox.rolls, zooms: toolbox.zooms, tookMs: Math.round(performance.now() - began) };
}
