import { managePath } from '../../game/links.ts';
import type { Turn } from '../../game/types.ts';
import { requireManager } from '../../services/people/actor.ts';
import type { Context } from '../interactions/context.ts';
import type { Outcome } from '../interactions/control.ts';
import { bold } from '../views/markdown.ts';
import { confirm } from './game.ts';
import { showReport } from './report.ts';

export function runningTurn(context: Context): Turn | undefined {
  const { turn } = context.services.games.overview(context.actor.game);
  return turn?.status === 'running' ? turn : undefined;
}

export function askAgain(context: Context): Outcome {
  const { actor } = context;
  requireManager(actor, 'start the game again');
  if (actor.game.ended) return playAgain(context);
  const running = runningTurn(context);
  const warning = running ? `Turn ${running.number} is still running, and would be cancelled. ` : '';
  const question = `${warning}Start ${bold(actor.game.name)} again at turn 1, with the same people and pieces? This game ends, and its record is kept.`;
  return confirm(question, 'Play again', ['again', actor.game.id]);
}

export async function playAgain(context: Context, gameId?: number): Promise<void> {
  const { games, access } = context.services;
  // On a second tap, the channel belongs to the new game already.
  if (gameId !== undefined && context.game?.id !== gameId && access.byId(gameId).nextId !== null) {
    return context.show('The new game has begun already.');
  }
  const { actor } = context.about(gameId);
  const next = games.again(actor);
  const lead = `The new game has the code **${next.code}**. The old one's record is at <${context.table.site.url}${managePath(actor.game)}> (keep that link to yourself), and \`/game report code:${actor.game.code}\` gives its report at any time.`;
  await context.show(lead);
  await context.announce(
    `${bold(actor.name)} has started ${bold(next.name)} again. Set the board up; the next photo is turn 1.`,
  );
  await showReport(context, access.refresh(actor), 'html', lead);
}
