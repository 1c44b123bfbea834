// What each compatible server takes, refuses and bills, going by its source or its guide.
import { createHash } from 'node:crypto';
import sharp from 'sharp';
import { PromptCache, textTokens } from './anthropic-rules.ts';
import { schemaProblem } from './json-schema.ts';

const COMMON = ['model', 'messages', 'stream', 'stream_options', 'tools', 'tool_choice', 'response_format'];

export const DIALECTS = {
  openai: {
    model: 'gpt-6-luna',
    fields: ['max_completion_tokens', 'reasoning_effort', 'prompt_cache_key'],
    keyed: true,
  },
  gemini: {
    model: 'gemini-2.5-flash',
    fields: ['max_tokens', 'reasoning_effort', 'extra_body'],
    keyed: true,
    path: '/v1beta/openai',
  },
  openrouter: {
    model: 'google/gemini-2.5-flash',
    fields: ['max_tokens', 'reasoning', 'session_id', 'prompt_cache_options'],
    keyed: true,
    reasoning: 'reasoning',
    path: '/api/v1',
  },
  ollama: { model: 'qwen3-vl:8b', fields: ['max_tokens'], reasoning: 'reasoning' },
  vllm: { model: 'Qwen/Qwen3-VL-8B', fields: ['max_tokens'], reasoning: 'reasoning' },
  llamacpp: { model: 'local', fields: ['max_tokens'], reasoning: 'reasoning_content' },
} as Record<string, { model: string; fields: string[]; keyed?: boolean; reasoning?: string; path?: string }>;

export const partsOf = ({ content }) =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []);

/** Throws unless the picture is an upright JPEG, as these servers ignore EXIF. */
export async function readImage(base64: string) {
  const bytes = Buffer.from(base64, 'base64');
  const { format, orientation = 1, width, height } = await sharp(bytes).metadata();
  if (format !== 'jpeg' || orientation !== 1) throw new Error('The picture is not an upright JPEG');
  return { bytes, tokens: Math.ceil(width / 28) * Math.ceil(height / 28) };
}

export const isNewGpt = (body) => /^openai\/gpt-(5\.[6-9]|[6-9])/.test(body.model);

export const thinkingConfig = (body) => body.extra_body?.google?.thinking_config;

function geminiProblem(body) {
  const config = thinkingConfig(body);
  if (config && body.reasoning_effort) return 'Give reasoning_effort or thinking_config, and not both';
  if (config?.thinking_level && (config.thinking_budget || /gemini-2/.test(body.model)))
    return 'Thinking level is not supported for this model';
  if (config && /gemini-2\.0/.test(body.model)) return 'Thinking is not supported by this model';
  if (body.messages.some(({ tool_calls }) => tool_calls && !tool_calls[0].extra_content))
    return 'Missing thought signature';
}

/** A mistake in the request. On the way, it gathers the pictures and notes each one's tokens. */
export async function problemWith(name: string, body, images: Buffer[]) {
  const unknown = Object.keys(body).find((field) => ![...COMMON, ...DIALECTS[name].fields].includes(field));
  if (unknown) return `Unknown field ${unknown}`;
  if (body.response_format) {
    const { type, json_schema } = body.response_format;
    if (type !== 'json_schema' || !/^[\w-]{1,64}$/.test(json_schema?.name ?? '')) return 'Invalid response_format';
    if (schemaProblem(json_schema.schema)) return schemaProblem(json_schema.schema);
  }
  const marks = body.messages.flatMap(partsOf).filter((part) => part.cache_control);
  if (marks.length > (name === 'openrouter' ? 4 : 0)) return 'Too many parts with cache_control';
  if (body.prompt_cache_options && !isNewGpt(body)) return 'Only GPT-5.6 and newer take prompt_cache_options';
  if (body.session_id?.length > 256) return 'The session_id is too long';
  if (/claude.*4\.5/.test(body.model) && body.reasoning && body.max_tokens <= 1024)
    return 'The cap must be greater than the thinking budget';
  for (const [at, message] of body.messages.entries()) {
    for (const part of partsOf(message).filter(({ type }) => type === 'image_url')) {
      if (message.role !== 'user') return 'Only a user message may hold an image';
      const { bytes, tokens } = await readImage(/^data:image\/jpeg;base64,(.+)$/.exec(part.image_url.url)?.[1] ?? '');
      Object.assign(part, { tokens, digest: createHash('sha1').update(bytes).digest('hex') });
      images.push(bytes);
    }
    const next = body.messages.slice(at + 1, at + 1 + (message.tool_calls?.length ?? 0));
    if (message.tool_calls?.some(({ id }, index) => next[index]?.tool_call_id !== id))
      return 'A tool call has no tool message';
  }
  return name === 'gemini' ? geminiProblem(body) : undefined;
}

/** A refusal that no client could have foreseen, and so is no mistake. */
export function limitMet(name: string, body, context: number) {
  if (body.model === 'gemini-3-pro-preview' && thinkingConfig(body)?.thinking_level === 'medium')
    return 'Thinking level MEDIUM is not supported for this model.';
  const prompt = body.messages.flatMap(partsOf).reduce((sum, part) => sum + (part.tokens ?? textTokens(part.text)), 0);
  // llama.cpp lets the cap overshoot the context. vLLM and OpenRouter count it in.
  if (name === 'llamacpp') return prompt > context ? 'the request exceeds the available context size' : undefined;
  const cap = body.max_tokens ?? 0;
  const shares = cap ? ` (${prompt} in the messages, ${cap} in the ${name === 'vllm' ? 'completion' : 'output'})` : '';
  if (prompt + cap > context)
    return `This model's maximum context length is ${context} tokens. However, you requested ${prompt + cap} tokens${shares}.`;
}

/** Claude or a new GPT behind OpenRouter. Each of its providers has a cache, and a session or else the first messages pick one. */
export class RoutedCache {
  #caches = new Map<string, PromptCache>();

  bill(body) {
    const [system, ...messages] = body.messages;
    const route = body.session_id ?? JSON.stringify([system, messages[0]]);
    const cache = this.#caches.get(route) ?? new PromptCache();
    this.#caches.set(route, cache);
    // Unless it is told otherwise, OpenAI writes each whole prompt.
    if (isNewGpt(body) && body.prompt_cache_options?.mode !== 'explicit')
      messages[0] = {
        ...messages[0],
        content: messages[0].content.with(-1, { ...messages[0].content.at(-1), cache_control: {} }),
      };
    const request = { ...body, system: system.content, messages, thinking: body.reasoning };
    const { usage, responseBegan } = cache.bill(request, { minCached: 512 });
    const { input_tokens: input, cache_read_input_tokens: read, cache_creation_input_tokens: written } = usage;
    const details = { cached_tokens: read, cache_write_tokens: written };
    return { usage: { prompt_tokens: input + read + written, prompt_tokens_details: details }, responseBegan };
  }
}
