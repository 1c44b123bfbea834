import type { CallToolResult } from '@modelcontextprotocol/server';
import type { ToolContext } from './context.ts';
import { createGame, editGame, getGame, listGames } from './games.ts';
import { getReport } from './report.ts';
import type { Caller, ToolExecutor } from './server.ts';
import type { Input, ToolName } from './tools.ts';
import { getMap, playTurn, rethinkMove, ruleOnMove, waitForTurn } from './turns.ts';

type Handler<In, Out = CallToolResult> = (context: ToolContext, input: In, caller: Caller) => Out | Promise<Out>;

/** Some clients show only the text and some only the structured content, so each holds the whole result. */
function asTextAndStructured<In>(handler: Handler<In, Record<string, unknown>>): Handler<In> {
  return async (...given) => {
    const result = await handler(...given);
    return { content: [{ type: 'text', text: JSON.stringify(result) }], structuredContent: result };
  };
}

const HANDLERS: { [Name in ToolName]: Handler<Input<Name>> } = {
  list_games: asTextAndStructured(listGames),
  get_game: asTextAndStructured(getGame),
  create_game: asTextAndStructured(createGame),
  edit_game: asTextAndStructured(editGame),
  play_turn: asTextAndStructured(playTurn),
  wait_for_turn: asTextAndStructured(waitForTurn),
  get_map: getMap,
  rethink_move: asTextAndStructured(rethinkMove),
  rule_on_move: asTextAndStructured(ruleOnMove),
  get_report: asTextAndStructured(getReport),
};

/** Does the tools' work in this process. */
export function createExecutor(context: ToolContext): ToolExecutor {
  return {
    run: async (name, input, caller) => (HANDLERS[name] as Handler<unknown>)(context, input, caller),
    onFault: (err, tool) => context.log.error({ err, tool }, "An assistant's call failed"),
  };
}
