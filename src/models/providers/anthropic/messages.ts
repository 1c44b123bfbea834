// Our request as Anthropic's messages, and Anthropic's stream as our reply.
import type Anthropic from '@anthropic-ai/sdk';
import type { Usage } from '../../../game/types.ts';
import type { ProviderSetup } from '../../catalogue.ts';
import { cutOffFault, endedEarlyFault, refusalFault } from '../../faults.ts';
import {
  type Connection,
  type ModelRequest,
  NO_USAGE,
  openingParts,
  type Reply,
  type ToolResult,
} from '../../provider.ts';
import { parseToolInput } from '../lenient.ts';

function image(data: string, fileId?: string): Anthropic.ImageBlockParam {
  if (fileId) return { type: 'image', source: { type: 'file', file_id: fileId } };
  return { type: 'image', source: { type: 'base64', media_type: 'image/jpeg', data } };
}

function toolResult(result: ToolResult): Anthropic.ToolResultBlockParam {
  return {
    type: 'tool_result',
    tool_use_id: result.callId,
    content: [{ type: 'text', text: result.text }, ...(result.image ? [image(result.image)] : [])],
    ...(result.isError && { is_error: true }),
  };
}

export function toMessages(
  request: ModelRequest,
): Pick<Anthropic.MessageCreateParams, 'system' | 'messages' | 'tools' | 'tool_choice'> {
  const { prompt, tools } = request;
  // There are two cache marks. The one after the rules lets a turn read what the last turn cached. The one after the
  // photo lets a turn's pieces share that too.
  const text = (words: string, endsPrefix: boolean): Anthropic.TextBlockParam => ({
    type: 'text',
    text: words,
    ...(request.cache && endsPrefix && { cache_control: { type: 'ephemeral' } }),
  });
  const later = request.rounds.flatMap(({ reply, response }): Anthropic.MessageParam[] => {
    const content = reply.native as Anthropic.ContentBlockParam[];
    return [
      // The API refuses an assistant message that holds only thinking, so such a reply is left out.
      ...(reply.text || reply.toolCalls.length > 0 ? [{ role: 'assistant', content } as const] : []),
      { role: 'user', content: typeof response === 'string' ? response : response.map(toolResult) },
    ];
  });
  return {
    system: [text(prompt.system, true)],
    messages: [{ role: 'user', content: openingParts<Anthropic.ContentBlockParam>(request, image, text) }, ...later],
    ...(tools.length > 0 && {
      tools: tools.map(({ name, description, schema }) => ({ name, description, input_schema: schema })),
      ...(request.toolsClosed && { tool_choice: { type: 'none' } }),
    }),
  };
}

export function toUsage(usage: Partial<Anthropic.MessageDeltaUsage> | undefined, earlier = NO_USAGE): Usage {
  return {
    input: usage?.input_tokens ?? earlier.input,
    cacheRead: usage?.cache_read_input_tokens ?? earlier.cacheRead,
    cacheWrite: usage?.cache_creation_input_tokens ?? earlier.cacheWrite,
    output: usage?.output_tokens ?? earlier.output,
  };
}

/** Rejects unless the reply ended normally. */
export async function readStream(
  events: AsyncIterable<Anthropic.RawMessageStreamEvent>,
  setup: ProviderSetup,
  connection: Connection,
): Promise<Reply> {
  const blocks = new Map<number, Anthropic.ContentBlock>();
  const inputs = new Map<Anthropic.ContentBlock, string>();
  let usage = NO_USAGE;
  let stop: Anthropic.RawMessageDeltaEvent.Delta | undefined;
  for await (const event of events) {
    if (event.type === 'message_start' || event.type === 'message_delta') {
      usage = toUsage(event.type === 'message_start' ? event.message.usage : event.usage, usage);
      connection.onUsage(usage);
      if (event.type === 'message_delta') stop = event.delta;
    } else if (event.type === 'content_block_start') {
      if (blocks.size > 0) connection.onText('\n\n');
      blocks.set(event.index, { ...event.content_block });
    } else if (event.type === 'content_block_delta') {
      const block = blocks.get(event.index);
      const { delta } = event;
      if (block?.type === 'text' && delta.type === 'text_delta') {
        block.text += delta.text;
        connection.onText(delta.text);
      } else if (block?.type === 'thinking' && delta.type === 'thinking_delta') {
        block.thinking += delta.thinking;
        connection.onText(delta.thinking);
      } else if (block?.type === 'thinking' && delta.type === 'signature_delta') {
        block.signature = delta.signature;
      } else if (block && delta.type === 'input_json_delta') {
        inputs.set(block, (inputs.get(block) ?? '') + delta.partial_json);
      }
    }
  }
  // Some proxies never send `message_stop`, so only the reason for stopping shows that the reply is whole.
  const reason = stop?.stop_reason;
  if (reason === 'refusal') throw refusalFault(stop?.stop_details?.category);
  if (reason === 'max_tokens' || reason === 'model_context_window_exceeded') throw cutOffFault();
  if (reason !== 'end_turn' && reason !== 'tool_use') throw endedEarlyFault(setup);
  // Thinking blocks must go back untouched, even empty ones; an empty text block must not go back at all.
  const content = [...blocks.values()]
    .filter((block) => block.type !== 'text' || block.text.trim())
    .map((block) => (block.type === 'tool_use' ? { ...block, input: parseToolInput(inputs.get(block) ?? '') } : block));
  return {
    thinking: content.flatMap((block) => (block.type === 'thinking' ? [block.thinking] : [])).join('\n\n'),
    // Text blocks that touch are one text, which may be cut in mid-line.
    text: [...blocks.values()]
      .map((block) => (block.type === 'text' ? block.text : '\n'))
      .join('')
      .trim(),
    toolCalls: content.filter((block) => block.type === 'tool_use').map(({ id, name, input }) => ({ id, name, input })),
    native: content,
  };
}
