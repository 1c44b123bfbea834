// What OpenAI's Responses API refuses, from its SDK's types and its guides.
import { z } from 'zod';
import { schemaProblem } from './json-schema.ts';

const CURRENT = { efforts: ['low', 'medium', 'high', 'xhigh', 'max'], original: true, breakpoints: true };

/** A model with no efforts does not reason. */
export const MODELS: Record<string, { efforts: string[]; original?: boolean; breakpoints?: boolean }> = {
  'gpt-6-luna': CURRENT,
  'gpt-6.1-sol': CURRENT,
  // This one is newer than the price table.
  'gpt-6.2-sol': CURRENT,
  'gpt-5.6-terra': CURRENT,
  'gpt-5.5': { efforts: ['low', 'medium', 'high', 'xhigh'], original: true },
  'gpt-5.2': { efforts: ['low', 'medium', 'high', 'xhigh'] },
  'gpt-5.2-chat-latest': { efforts: ['medium'] },
  'gpt-5-pro': { efforts: ['high'] },
  'gpt-5-chat-latest': { efforts: [] },
  o3: { efforts: ['low', 'medium', 'high'] },
  'gpt-4.1': { efforts: [] },
  'renamed-by-a-proxy': CURRENT,
};

const { strictObject: only, literal, string } = z;
const mark = { prompt_cache_breakpoint: only({ mode: literal('explicit') }).optional() };
const content = z.array(
  z.discriminatedUnion('type', [
    only({ type: literal('input_text'), text: string(), ...mark }),
    only({
      type: literal('input_image'),
      detail: z.enum(['low', 'high', 'auto', 'original']),
      image_url: string().startsWith('data:image/jpeg;base64,').optional(),
      file_id: string().max(64).optional(),
      ...mark,
    }).refine((image) => !image.image_url !== !image.file_id),
  ]),
);
const output = { id: string().optional(), status: z.enum(['in_progress', 'completed', 'incomplete']).optional() };
const item = z.union([
  only({ role: z.enum(['system', 'developer', 'user']), content: string().or(content) }),
  only({
    ...output,
    type: literal('message'),
    role: literal('assistant'),
    phase: z.enum(['commentary', 'final_answer']).optional(),
    content: z.array(only({ type: literal('output_text'), text: string(), annotations: z.array(z.unknown()) })),
  }),
  only({
    type: literal('reasoning'),
    id: string(),
    summary: z.array(only({ type: literal('summary_text'), text: string() })),
    encrypted_content: string().optional(),
  }),
  only({ ...output, type: literal('function_call'), call_id: string(), name: string(), arguments: string() }),
  only({ type: literal('function_call_output'), call_id: string().min(1).max(64), output: string().or(content) }),
]);
const request = only({
  model: string(),
  input: z.array(item).min(1),
  stream: z.boolean().optional(),
  // OpenAI would take a request without this, and keep the players' photos and instructions.
  store: literal(false),
  max_output_tokens: z.int().min(16).optional(),
  include: z.array(literal('reasoning.encrypted_content')).optional(),
  reasoning: only({ effort: string().optional(), summary: z.enum(['auto', 'detailed']).optional() }).optional(),
  tools: z
    .array(
      only({
        type: literal('function'),
        name: string().regex(/^[\w-]{1,64}$/),
        description: string(),
        parameters: z.looseObject({ type: literal('object') }),
        strict: z.boolean(),
      }).refine(({ strict, parameters }) => !strict || parameters.additionalProperties === false),
    )
    .optional(),
  text: only({
    format: only({
      type: literal('json_schema'),
      name: string().regex(/^[\w-]{1,64}$/),
      schema: z.unknown().refine((schema) => !schemaProblem(schema)),
      strict: z.boolean(),
    }),
  }).optional(),
  tool_choice: z.enum(['none', 'auto', 'required']).optional(),
  prompt_cache_key: string().max(64).optional(),
  prompt_cache_options: only({
    mode: z.enum(['implicit', 'explicit']).optional(),
    prewarm: z.boolean().optional(),
  }).optional(),
});

export const sealed = (id: string) => `sealed-${id}`;

export function partsOf({ content, output }: any): any[] {
  const held = content ?? output ?? [];
  return typeof held === 'string' ? [{ type: 'input_text', text: held }] : held;
}

const bad = (param: string, message: string, code?: string) => ({ status: 400, param, message, code });

export function unsupported(param: string) {
  return bad(param, `Unsupported parameter: '${param}' is not supported with this model.`, 'unsupported_parameter');
}

function problemWithOptions(body) {
  const { efforts, original, breakpoints } = MODELS[body.model];
  const parts = body.input.flatMap(partsOf);
  const effort = body.reasoning?.effort;
  if (efforts.length === 0 && effort) return unsupported('reasoning.effort');
  if (efforts.length === 0 && body.include)
    return bad('include', 'Encrypted content is not supported with this model.');
  if (effort && !efforts.includes(effort))
    return bad('reasoning.effort', `Unsupported value: '${effort}' is not supported.`, 'unsupported_value');
  if (!original && parts.some(({ detail }) => detail === 'original')) return unsupported('input[1].content[0].detail');
  if (!breakpoints && body.prompt_cache_options) return unsupported('prompt_cache_options');
  if (!breakpoints && parts.some((part) => part.prompt_cache_breakpoint)) return unsupported('prompt_cache_breakpoint');
}

/** `ledTo` holds the id of each item that came straight after a reasoning item, with that item's id. */
function problemWithItems(input, ledTo: Map<string, string>) {
  const has = (type: string, id: string) => input.some((each) => each.type === type && each.call_id === id);
  for (const [at, { type, id, call_id, encrypted_content }] of input.entries()) {
    if (type === 'reasoning') {
      if (!encrypted_content) return { ...bad('input', `Item with id '${id}' not found.`), status: 404 };
      if (encrypted_content !== sealed(id)) return bad('', 'The encrypted content could not be verified.');
      if (ledTo.get(input[at + 1]?.id) !== id) return bad('input', `Item '${id}' lacks its required following item.`);
    }
    if (ledTo.has(id) && input[at - 1].id !== ledTo.get(id))
      return bad('input', `Item '${id}' lacks its required reasoning item.`);
    if (type === 'function_call' && !has('function_call_output', call_id))
      return bad('input', `No tool output found for function call ${call_id}.`);
    if (type === 'function_call_output' && !has('function_call', call_id))
      return bad('input', `No tool call found for ${call_id}.`);
  }
}

export function problemWith(body, ledTo: Map<string, string>) {
  const issue = request.safeParse(body).error?.issues[0];
  if (issue) return bad(issue.path.join('.'), `Invalid '${issue.path.join('.')}': ${issue.message}`);
  return problemWithOptions(body) ?? problemWithItems(body.input, ledTo);
}
