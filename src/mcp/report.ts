import { isCurrent } from '../game/turn/status.ts';
import { describeCost, describeSpending, describeUnplaced } from '../game/turn/summary.ts';
import type { GameCall } from './context.ts';
import { pageOf } from './pages.ts';
import type { Input, Output } from './tools.ts';
import { excerpt, showMove } from './views.ts';

type Report = Output<'get_report'>;

export async function getReport(
  { services, actor }: GameCall,
  { turn: only, page }: Input<'get_report'>,
): Promise<Report> {
  // This refuses a turn that the game does not have.
  if (only !== undefined) services.turns.show(actor.game, only);
  const { summary, turns } = await services.exports.report(actor, null);
  const lists: Pick<Report, 'types' | 'turns' | 'changes' | 'moves'> = {
    types: summary.types.map(({ id: _, medianMs, spending, ...counts }) => ({
      ...counts,
      median_ms: medianMs,
      cost: describeCost(spending),
    })),
    turns: [],
    changes: [],
    moves: [],
  };
  for await (const { entry, moves } of turns) {
    const { number: turn, status, note } = entry;
    if (turn !== (only ?? turn)) continue;
    const roll_call = describeUnplaced(moves.filter(isCurrent)) || undefined;
    lists.turns.push({ turn, status, note, roll_call, cost: describeCost(entry.spending) });
    for (const { of, removed, added } of entry.changes) {
      lists.changes.push({
        before_turn: turn,
        of: of === null ? 'the rules' : `the description of ${of}`,
        removed: excerpt(removed.join('\n')),
        added: excerpt(added.join('\n')),
      });
    }
    for (const [index, move] of moves.entries()) {
      lists.moves.push({
        turn,
        ...showMove(move),
        counts: status !== 'undone' && isCurrent(move),
        outcome: entry.moves[index]?.outcome ?? null,
        instruction: move.piece.instruction,
        thinking: excerpt(move.thinking),
      });
    }
  }
  const { game, turnCount, spending } = summary;
  return {
    code: game.code,
    name: game.name,
    turn_count: turnCount,
    cost: describeSpending(spending),
    ...pageOf(lists, page),
  };
}
