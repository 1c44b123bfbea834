import { groupOf } from '../../game/roster/whereabouts.ts';
import { byType, describeHolders, type SideState, squadOf } from '../../game/sides/sides.ts';
import { clip } from '../../game/text.ts';
import type { Overview } from '../../services/games/games.ts';
import { button, buttons, choice, menu, type Row } from './components.ts';
import { bold, escapeText } from './markdown.ts';

const MOST_SIDE_BUTTONS = 9;
const MOST_SIDE_LINES = 12;

/** Who has how much of each side. */
export function sideLines({ sides }: Overview): string[] {
  return sides
    .slice(0, MOST_SIDE_LINES)
    .map((side) => `${bold(clip(side.name, 30))}: ${escapeText(clip(describeHolders(side), 80))}`);
}

/** One tap for a side, a piece or the deal. `/piece take` reaches any that do not fit here. */
export function takingRows({ game, sides, pieces, players, turn }: Overview, mayDeal: boolean): Row[] {
  if (game.ended) return [];
  // Before the first turn, a side that is taken can still be joined and shared. An empty one needs one player.
  const mayJoin = ({ pieces, team }: SideState): boolean => !turn && Math.max(pieces.length, 1) > team.length;
  const open = sides.filter((side) => side.waiting.length > 0 || mayJoin(side)).slice(0, MOST_SIDE_BUTTONS);
  const kinds = [...sides, squadOf(null, pieces, players)]
    .flatMap(({ waiting }) => byType(waiting))
    .map(([first, ...others]) =>
      choice(
        others.length > 0 ? groupOf(first) : first.name,
        first.id,
        [first.side, `${others.length + 1} waiting`].filter(Boolean).join(' · '),
      ),
    );
  return [
    ...buttons(
      ...open.map(({ id, name, waiting }) =>
        button(
          `${waiting.length > 0 ? 'Take' : 'Join'} ${name}`,
          ['side-take', id],
          waiting.length > 0 ? 'main' : 'plain',
        ),
      ),
      mayDeal && kinds.length > 0 && button('Deal the rest', ['deal', game.id]),
    ),
    ...menu('Take one piece', ['take-piece'], kinds),
  ];
}
