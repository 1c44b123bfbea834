import type { CallToolResult } from '@modelcontextprotocol/server';
import type { Handlers, ToolContext } from './context.ts';
import { GAME_TOOLS } from './games.ts';
import { getReport } from './report.ts';
import type { ToolExecutor } from './server.ts';
import { TOOLS, type ToolName } from './tools.ts';
import { TURN_TOOLS } from './turns.ts';

const HANDLERS: Handlers<ToolName> = { ...GAME_TOOLS, ...TURN_TOOLS, get_report: getReport };

/** Does the tools' work in this process. */
export function createExecutor(context: ToolContext): ToolExecutor {
  return {
    async run(name, input, caller) {
      const game = 'code' in input ? context.services.access.byCode(String(input.code)) : undefined;
      // The assistant is the host's own, so it manages every game. It has no seat, and so owns no piece.
      const actor = game && { game, player: undefined, manager: true, name: 'the assistant' };
      const result = await HANDLERS[name]({ ...context, ...caller, actor } as never, input as never);
      if (!('outputSchema' in TOOLS[name])) return result as CallToolResult;
      // Some clients show only the text and some only the structured content, so each holds the whole result.
      return { content: [{ type: 'text', text: JSON.stringify(result) }], structuredContent: result };
    },
    onFault: (err, tool) => context.log.error({ err, tool }, "An assistant's call failed"),
  };
}
