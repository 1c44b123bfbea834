// A stream of the Responses API's events as our reply.

import { z } from 'zod';
import { cutOffFault, refusalFault } from '../../faults.ts';
import type { Connection, Reply } from '../../provider.ts';
import { parseToolInput, tokens } from '../lenient.ts';
import { splitThinkTags } from '../think-tags.ts';
import { objectsOf, ServerError } from '../wire.ts';

const parts = z.array(z.looseObject({ type: z.string(), text: z.string().nullish() })).nullish();

/** Loose, because an item goes back in the next round with all that it came with. */
const itemShape = z.looseObject({
  type: z.string(),
  status: z.string().nullish(),
  phase: z.string().nullish(),
  content: parts,
  summary: parts,
  call_id: z.string().nullish(),
  name: z.string().nullish(),
  arguments: z.unknown().optional(),
});
export type OutputItem = z.output<typeof itemShape>;

const usageShape = z.object({
  input_tokens: tokens,
  output_tokens: tokens,
  input_tokens_details: z.object({ cached_tokens: tokens, cache_write_tokens: tokens }).nullish(),
  output_tokens_details: z.object({ reasoning_tokens: tokens }).nullish(),
});
const responseShape = z.object({
  status: z.string().catch(''),
  output: z.array(itemShape.nullable().catch(null)).catch([]),
  usage: usageShape.nullable().catch(null),
  error: z.looseObject({}).nullable().catch(null),
  incomplete_details: z.object({ reason: z.string() }).nullable().catch(null),
});
type Ending = z.output<typeof responseShape>;

const eventShape = z.looseObject({
  type: z.string().catch(''),
  delta: z.string().catch(''),
  item: itemShape.nullable().catch(null),
});

const WORDS = /^response\.(?:output_text|reasoning_text|reasoning_summary_text)\.delta$/;
const ENDS = /^response\.(completed|incomplete|failed)$/;

/** Counts what a finished response used, and throws the error that it holds, if any. */
export function settle(response: unknown, connection: Connection): Ending | undefined {
  const ending = responseShape.safeParse(response).data;
  if (ending?.usage) {
    const { input_tokens: all, input_tokens_details: cache, output_tokens: output } = ending.usage;
    const cacheRead = Math.min(all, cache?.cached_tokens ?? 0);
    const cacheWrite = Math.min(all - cacheRead, cache?.cache_write_tokens ?? 0);
    connection.onUsage({ input: all - cacheRead - cacheWrite, cacheRead, cacheWrite, output });
  }
  if (ending?.error) throw new ServerError(ending);
  return ending;
}

function toReply(items: OutputItem[]): Reply {
  const thoughts: string[] = [];
  const said: string[] = [];
  for (const { type, phase, summary, content } of items) {
    const texts = ((summary?.length ? summary : content) ?? []).map((part) => part.text ?? '');
    if (type === 'reasoning') thoughts.push(...texts);
    // Commentary is what a model says on the way to its answer, so no move is taken from it.
    if (type === 'message') (phase === 'commentary' ? thoughts : said).push(texts.join(''));
  }
  return {
    ...splitThinkTags(said.join('\n'), thoughts),
    toolCalls: items
      .filter(({ type }) => type === 'function_call')
      .map((call) => ({
        id: call.call_id ?? '',
        name: call.name ?? '',
        input: parseToolInput(String(call.arguments ?? '')),
      })),
    native: items,
  };
}

/** With no last event, a reply is whole only if it ends in a finished message that nothing could have followed. */
function endsWithAnswer(last: OutputItem | undefined, mayCallTools: boolean): boolean {
  if (last?.type !== 'message' || last.status !== 'completed') return false;
  return last.phase ? last.phase === 'final_answer' : !mayCallTools;
}

/** A server may answer any path with 200 and a note in JSON, which then says only that the path is missing. */
export function isJson({ headers }: Response): boolean {
  return headers.get('content-type')?.includes('json') ?? false;
}

/** `reply` is undefined if the stream ended early. */
export async function readStream(
  response: Response,
  connection: Connection,
  mayCallTools: boolean,
): Promise<{ reply: Reply | undefined; reasoned: boolean }> {
  let items: OutputItem[] = [];
  let ending: Ending | undefined;
  let [status, lastPart, itemOpen] = ['', '', false];
  try {
    for await (const raw of objectsOf(response)) {
      const event = eventShape.safeParse(raw).data;
      if (!event) continue;
      const { type, delta, item } = event;
      if (type === 'error' || (event.error && !isJson(response))) throw new ServerError(event);
      if (WORDS.test(type) && delta) {
        const part = `${type} ${event.output_index} ${event.summary_index}`;
        connection.onText(lastPart && part !== lastPart ? `\n\n${delta}` : delta);
        lastPart = part;
      }
      if (type.startsWith('response.output_item.')) itemOpen = type.endsWith('added');
      // Only here is an item's encrypted reasoning sure to be whole.
      if (type === 'response.output_item.done' && item) items.push(item);
      const end = ENDS.exec(type)?.[1];
      if (end) {
        ending = settle(event.response, connection);
        status = ending?.status || end;
      }
    }
  } catch (error) {
    // The stream is read past its last event so that the next call can reuse the connection. A break there is no fault.
    if (!status) throw error;
  }
  const listed = ending?.output.filter((each) => each !== null) ?? [];
  if (listed.length > items.length) items = listed;
  const reason = ending?.incomplete_details?.reason;
  if (reason === 'content_filter') throw refusalFault(reason);
  if (items.some(({ content }) => content?.some(({ type }) => type === 'refusal'))) throw refusalFault(null);
  if (status === 'incomplete' && (!reason || reason.includes('tokens'))) throw cutOffFault();
  const whole = status ? status === 'completed' : !itemOpen && endsWithAnswer(items.at(-1), mayCallTools);
  const reasoned =
    items.some(({ type }) => type === 'reasoning') || Boolean(ending?.usage?.output_tokens_details?.reasoning_tokens);
  return { reply: whole ? toReply(items) : undefined, reasoned };
}
