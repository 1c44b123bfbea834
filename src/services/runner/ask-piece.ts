import { APOLOGY } from '../../game/errors.ts';
import { REMINDER } from '../../game/prompt/prompt.ts';
import { scaleFor } from '../../game/prompt/scale.ts';
import { type ParsedReply, parseReply } from '../../game/reply/reply.ts';
import { toldPoint } from '../../game/roster/whereabouts.ts';
import { cleanText } from '../../game/text.ts';
import { type Answer, type Move, NOTHING_SAID, type Said } from '../../game/types.ts';
import { ModelFault } from '../../models/faults.ts';
import type { Conversation } from '../calls/conversation.ts';
import type { Asking, Task } from '../calls/task.ts';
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

/** A piece that is long gone never turns into lost, and one that a player has seen on it is not off. */
function withKnownAbsence(outcome: Outcome, { piece }: Move): Outcome {
  const { missed = 0, present, by } = piece.whereabouts ?? {};
  const isPresent = present || by === 'pin';
  if (outcome.state === 'off' && isPresent) return { ...outcome, state: 'lost', text: ABSENT.lost };
  return outcome.state === 'lost' && missed > 1 && !isPresent
    ? { ...outcome, state: 'off', text: ABSENT.off }
    : outcome;
}

/** A pin beats the piece's own point. The roll call's stands in where the piece gave none. */
function withToldPoint(outcome: Outcome, move: Move): Outcome {
  const told = toldPoint(move);
  if (!told || outcome.state !== 'moved' || (outcome.at && move.piece.whereabouts?.by !== 'pin')) return outcome;
  const stays = outcome.at !== null && outcome.to === outcome.at;
  return { ...outcome, at: told, to: stays ? told : outcome.to };
}

/** A piece's thinking is all that it wrote in the conversation, apart from its answer's own lines. */
function outcomeIn({ reading, replies }: Conversation<Outcome | undefined>): Outcome {
  const thinking = replies
    .flatMap((reply) => [
      cleanText(reply.thinking),
      reading && reply === replies.at(-1) ? reading.thinking : cleanText(reply.text),
    ])
    .filter(Boolean)
    .join('\n\n');
  if (reading) return { ...reading, thinking };
  const advice = { fix: 'Read what it said', retry: 'after-fix' } as const;
  return { ...NOTHING_SAID, state: 'no-move', text: 'It was asked twice and named no move.', advice, thinking };
}

/** Resolves with a move or with the reason for none; it rejects only when the task or the call is cancelled. */
export async function askPiece(task: Task, inputs: TurnInputs, move: Move, asking: Asking): Promise<Answer> {
  const began = performance.now();
  // One toolbox even across a fallback, so that no roll is ever hidden.
  const toolbox = new Toolbox(inputs.turn, inputs.source.original);
  let answer = noAnswer(move, 'failed', APOLOGY);
  try {
    const conversation = await task.ask({ ...asking, moveId: move.id }, (answerer) => {
      answer = { ...answer, model: answerer.model, thoughtAloud: answerer.thinksAloud };
      const scale = scaleFor(answerer.model, inputs.turn.photoSize, move.piece.whereabouts?.swapped);
      return {
        request: inputs.opening(move, answerer),
        read: (text) => outcomeOf(parseReply(text, scale)),
        reminder: (outcome) => (outcome ? undefined : REMINDER),
        useTools: (calls) => toolbox.use(calls, scale),
      };
    });
    answer = { ...answer, ...withToldPoint(withKnownAbsence(outcomeIn(conversation), move), move) };
  } catch (error) {
    task.signal.throwIfAborted();
    asking.signal?.throwIfAborted();
    if (error instanceof ModelFault) {
      answer = { ...answer, text: error.problem, advice: error.advice };
      task.core.log.warn({ err: error.cause, model: answer.model, moveId: move.id }, error.message);
    } else {
      task.core.log.error({ err: error, moveId: move.id }, 'A piece could not be asked');
    }
  }
  return { ...answer, rolls: toolbox.rolls, zooms: toolbox.zooms, tookMs: Math.round(performance.now() - began) };
}
