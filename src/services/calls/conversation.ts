// The one loop that asks a model, reads its reply, and reminds it once.
import { LIMITS } from '../../game/limits.ts';
import type { ModelRequest, Reply, ToolCall, ToolResult } from '../../models/provider.ts';

export interface Question<Reading> {
  request: ModelRequest;
  read(text: string): Reading;
  /** What to say back to a reply that was read like this. Undefined if the reply will do. */
  reminder(reading: Reading): string | undefined;
  /** Runs a round of tool calls, if the request offers tools. */
  useTools?(calls: ToolCall[]): Promise<ToolResult[]>;
}

export interface Conversation<Reading> {
  /** How the last reply was read. It may be of no use, if a reminder did not help. */
  reading: Reading;
  replies: Reply[];
}

export async function converse<Reading>(
  ask: (request: ModelRequest) => Promise<Reply>,
  { request: opening, read, reminder, useTools }: Question<Reading>,
): Promise<Conversation<Reading>> {
  const rounds: ModelRequest['rounds'] = [];
  let toolRounds = 0;
  let wasReminded = false;
  for (;;) {
    const toolsClosed = toolRounds >= LIMITS.toolRounds;
    const reply = await ask({ ...opening, rounds: [...rounds], toolsClosed });
    const { toolCalls } = reply;
    const wantsTools = useTools !== undefined && toolCalls.length > 0;
    if (wantsTools && !toolsClosed) {
      rounds.push({ reply, response: await useTools(toolCalls) });
      toolRounds++;
      continue;
    }
    // A reply that stopped for a tool is not finished, whatever it has said so far.
    const reading = read(wantsTools ? '' : reply.text);
    const words = wasReminded ? undefined : reminder(reading);
    if (words === undefined) return { reading, replies: [...rounds.map((round) => round.reply), reply] };
    wasReminded = true;
    // Some servers ignore that the tools are closed, and every call must still get its result.
    const refusals = toolCalls.map(({ id }) => ({ callId: id, text: `No more tools. ${words}`, isError: true }));
    rounds.push({ reply, response: refusals.length > 0 ? refusals : words });
  }
}
