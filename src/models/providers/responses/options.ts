// What each of OpenAI's models takes. Its API cannot be asked, so the name is a first guess, and a 400 corrects it.

import type { ApiFailure } from '../../faults.ts';
import { EFFORTS, type Effort, type SentRequest } from '../../provider.ts';

/** How an error names each optional part of a request. A part comes before the part that holds it. */
const NAMED_BY = {
  summary: /reasoning\.summary|reasoning summar/i,
  effort: /reasoning[._ ]effort/i,
  reasoning: /^reasoning$|['"`]reasoning['"`] (?:is )?not supported|(?:parameter|field):? ['"`]?reasoning\b/i,
  encryptedReasoning: /^include\b|encrypted[_ ]content|(?:parameter|field):? ['"`]?include\b/i,
  originalDetail: /\.detail\b|detail\b.*\boriginal|original\b.*\bdetail|value: 'original'/i,
  prewarm: /prewarm/,
  cacheOptions: /prompt_cache_options/,
  breakpoints: /prompt_cache_breakpoint/,
  cacheKey: /prompt_cache_key/,
  json: /text\.format|json_schema|response_format|^text$/,
  cap: /max_output_tokens/,
  warmUpCap: /max_output_tokens/,
};

type Option = keyof typeof NAMED_BY;

/** A model may turn down one level of effort and take another. */
export type Unwanted = Option | Effort;

export type Options = Record<Exclude<Option, 'effort'>, boolean> & { effort: Effort | undefined };

/** 506 for gpt-5.6, so that gpt-5.10 would come after it. Zero for any other kind of name. */
function versionOf(model: string): number {
  const [, major = 0, minor = 0] = /(?:^|[/:])gpt-(\d)(?:\.(\d+))?(?!\d)/.exec(model) ?? [];
  return Number(major) * 100 + Number(minor);
}

export const MIN_CACHED_TOKENS = 1024;

/** From gpt-5.6 on, a write to the cache costs extra, and the request says which prefixes to write. */
export function takesCacheMarks(model: string): boolean {
  return versionOf(model) >= 506;
}

export function isNamedAsReasoner(model: string): boolean {
  return (versionOf(model) >= 500 && !model.includes('gpt-5-chat')) || /(?:^|[/:])o\d/.test(model);
}

function effortFor(version: number, wanted: Effort, unwanted: ReadonlySet<Unwanted>): Effort | undefined {
  const most = version >= 506 ? 'max' : version >= 502 ? 'xhigh' : 'high';
  const levels = EFFORTS.slice(0, Math.min(EFFORTS.indexOf(wanted), EFFORTS.indexOf(most)) + 1);
  return levels.findLast((level) => !unwanted.has(level));
}

/** `unwanted` is what the server has turned down for this model, and `hasReasoned` whether the model has shown reasoning. */
export function optionsFor(
  model: string,
  { effort, cache, json }: Pick<SentRequest, 'effort' | 'cache' | 'json'>,
  { unwanted, hasReasoned }: { unwanted: ReadonlySet<Unwanted>; hasReasoned: boolean },
  warmUp: boolean,
): Options {
  const reasons = hasReasoned || isNamedAsReasoner(model);
  const version = versionOf(model);
  const takes = (option: Option): boolean => !unwanted.has(option);
  const reasoning = reasons && takes('reasoning');
  const caches = takesCacheMarks(model);
  return {
    reasoning,
    summary: reasoning && takes('summary'),
    effort: reasoning && takes('effort') ? effortFor(version, effort, unwanted) : undefined,
    encryptedReasoning: reasons && takes('encryptedReasoning'),
    originalDetail: version >= 504 && !/gpt-5\.4-(?:mini|nano)/.test(model) && takes('originalDetail'),
    cacheOptions: caches && takes('cacheOptions'),
    prewarm: caches && warmUp && takes('cacheOptions') && takes('prewarm'),
    breakpoints: caches && cache && takes('breakpoints'),
    cacheKey: caches && cache && takes('cacheKey'),
    json: json !== undefined && takes('json'),
    cap: !warmUp && takes('cap'),
    warmUpCap: warmUp && takes('warmUpCap'),
  };
}

/** The one optional part of a request that this failure turns down, if any. */
export function turnedDown({ status, param = '', code, message }: ApiFailure, sent: Options): Unwanted | undefined {
  if (status !== 400 && status !== 403 && status !== 422) return undefined;
  const namedIn = (text: string): Option | undefined =>
    (Object.keys(NAMED_BY) as Option[]).find((option) => sent[option] && NAMED_BY[option].test(text));
  const option = namedIn(param) ?? namedIn(message);
  return option === 'effort' && /value/i.test(`${code} ${message}`) ? sent.effort : option;
}
