// Our request as Ollama's messages, and its stream as our reply.

import { z } from 'zod';
import { type Connection, type ModelRequest, NO_USAGE, type Reply } from '../../provider.ts';
import { CROPS_CAPTION, toTools } from '../chat/messages.ts';
import { ReplyBuffer } from '../chat/reply-buffer.ts';
import { tokens, words } from '../lenient.ts';
import { objectsOf, throwIfError } from '../wire.ts';

interface Message {
  role: 'system' | 'user' | 'assistant' | 'tool';
  content: string;
  images?: string[];
  tool_name?: string;
  tool_call_id?: string;
}

/** Not every model's template shows a tool message's pictures, so they follow in a user message. */
function roundMessages({ reply, response }: ModelRequest['rounds'][number]): Message[] {
  if (typeof response === 'string') return [reply.native as Message, { role: 'user', content: response }];
  const images = response.flatMap(({ image }) => image ?? []);
  const results = response.map(({ callId, text }): Message => {
    const name = reply.toolCalls.find(({ id }) => id === callId)?.name;
    return { role: 'tool', content: text, tool_name: name, tool_call_id: callId };
  });
  const crops: Message[] = images.length > 0 ? [{ role: 'user', content: CROPS_CAPTION, images }] : [];
  return [reply.native as Message, ...results, ...crops];
}

export function toMessages(request: ModelRequest): { messages: Message[]; tools?: unknown[] } {
  const { prompt, photos, tools } = request;
  // A message's pictures all come ahead of its text, so an earlier photo has a message of its own.
  const images = photos.map(({ placeholder }) => placeholder);
  const messages: Message[] = [
    { role: 'system', content: prompt.system },
    ...images.slice(0, -1).map((image): Message => ({ role: 'user', content: prompt.earlier ?? '', images: [image] })),
    { role: 'user', content: [prompt.shared, prompt.own].filter(Boolean).join('\n\n'), images: images.slice(-1) },
    ...request.rounds.flatMap(roundMessages),
  ];
  return {
    // Ollama takes "[img]" and "[img-0]" in any text for the place of a picture.
    messages: messages.map((each) => ({ ...each, content: each.content.replace(/\[(?=img[\]-])/g, '[ ') })),
    // There is no `tool_choice`, so the only way to close the tools is to leave them out.
    ...(tools.length > 0 && !request.toolsClosed && { tools: toTools(tools) }),
  };
}

const callShape = z.object({
  id: words,
  function: z.object({ name: words, arguments: z.looseObject({}).catch({}) }),
});
const lineShape = z.object({
  message: z.object({ content: words, thinking: words, tool_calls: z.array(callShape).catch([]) }).nullish(),
  done: z.boolean().catch(false),
  done_reason: words,
  prompt_eval_count: tokens,
  eval_count: tokens,
});

/** `doneReason` is empty if the stream ended early. */
export async function readStream(
  response: Response,
  connection: Connection,
): Promise<{ reply: Reply; doneReason: string; promptTokens: number }> {
  const buffer = new ReplyBuffer(connection);
  const calls: z.output<typeof callShape>[] = [];
  let end = { doneReason: '', promptTokens: 0 };
  for await (const each of objectsOf(response)) {
    throwIfError(each);
    const { message, ...line } = lineShape.parse(each);
    buffer.add(message?.thinking ?? '', message?.content ?? '');
    // Older releases give a call no id.
    for (const call of message?.tool_calls ?? []) calls.push({ ...call, id: call.id || `call_${calls.length}` });
    if (!line.done) continue;
    end = { doneReason: line.done_reason, promptTokens: line.prompt_eval_count };
    connection.onUsage({ ...NO_USAGE, input: line.prompt_eval_count, output: line.eval_count });
  }
  const { thinking, text } = buffer.split();
  const reply: Reply = {
    thinking,
    text,
    toolCalls: calls.map(({ id, function: call }) => ({ id, name: call.name, input: call.arguments })),
    // A model goes on from its thinking after a tool, and has no use for it otherwise.
    native: { role: 'assistant', content: text, ...(calls.length > 0 && { thinking, tool_calls: calls }) },
  };
  return { reply, ...end };
}
