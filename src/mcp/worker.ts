import type { CallToolResult } from '@modelcontextprotocol/server';
import type { ToolContext } from './context.ts';
import { createGame, editGame, getGame, listGames } from './games.ts';
import { getReport } from './report.ts';
import type { Waiter, Worker } from './server.ts';
import type { Input, ToolName } from './tools.ts';
import { getMap, playTurn, rethinkMove, ruleOnMove, waitForTurn } from './turns.ts';

type Handler<In, Out = CallToolResult> = (context: ToolContext, input: In, waiter: Waiter) => Out | Promise<Out>;

/** Some clients show only the text and some only the structured content, so each holds the whole result. */
function bothWays<In>(handler: Handler<In, Record<string, unknown>>): Handler<In> {
  return async (...given) => {
    const result = await handler(...given);
    return { content: [{ type: 'text', text: JSON.stringify(result) }], structuredContent: result };
  };
}

const HANDLERS: { [Name in ToolName]: Handler<Input<Name>> } = {
  list_games: bothWays(listGames),
  get_game: bothWays(getGame),
  create_game: bothWays(createGame),
  edit_game: bothWays(editGame),
  play_turn: bothWays(playTurn),
  wait_for_turn: bothWays(waitForTurn),
  get_map: getMap,
  rethink_move: bothWays(rethinkMove),
  rule_on_move: bothWays(ruleOnMove),
  get_report: bothWays(getReport),
};

/** Does the tools' work in this process. */
export function createWorker(context: ToolContext): Worker {
  return {
    run: async (name, input, waiter) => (HANDLERS[name] as Handler<unknown>)(context, input, waiter),
    onFault: (err, tool) => context.log.error({ err, tool }, "An assistant's call failed"),
  };
}
