// Our request as chat-completion messages.
import type OpenAI from 'openai';
import { type ModelRequest, openingParts, type ToolResult, type ToolSpec } from '../../provider.ts';

export const CROPS_CAPTION = 'These are the closer looks that you asked for, in order.';

type Message = OpenAI.ChatCompletionMessageParam;

function image(data: string): OpenAI.ChatCompletionContentPartImage {
  return { type: 'image_url', image_url: { url: `data:image/jpeg;base64,${data}` } };
}

/** A tool message may hold only text, so pictures follow in a user message, after all the tool messages. */
function toolMessages(results: ToolResult[]): Message[] {
  const images = results.flatMap((result) => (result.image ? image(result.image) : []));
  const caption = { type: 'text', text: CROPS_CAPTION } as const;
  return [
    ...results.map(({ callId, text }): Message => ({ role: 'tool', tool_call_id: callId, content: text })),
    ...(images.length > 0 ? [{ role: 'user', content: [...images, caption] } satisfies Message] : []),
  ];
}

export function toTools(tools: ToolSpec[]): OpenAI.ChatCompletionFunctionTool[] {
  return tools.map(({ name, description, schema }) => ({
    type: 'function',
    function: { name, description, parameters: schema },
  }));
}

/** With `marked`, the rules and the photos are each marked as the end of a prefix to cache. */
export function toMessages(
  request: ModelRequest,
  marked: boolean,
): Pick<OpenAI.ChatCompletionCreateParams, 'messages' | 'tools' | 'tool_choice'> {
  const { prompt, tools } = request;
  const text = (words: string, endsPrefix: boolean): OpenAI.ChatCompletionContentPartText => ({
    type: 'text',
    text: words,
    ...(marked && endsPrefix && { cache_control: { type: 'ephemeral' } }),
  });
  const later = request.rounds.flatMap(({ reply, response }): Message[] => [
    reply.native as Message,
    ...(typeof response === 'string' ? [{ role: 'user', content: response } as const] : toolMessages(response)),
  ]);
  return {
    messages: [
      { role: 'system', content: marked ? [text(prompt.system, true)] : prompt.system },
      { role: 'user', content: openingParts<OpenAI.ChatCompletionContentPart>(request, image, text) },
      ...later,
    ],
    ...(tools.length > 0 && {
      tools: toTools(tools),
      ...(request.toolsClosed && { tool_choice: 'none' }),
    }),
  };
}
