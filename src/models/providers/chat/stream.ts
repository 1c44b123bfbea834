// A chat-completion stream as our reply.

import type OpenAI from 'openai';
import { z } from 'zod';
import type { ProviderSetup } from '../../catalogue.ts';
import { badToolCallFault, cutOffFault, endedEarlyFault, type ModelFault, refusalFault } from '../../faults.ts';
import type { Connection, Reply } from '../../provider.ts';
import { parseToolInput, words } from '../lenient.ts';
import { objectsOf, throwIfError } from '../wire.ts';
import { ReplyBuffer } from './reply-buffer.ts';
import { reportUsage } from './usage.ts';

const toolDelta = z.object({
  index: z.number().nullish(),
  id: words,
  function: z.object({ name: words, arguments: words }).nullish(),
  extra_content: z.unknown().optional(),
});
const detail = z.looseObject({ type: words, text: z.string().nullish(), summary: z.string().nullish() });
const textParts = z.array(z.object({ text: words })).transform((parts) => parts.map(({ text }) => text).join(''));
const contentPart = z.object({ text: words, thinking: textParts.or(words) });
const deltaShape = z.object({
  content: z.array(contentPart).or(words),
  refusal: words,
  reasoning: words,
  reasoning_content: words,
  reasoning_details: z.array(detail).catch([]),
  tool_calls: z.array(toolDelta).catch([]),
  extra_content: z
    .object({ google: z.object({ thought: z.boolean() }) })
    .nullable()
    .catch(null),
});
const chunkShape = z
  .object({
    choices: z.array(z.looseObject({ finish_reason: words, native_finish_reason: words, delta: deltaShape.nullish() })),
  })
  .catch({ choices: [] });

type NativeCall = OpenAI.ChatCompletionMessageFunctionToolCall & { extra_content?: unknown };

function addToolDelta(calls: NativeCall[], slots: Map<number, NativeCall>, delta: z.output<typeof toolDelta>): void {
  let call = slots.get(delta.index ?? 0);
  // Gemini sends whole calls one after another, with no index to tell them apart.
  if (!call || (delta.function?.name && call.function.name && delta.id !== call.id)) {
    call = { id: delta.id || `call_${calls.length}`, type: 'function', function: { name: '', arguments: '' } };
    calls.push(call);
    slots.set(delta.index ?? 0, call);
  }
  call.function.name ||= delta.function?.name ?? '';
  call.function.arguments += delta.function?.arguments ?? '';
  // Gemini's signature of its thinking, which it wants back.
  if (delta.extra_content) call.extra_content = delta.extra_content;
}

/** OpenRouter streams a reasoning block in fragments, and wants it back whole in the next round. */
function addDetail(details: z.output<typeof detail>[], next: z.output<typeof detail>): void {
  const last = details.at(-1);
  const field = next.type === 'reasoning.summary' ? 'summary' : 'text';
  if (last?.type !== next.type || last.index !== next.index || next.type === 'reasoning.encrypted') details.push(next);
  else
    Object.assign(last, next, {
      [field]: (last[field] ?? '') + (next[field] ?? ''),
      signature: next.signature || last.signature,
    });
}

/** A delta's thinking and its answer, in whichever way this server tells them apart. */
function wordsOf(delta: z.output<typeof deltaShape>, wasThinking: boolean): [thought: string, said: string] {
  const { content } = delta;
  // A server may fill several of these with the same words.
  const thought =
    delta.reasoning ||
    delta.reasoning_content ||
    delta.reasoning_details.map((each) => each.text ?? each.summary ?? '').join('');
  if (typeof content !== 'string')
    return [thought || content.map((part) => part.thinking).join(''), content.map((part) => part.text).join('')];
  // Gemini flags its thoughts, and also wraps them in a tag that it closes only as the answer begins.
  if (!delta.extra_content?.google.thought)
    return [thought, wasThinking ? content.replace(/^<\/thought>/, '') : content];
  const [flagged = '', ...after] = content.replace(/^<thought>/, '').split('</thought>');
  return [flagged, after.join('')];
}

const WHOLE = /^(?:stop|stop_sequence|end_turn|eos|eos_token|tool_calls|tool_use|function_call)$/i;
const OUT_OF_ROOM = /^(?:length|model_length|max_tokens|model_context_window_exceeded)$/i;
const REFUSED = /content_filter|refusal|sensitive|safety|recitation|blocklist|prohibited_content|spii/i;

/** The fault that a reason for stopping stands for. Gemini adds its own word, as in "content_filter: RECITATION". */
function faultIn(reason: string, setup: ProviderSetup): ModelFault | undefined {
  if (/^refusal$/i.test(reason)) return refusalFault(null);
  if (REFUSED.test(reason)) return refusalFault(/\w{1,40}$/.exec(reason)?.[0].toLowerCase());
  if (/malformed_function_call/i.test(reason)) return badToolCallFault(setup);
  return OUT_OF_ROOM.test(reason) ? cutOffFault() : undefined;
}

/** Rejects unless the reply ended normally. */
export async function readStream(response: Response, setup: ProviderSetup, connection: Connection): Promise<Reply> {
  const calls: NativeCall[] = [];
  const slots = new Map<number, NativeCall>();
  const details: z.output<typeof detail>[] = [];
  const buffer = new ReplyBuffer(connection);
  let fault: ModelFault | undefined;
  let finishReason = '';
  try {
    for await (const chunk of objectsOf(response)) {
      reportUsage(chunk, connection);
      const [choice] = chunkShape.parse(chunk).choices;
      const delta = choice?.delta;
      finishReason = choice?.finish_reason || finishReason;
      // A router may call it a plain stop or an error, and give the model's own reason beside that.
      fault ??=
        faultIn(choice?.native_finish_reason ?? '', setup) ?? faultIn(delta?.refusal ? 'refusal' : finishReason, setup);
      throwIfError(chunk);
      throwIfError(choice);
      if (!delta) continue;
      buffer.add(...wordsOf(delta, buffer.isThinking));
      for (const each of delta.tool_calls) addToolDelta(calls, slots, each);
      for (const each of delta.reasoning_details) addDetail(details, each);
    }
  } catch (error) {
    // OpenRouter follows "length" with an error of its own, which says less.
    throw fault ?? error;
  }
  if (fault) throw fault;
  // A count of tokens and [DONE] prove nothing, since a proxy can add both to a stream that broke.
  if (!WHOLE.test(finishReason)) throw endedEarlyFault(setup);
  const { thinking, text } = buffer.split();
  return {
    thinking,
    text,
    toolCalls: calls.map(({ id, function: { name, arguments: json } }) => ({ id, name, input: parseToolInput(json) })),
    native: {
      role: 'assistant',
      content: text || (calls.length > 0 ? null : '…'),
      ...(calls.length > 0 && { tool_calls: calls }),
      ...(details.length > 0 && { reasoning_details: details }),
    },
  };
}
