// The parts of a request that a server may turn down. There is no asking these servers what a model takes.
import type { ProviderSetup } from '../../catalogue.ts';
import type { ApiFailure } from '../../faults.ts';
import { type Effort, MAX_OUTPUT_TOKENS } from '../../provider.ts';

export interface Extra {
  name: string;
  fields: object;
  /** Matches an error that leaving this out would mend. */
  blamedBy: RegExp;
}

/** Thinking counts against the cap, so even the largest budget leaves room for the answer. */
const GEMINI_BUDGETS = { low: 1024, medium: 8192, high: 12_000 };

/** Gemini refuses `reasoning_effort` beside a `thinking_config`, and only the latter brings its thoughts back. */
function geminiThinking(model: string, level: keyof typeof GEMINI_BUDGETS): Extra[] {
  const config = (depth: object): object => ({
    extra_body: { google: { thinking_config: { include_thoughts: true, ...depth } } },
  });
  const depth = model.includes('gemini-2.5') ? { thinking_budget: GEMINI_BUDGETS[level] } : { thinking_level: level };
  return [
    { name: 'thinking', fields: config({}), blamedBy: /extra_body|thinking|include_thoughts/i },
    { name: 'depth', fields: config(depth), blamedBy: /extra_body|thinking|include_thoughts/i },
  ];
}

/** In the order in which they are laid over each other. */
export function extrasFor({ capField, effort }: ProviderSetup, model: string, wanted: Effort): Extra[] {
  const level = wanted === 'xhigh' || wanted === 'max' ? 'high' : wanted;
  const field = (name: string, value: unknown, blamedBy = new RegExp(name)): Extra => ({
    name,
    fields: { [name]: value },
    blamedBy,
  });
  const extras = [
    // vLLM and OpenRouter refuse a cap that does not fit beside the prompt. With none, they allow what does fit.
    field(
      capField ?? 'max_tokens',
      MAX_OUTPUT_TOKENS,
      /max_(?:completion_)?tokens|\d in the (?:completion|output)|\d output tokens/,
    ),
    field('stream_options', { include_usage: true }),
  ];
  if (!effort?.models.test(model)) return extras;
  if (effort.field === 'thinking_config') return [...extras, ...geminiThinking(model, level)];
  return [...extras, field(effort.field, effort.field === 'reasoning' ? { effort: level } : level)];
}

export function blamed(extras: Extra[], { status, message }: ApiFailure): Extra | undefined {
  return status === 400 || status === 422 ? extras.findLast(({ blamedBy }) => blamedBy.test(message)) : undefined;
}
