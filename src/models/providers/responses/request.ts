// Our request as the body of a call to the Responses API.
import { createHash } from 'node:crypto';
import type OpenAI from 'openai';
import { MAX_OUTPUT_TOKENS, type ModelRequest, openingParts, type Reply, type ToolResult } from '../../provider.ts';
import { isNamedAsReasoner, type Options } from './options.ts';
import type { OutputItem } from './stream.ts';

type InputItem = OpenAI.Responses.ResponseInputItem;
type Image = OpenAI.Responses.ResponseInputImage;
type Text = OpenAI.Responses.ResponseInputText;

/** The smallest cap that the API takes. It bounds a warm-up on a server that ignores `prewarm`. */
const LEAST_OUTPUT_TOKENS = 16;

function text(words: string, marked = false): Text {
  return { type: 'input_text', text: words, ...(marked && { prompt_cache_breakpoint: { mode: 'explicit' } }) };
}

/** Left to choose the detail, the server may shrink a photo until pieces cannot be told apart. */
function image(options: Options, data: string, fileId?: string): Image {
  const source = fileId ? { file_id: fileId } : { image_url: `data:image/jpeg;base64,${data}` };
  return { type: 'input_image', detail: options.originalDetail ? 'original' : 'high', ...source };
}

function toolOutput(options: Options, result: ToolResult): InputItem {
  const output = result.image ? [text(result.text), image(options, result.image)] : result.text;
  return { type: 'function_call_output', call_id: result.callId, output };
}

/** Nothing is stored, so reasoning can go back only in its encrypted form, and only ahead of what it led to. */
function earlierItems(reply: Reply, options: Options): InputItem[] {
  const all = reply.native as OutputItem[];
  const items = all.slice(0, all.findLastIndex(({ type }) => type !== 'reasoning') + 1);
  const whole = items.every(
    (item) => item.type !== 'reasoning' || (options.encryptedReasoning && item.encrypted_content),
  );
  // An item that keeps its id is refused without the reasoning that came before it.
  const kept = whole ? items : items.filter(({ type }) => type !== 'reasoning').map(({ id: _, ...item }) => item);
  return kept as InputItem[];
}

export function toBody(
  model: string,
  request: ModelRequest,
  options: Options,
): OpenAI.Responses.ResponseCreateParamsNonStreaming {
  const { prompt, tools } = request;
  const first = openingParts<Image | Text>(
    request,
    (data, fileId) => image(options, data, fileId),
    (words, endsPrefix) => text(words, endsPrefix && options.breakpoints),
  );
  const later = request.rounds.flatMap(({ reply, response }): InputItem[] => [
    ...earlierItems(reply, options),
    ...(typeof response === 'string'
      ? [{ role: 'user', content: [text(response)] } satisfies InputItem]
      : response.map((result) => toolOutput(options, result))),
  ]);
  return {
    model,
    store: false,
    input: [
      // The rules are a message because `instructions` cannot be marked for the cache. With the mark, a turn reads what
      // the last turn cached.
      { role: isNamedAsReasoner(model) ? 'developer' : 'system', content: [text(prompt.system, options.breakpoints)] },
      { role: 'user', content: first },
      ...later,
    ],
    ...(tools.length > 0 && {
      tools: tools.map(({ schema, ...tool }) => ({ type: 'function', ...tool, parameters: schema, strict: false })),
      ...(request.toolsClosed && { tool_choice: 'none' }),
    }),
    ...(options.json && request.json && { text: { format: { type: 'json_schema', ...request.json, strict: true } } }),
    ...(options.cap && { max_output_tokens: MAX_OUTPUT_TOKENS }),
    ...(options.warmUpCap && { max_output_tokens: LEAST_OUTPUT_TOKENS }),
    ...((options.effort || options.summary) && {
      reasoning: { effort: options.effort, ...(options.summary && { summary: 'auto' }) },
    }),
    ...(options.encryptedReasoning && { include: ['reasoning.encrypted_content'] }),
    // Explicit mode is asked for even when nothing is marked. Otherwise OpenAI marks the end of each piece's own text,
    // and charges extra to store it.
    ...(options.cacheOptions && {
      prompt_cache_options: { mode: 'explicit', ...(options.prewarm && { prewarm: true }) },
    }),
    ...(options.cacheKey && { prompt_cache_key: createHash('sha256').update(prompt.system).digest('base64url') }),
  };
}
