import { clip, describeWait, oneLine } from '../game/text.ts';
import { type Advice, describeProblem } from '../game/turn/advice.ts';
import { missingKey, type ProviderSetup } from './catalogue.ts';
import { waitOf } from './providers/retry-after.ts';

/** `no-file` means that an uploaded photo is gone. The call is then sent again with its photos inline. */
export type FaultKind =
  'down' | 'limited' | 'no-file' | 'key' | 'credit' | 'unknown-model' | 'blind' | 'refusal' | 'cut-off' | 'rejected';

/** `problem` is a sentence for the players. The message adds the fix, and says nothing of trying again. */
export class ModelFault extends Error {
  constructor(
    readonly kind: FaultKind,
    readonly problem: string,
    readonly advice: Advice,
    readonly retryAfterMs = 0,
  ) {
    super(describeProblem(problem, advice));
  }
}

/** Whether the error is a temporary fault, so that the call is worth another try. */
export function isPassing(error: unknown): error is ModelFault {
  return error instanceof ModelFault && (error.kind === 'down' || error.kind === 'limited');
}

/** Nobody at a table wants a longer wait than this; the piece fails or falls back instead. */
export const LONGEST_WAIT_MS = 90_000;

/** Whether every call to the model would meet this fault, and no wait that a table would sit through lifts it. */
export function isLasting({ kind, retryAfterMs }: ModelFault): boolean {
  return kind === 'credit' || (kind === 'limited' && retryAfterMs > LONGEST_WAIT_MS);
}

/** The server may be starting up, so the wait for it is far longer than after other temporary faults. */
export class AsleepFault extends ModelFault {}

/** An error as a provider's API reports it. One that came inside a stream has no status. */
export interface ApiFailure {
  status?: number;
  /** The error's type and code, joined. */
  code: string;
  message: string;
  headers?: Headers;
  /** The request's field that is at fault. */
  param?: string;
  /** The rest of the error, as JSON. Gemini and OpenRouter say there which limit was met, and for how long. */
  details?: string;
}

export function downFault(setup: ProviderSetup, what: string, retryAfterMs = 0): ModelFault {
  return new ModelFault('down', `${setup.label} ${what}.`, { retry: 'soon' }, retryAfterMs);
}

export function limitedFault({ label }: ProviderSetup, retryAfterMs: number): ModelFault {
  if (retryAfterMs <= LONGEST_WAIT_MS)
    return new ModelFault('limited', `${label} is limiting how fast it can be asked.`, { retry: 'soon' }, retryAfterMs);
  const problem = `The ${label} account has reached a limit that lifts in about ${describeWait(retryAfterMs)}.`;
  const advice: Advice = { fix: 'The host must wait, raise the limit or list another model', retry: 'after-fix' };
  return new ModelFault('limited', problem, advice, retryAfterMs);
}

export function noKeyFault(setup: ProviderSetup): ModelFault {
  return new ModelFault('key', `The host has set no key for ${setup.label}. ${missingKey(setup)}`, {});
}

export function noFileFault(setup: ProviderSetup): ModelFault {
  return new ModelFault('no-file', `${setup.label} no longer has the photo.`, { retry: 'soon' });
}

export function endedEarlyFault(setup: ProviderSetup): ModelFault {
  return downFault(setup, 'broke off before the answer was finished');
}

export function unreachableFault(setup: ProviderSetup, cause: unknown): ModelFault {
  const check = setup.keyFrom ? 'their internet connection' : `that it is running at ${setup.prefix}_BASE_URL`;
  const advice: Advice = { fix: `The host should check ${check}`, retry: 'after-fix' };
  return Object.assign(new ModelFault('down', `The connection to ${setup.label} failed.`, advice), { cause });
}

export function blindFault(model: string): ModelFault {
  return new ModelFault('blind', `${model} cannot see images, so it cannot read the board.`, {
    fix: 'The host must list a vision model in PIECEMIND_MODELS',
  });
}

export function cutOffFault(): ModelFault {
  return new ModelFault('cut-off', 'The answer ran out of room before it was finished, so it is not shown as a move.', {
    fix: 'If it keeps happening, the host can lower PIECEMIND_EFFORT',
    retry: 'first',
  });
}

export function refusalFault(category: string | null | undefined): ModelFault {
  if (category === 'reasoning_extraction') {
    return new ModelFault(
      'refusal',
      'The model refused because something in the rules, description or instruction asks it to write out its reasoning.',
      { fix: 'Take that sentence out (thinking is shown anyway), then undo the turn and play it again' },
    );
  }
  const reason = category ? ` (${category.replaceAll('_', ' ')})` : '';
  return new ModelFault('refusal', `The model refused to answer${reason}.`, {
    fix: 'Reword the rules, description or instruction, then undo the turn and play it again',
  });
}

export function badToolCallFault(setup: ProviderSetup): ModelFault {
  return downFault(setup, "could not read the model's call for dice or zoom");
}

/** The advice for a setting that is wrong, such as ANTHROPIC_API_KEY. */
function correct(setting: string): Advice {
  return { fix: `The host must correct ${setting} and restart Piecemind`, retry: 'after-fix' };
}

export function addressFault({ label, prefix }: ProviderSetup): ModelFault {
  const problem = `The server at ${prefix}_BASE_URL does not offer ${label}'s API there.`;
  return new ModelFault('rejected', problem, correct(`${prefix}_BASE_URL`));
}

export function unknownModelFault({ label }: ProviderSetup, model: string): ModelFault {
  return new ModelFault('unknown-model', `${label} has no model called ${model}.`, {
    fix: 'The host must correct PIECEMIND_MODELS and restart Piecemind',
  });
}

export function retiredFault({ label }: ProviderSetup, model: string): ModelFault {
  return new ModelFault('unknown-model', `${label} has retired ${model}.`, {
    fix: 'The host must name a newer model in PIECEMIND_MODELS and restart Piecemind',
  });
}

/** `date` is the day on which the model ends, in ISO form, if that has been announced. */
export function deprecationWarning({ label }: ProviderSetup, date: string | null | undefined): string {
  const when = date ? `on ${date.slice(0, 10)}` : 'soon';
  return `${label} will retire this model ${when}. Name a newer one in PIECEMIND_MODELS before then.`;
}

export function creditFault(setup: ProviderSetup): ModelFault {
  return new ModelFault('credit', `The ${setup.label} account is out of credit or has reached its spending cap.`, {
    fix: 'The host must add credit or raise the cap',
    retry: 'after-fix',
  });
}

/** The fault for a quota that no short wait will lift. Gemini names a wait of seconds even for such a quota. */
function quotaFault({ label }: ProviderSetup, model: string, text: string, waitMs: number): ModelFault | undefined {
  const fault = (problem: string, fix: string): ModelFault =>
    new ModelFault('credit', `The ${label} account ${problem}.`, { fix, retry: 'after-fix' });
  if (/\blimit: 0(?!\.?\d)/.test(text))
    return fault(`has no quota for ${model} on its plan`, 'The host must turn on billing or list another model');
  // For example, "Request too large for gpt-6 on tokens per min (TPM): Limit 30000, Requested 41000".
  if (/request too large/i.test(text)) {
    return new ModelFault('rejected', `One call is more than the ${label} account may send to ${model} in a minute.`, {
      fix: 'Shorten the rules, or have the host move to a higher plan',
    });
  }
  if (/per[-_ ]?month|monthly/i.test(text))
    return fault(
      `has used up this month's quota for ${model}`,
      'The host must move to a higher plan or list another model',
    );
  // OpenAI and Groq write "per day" of a limit that refills by the second, and the wait that they name is true.
  const refillsSoon = waitMs > 0 && waitMs <= 60_000;
  if (/per[-_]?day/i.test(text) || (/per day/i.test(text) && !refillsSoon))
    return fault(`has used up today's quota for ${model}`, 'The host must move to a higher plan, or wait a day');
  return undefined;
}

const ECHO_LENGTH = 12;

/** Some servers quote the request in their errors, and with it a key or a secret instruction. */
export function safeDetail(message: string, secrets: string[]): string {
  const detail = clip(oneLine(message.slice(0, 1000).split(/[{<]/)[0] ?? ''), 200);
  const echoes = secrets.map(oneLine).some((secret) => {
    const length = Math.min(ECHO_LENGTH, secret.length);
    for (let at = 0; length > 3 && at + length <= detail.length; at++) {
      if (secret.includes(detail.slice(at, at + length))) return true;
    }
    return false;
  });
  return echoes || !detail ? '' : ` ("${detail}")`;
}

/** For example, "Your credit balance is too low". */
const NO_CREDIT =
  /spend_limit_reached|insufficient_quota|billing_error|credit balance is too low|API usage limits|(?:budget|key) limit exceeded|credits are depleted|spending cap/i;
/** OpenRouter holds back credit for each call in flight, and frees it as they end. */
const CREDIT_HELD = /in_flight_budget_exhausted|openrouter_in_flight_budget/;
/** OpenRouter names a wait of two minutes, but the calls that hold the credit are our own, and end sooner. */
const CREDIT_FREED_MS = 5000;
const BAD_KEY = /authentication_error|invalid_api_key|API key not valid|valid API key/i;
const UNKNOWN_MODEL = /model_not_found|not a valid model/i;
/** For example, "This model does not support image input". */
const NO_VISION =
  /mmproj|not a multimodal|image_url is only supported|(?:not|n't|no endpoints found that) support\w* (?:image|vision|multimodal)|(?:images?|vision)(?: input)? (?:is |are )?not (?:supported|enabled)|missing data required for image/i;
/** For example, "gemma3 does not support tools". */
const NO_TOOLS = /(?:not|n't|no endpoints found that) support tool|tool choice requires|tools param requires/i;
const BAD_TOOL_CALL = /tool_use_failed|error parsing tool call/i;
const FILTERED = /content_filter|content_policy_violation|PROHIBITED_CONTENT|requires moderation/i;
const NO_MEMORY = /requires more system memory|out of memory|cudaMalloc failed/i;
/** For example, "This exceeds the context window". */
const TOO_LONG =
  /context.{0,12}(?:length|size|window)|prompt is too long|maximum model length|input token count.{0,20}exceeds/i;

export function isTooLong({ code, message }: ApiFailure): boolean {
  return TOO_LONG.test(`${code} ${message.slice(0, 2000)}`);
}

/** Status alone misleads: a spend cap comes as a 429 or a 400, and a missing projector file as a 500. */
export function classify(failure: ApiFailure, setup: ProviderSetup, model: string, ownText = ''): ModelFault {
  const { status, code, message, details = '' } = failure;
  const text = `${code} ${message.slice(0, 2000)}`;
  const { label, prefix } = setup;
  const wait = waitOf(failure.headers, `${details} ${text}`);
  if (CREDIT_HELD.test(`${text} ${details}`)) return limitedFault(setup, Math.min(wait, CREDIT_FREED_MS));
  if (status === 402 || NO_CREDIT.test(text)) return creditFault(setup);
  if (NO_VISION.test(text)) return blindFault(model);
  if (NO_TOOLS.test(text)) {
    return new ModelFault('rejected', `${model} cannot use tools on this server, so it cannot roll dice or zoom.`, {
      fix: "Turn dice and zoom off in the game's settings, or have the host offer a model with tools",
    });
  }
  if (BAD_TOOL_CALL.test(text)) return badToolCallFault(setup);
  if (FILTERED.test(text)) return refusalFault('content_filter');
  if (status === 401 || BAD_KEY.test(text))
    return new ModelFault('key', `${label} did not accept the key.`, correct(`${prefix}_API_KEY`));
  if (status === 404 || UNKNOWN_MODEL.test(text)) return unknownModelFault(setup, model);
  if (status === 429 || /rate_limit/.test(code))
    return quotaFault(setup, model, `${text} ${details}`, wait) ?? limitedFault(setup, wait);
  if (status === 529 || /overloaded/.test(code)) return downFault(setup, 'is overloaded', wait);
  // Only a local server stays short of memory. A hosted service may give the retry to another machine.
  if (!setup.keyFrom && NO_MEMORY.test(text)) {
    return new ModelFault('rejected', `${label} has too little memory for ${model} with these rules.`, {
      fix: 'Shorten the rules, or have the host free some memory or list a smaller model',
      retry: 'after-fix',
    });
  }
  if (isTooLong(failure)) {
    return new ModelFault('rejected', `The rules and the photo are more than ${model} can take in.`, {
      fix: 'Shorten the rules, or have the host give the model a longer context',
    });
  }
  const transient = status === undefined ? !/invalid_request/.test(code) : status >= 500 || [408, 409].includes(status);
  if (transient) return downFault(setup, 'had a fault on its side', wait);
  const detail = safeDetail(message, [setup.key ?? '', ownText]);
  return new ModelFault(status === 403 ? 'key' : 'rejected', `${label} rejected the request${detail}.`, {
    fix: 'The host can run "piecemind doctor --live" to find out why',
  });
}
