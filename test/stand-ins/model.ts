// What the model stand-ins share: a script that says how each call goes.
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RateLimits } from './rate-limits.ts';

export interface ModelCall {
  model: string;
  /** The name in the prompt. */
  piece: string;
  /** All the text that was sent. */
  prompt: string;
  images: Buffer[];
  body: any;
  /** How many calls this piece has made before. */
  earlier: number;
  /** How many replies the conversation holds already. */
  round: number;
  at: number;
  answeredAt?: number;
  closedAt?: number;
  aborted?: boolean;
  usage?: any;
}

export interface Plan {
  thinking?: string;
  text?: string;
  /** Text that takes a while to work out. */
  later?: Promise<string>;
  tools?: { name: string; input: unknown }[];
  stop?: string;
  refusal?: string | null;
  /** Waited for before the first byte. */
  before?: number | Promise<unknown>;
  /** Waited for between the thinking and the text. */
  during?: number | Promise<unknown>;
  /** Waited for before each line of the text. */
  lineMs?: number;
  /** Sends keep-alives at this interval while it waits. */
  pingMs?: number;
  error?: {
    status: number;
    type?: string;
    code?: string;
    message?: string;
    headers?: Record<string, string>;
    raw?: unknown;
  };
  /** How the stream breaks, once the text has been sent. */
  cut?: 'end' | 'drop' | 'error' | 'silence' | 'no-last-event';
  [quirk: string]: unknown;
}

export function wait(what: Plan['before']) {
  return typeof what === 'number' ? sleep(what) : what;
}

export function inChunks(text: string) {
  return text.match(/.{1,120}/gsu) ?? [];
}

export class ModelStandIn {
  calls: ModelCall[] = [];
  /** Kept apart from the pieces' calls, and by default answered with nothing of use. */
  rollCalls: ModelCall[] = [];
  rollCallScript: (call: ModelCall) => Plan | undefined | false = () => undefined;
  violations: string[] = [];
  script: (call: ModelCall) => Plan | undefined | false = () => undefined;
  /** Turn off for long runs, where the photos of every call would fill the memory. */
  keepsBodies = true;
  /** Enforced by the stand-ins for Anthropic and for OpenAI's Responses API. A refused call is not in `calls`. */
  limits: RateLimits | undefined;
  inFlight = 0;
  mostInFlight = 0;
  url = '';
  close = async () => {};
  #counts = new Map<string, number>();

  callsOf(piece: string) {
    return this.calls.filter((call) => call.piece === piece);
  }

  lastPrompt(piece: string) {
    return this.callsOf(piece).at(-1)?.prompt;
  }

  protected begin(body, prompt: string, images: Buffer[], response: ServerResponse) {
    const piece = /<name>\n(.*)\n<\/name>/.exec(prompt)?.[1] ?? '';
    const earlier = this.#counts.get(piece) ?? 0;
    this.#counts.set(piece, earlier + 1);
    const round = body.messages.filter(({ role }) => role === 'assistant').length;
    const call: ModelCall = { model: body.model, piece, prompt, images, body, earlier, round, at: performance.now() };
    const isRollCall = prompt.startsWith('You find game pieces');
    (isRollCall ? this.rollCalls : this.calls).push(call);
    this.mostInFlight = Math.max(this.mostInFlight, ++this.inFlight);
    const onClose = () => {
      this.inFlight--;
      call.closedAt = performance.now();
      call.aborted = !response.writableFinished;
    };
    // The caller may have hung up while its images were being checked.
    if (response.closed) onClose();
    else response.on('close', onClose);
    const scripted = (isRollCall ? this.rollCallScript(call) : this.script(call)) || {};
    const text = scripted.tools
      ? ''
      : `Scripted words from ${piece}.\nPOSITION: scripted square\nMOVE: ${piece} steps forward`;
    const plan: Plan = { thinking: `Scripted thinking of ${piece}.`, text, ...scripted };
    if (!this.keepsBodies) Object.assign(call, { body: undefined, images: [], prompt: '' });
    return { call, plan };
  }

  protected async pause(plan: Plan, ping: () => void) {
    const pinging = plan.pingMs && setInterval(ping, plan.pingMs);
    await wait(plan.during);
    plan.text = (await plan.later) ?? plan.text;
    if (pinging) clearInterval(pinging);
  }
}
