import { APOLOGY } from '../game/errors.ts';
import { buildPrompt, REMINDER } from '../game/prompt.ts';
import { parseReply } from '../game/reply.ts';
import { cleanText } from '../game/text.ts';
import type { Answer, Move, Turn } from '../game/types.ts';
import { ModelFault } from '../models/faults.ts';
import type { Job, Session } from '../models/pool.ts';
import type { ModelRequest } from '../models/provider.ts';
import type { Core } from './core.ts';

/** What all the pieces of a turn are shown, loaded once. */
export interface Scene {
  turn: Turn;
  rules: string;
  /** A JPEG in base64. */
  photo: string;
}

export function noAnswer(move: Move, state: 'failed' | 'cancelled', text: string): Answer {
  const { model } = move.piece;
  return { state, text, model, thinking: '', position: '', thoughtAloud: false, rolls: [], zooms: 0, tookMs: 0 };
}

export function openingRequest(scene: Scene, move: Move, thinkAloud: boolean, cache: boolean): ModelRequest {
  const prompt = buildPrompt({ ...scene.turn, ...move, rules: scene.rules, thinkAloud });
  return { prompt, photo: scene.photo, tools: [], toolsClosed: false, rounds: [], cache };
}

type Outcome = Pick<Answer, 'state' | 'text' | 'position' | 'thinking'>;

async function talk(session: Session, request: ModelRequest): Promise<Outcome> {
  const thoughts: string[] = [];
  let reminded = false;
  for (;;) {
    const reply = await session.ask(request);
    const { said, position, move } = parseReply(reply.text);
    thoughts.push(cleanText(reply.thinking), said);
    const thinking = thoughts.filter(Boolean).join('\n\n');
    if (move !== null) return { state: 'moved', text: move, position, thinking };
    if (reminded) {
      const text = 'It answered twice but named no move. Read what it said, then press Retry or record a ruling.';
      return { state: 'no-move', text, position, thinking };
    }
    reminded = true;
    request.rounds.push({ reply, response: REMINDER });
  }
}

/** Resolves with a move or with the reason for none; it rejects only when the job is aborted. */
export async function askPiece(core: Core, scene: Scene, move: Move, job: Job, cache: boolean): Promise<Answer> {
  const began = Date.now();
  let answer = noAnswer(move, 'failed', APOLOGY);
  try {
    const outcome = await core.models.converse(job, (session) => {
      answer = { ...answer, model: session.model, thoughtAloud: session.thinksAloud };
      const request = openingRequest(scene, move, session.thinksAloud, cache && session.model === job.model);
      return talk(session, request);
    });
    answer = { ...answer, ...outcome };
  } catch (error) {
    job.signal.throwIfAborted();
    if (error instanceof ModelFault) answer.text = error.message;
    else core.log.error({ err: error, moveId: move.id }, 'A piece could not be asked');
  }
  return { ...answer, tookMs: Date.now() - began };
}
