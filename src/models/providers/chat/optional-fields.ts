// The fields of a request that a server may turn down. These servers cannot be asked what a model takes, so each field
// is sent until an error names it.
import type { ProviderSetup } from '../../catalogue.ts';
import type { ApiFailure } from '../../faults.ts';
import { MAX_OUTPUT_TOKENS, type SentRequest } from '../../provider.ts';
import { takesCacheMarks } from '../responses/options.ts';

export interface OptionalField {
  name: string;
  fields: object;
  /** Matches an error that leaving this out would mend. */
  blamedBy: RegExp;
}

const NAMES_JSON_MODE = /response_?(?:format|schema)|json[_ ]?(?:schema|mode)|structured.outputs?|grammar/i;

/** Thinking counts against the cap, so even the largest budget leaves room for the answer. */
const GEMINI_BUDGETS = { low: 1024, medium: 8192, high: 12_000 };

/** Gemini refuses `reasoning_effort` beside a `thinking_config`, and only the latter brings its thoughts back. */
function geminiThinking(model: string, level: keyof typeof GEMINI_BUDGETS): OptionalField[] {
  const field = (name: string, depth: object): OptionalField => ({
    name,
    fields: { extra_body: { google: { thinking_config: { include_thoughts: true, ...depth } } } },
    blamedBy: /extra_body|thinking|include_thoughts/i,
  });
  const depth = model.includes('gemini-2.5') ? { thinking_budget: GEMINI_BUDGETS[level] } : { thinking_level: level };
  return [field('thinking', {}), field('depth', depth)];
}

/** The optional fields for a model, in the order in which they are merged: a later one overrides an earlier one. */
export function optionalFieldsFor(
  { capField, effort, marksCache }: ProviderSetup,
  model: string,
  { effort: wanted, json }: Pick<SentRequest, 'effort' | 'json'>,
): OptionalField[] {
  const level = wanted === 'xhigh' || wanted === 'max' ? 'high' : wanted;
  const field = (name: string, value: unknown, blamedBy = new RegExp(name)): OptionalField => ({
    name,
    fields: { [name]: value },
    blamedBy,
  });
  const optionalFields = [
    // vLLM and OpenRouter refuse a cap that does not fit beside the prompt. With none, they allow what does fit.
    field(
      capField ?? 'max_tokens',
      MAX_OUTPUT_TOKENS,
      // Such as "max_tokens is too large", or "(900 in the messages, 16000 in the completion)".
      /max_(?:completion_)?tokens|\d in the (?:completion|output)|\d output tokens/,
    ),
    field('stream_options', { include_usage: true }),
    ...(json
      ? [field('response_format', { type: 'json_schema', json_schema: { ...json, strict: true } }, NAMES_JSON_MODE)]
      : []),
    // Left to itself, OpenAI marks the end of each piece's own text, and charges extra to store it.
    ...(marksCache?.test(model) && takesCacheMarks(model) ? [field('prompt_cache_options', { mode: 'explicit' })] : []),
  ];
  if (!effort?.models.test(model)) return optionalFields;
  if (effort.field === 'thinking_config') return [...optionalFields, ...geminiThinking(model, level)];
  return [...optionalFields, field(effort.field, effort.field === 'reasoning' ? { effort: level } : level)];
}

export function blamed(optionalFields: OptionalField[], { status, message }: ApiFailure): OptionalField | undefined {
  return status === 400 || status === 422
    ? optionalFields.findLast(({ blamedBy }) => blamedBy.test(message))
    : undefined;
}
