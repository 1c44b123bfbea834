import { describeProgress, describeSpending } from '../../game/summary.ts';
import { plural } from '../../game/text.ts';
import type { Move } from '../../game/types.ts';
import type { TurnView } from '../../services/turns.ts';
import { choice, type View } from '../components.ts';
import type { Control } from '../control.ts';
import { bold, escapeText, fit } from '../markdown.ts';
import { inOneLine } from '../views/moves.ts';
import { listPages } from '../views/pages.ts';
import { turnAddress } from '../views/status.ts';

function outcome({ answer, ruling }: Move): string {
  if (ruling?.struck) return `struck by ${escapeText(ruling.by)}`;
  if (ruling) return `${inOneLine(ruling.text)} (ruling by ${escapeText(ruling.by)})`;
  if (!answer) return 'still thinking';
  return answer.state === 'moved' ? inOneLine(answer.text) : '⚠️ no move';
}

/** A checklist for whoever moves the pieces. */
export function turnListView({ turn, moves, spending }: TurnView, page?: number): View {
  return listPages({
    title: `Turn ${turn.number}`,
    intro: `${escapeText(describeProgress(turn, moves))}.\n-# ${describeSpending(spending)}`,
    address: turnAddress(turn.id),
    page,
    items: moves.map((move) => ({
      markdown: `${bold(move.piece.name)} (${escapeText(move.piece.ownerName)}): ${fit(outcome(move), 2000)}`,
      choice: choice(move.piece.name, move.id),
    })),
    empty: '',
    menu: { placeholder: 'Open a move', address: ['move'] },
  });
}

export const showTurn: Control = {
  name: 'turn',
  run: (context, turnId = 0, page) =>
    context.show(turnListView(context.services.turns.view(context.actor().game, turnId), page)),
};

export const cancelTurn: Control = {
  name: 'cancel',
  async run(context, turnId) {
    const { number } = context.services.turns.cancel(context.actor(), turnId);
    await context.reply(
      `Turn ${number} is cancelled. Pieces that were thinking have no move until you press Retry. The other moves stand; \`/turn undo\` discards them too.`,
    );
  },
};

export const retryTurn: Control = {
  name: 'retry',
  async run(context, turnId) {
    const asked = context.services.moves.retry(context.actor(), turnId);
    await context.reply(`Asking ${plural(asked.length, 'piece')} again, from the same photo.`);
  },
};

export const playHeldPhoto: Control = {
  name: 'photo',
  async run(context, heldId = 0) {
    const { number } = context.services.turns.playHeld(context.actor(), heldId);
    await context.show(`Playing that photo as turn ${number}.`);
  },
};
