import { groupOf } from '../../game/roster/whereabouts.ts';
import { byType, describeHolders, type SideState, sidesOf, teamOf } from '../../game/sides.ts';
import { clip } from '../../game/text.ts';
import type { Piece } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { button, buttons, choice, MOST_CHOICES, menu, type Row } from './components.ts';
import { bold, escapeText } from './markdown.ts';

const MOST_SIDE_BUTTONS = 9;
const MOST_SIDE_LINES = 12;

/** Who has how much of each side. */
export function sideLines({ pieces, players }: Overview): string[] {
  return sidesOf(pieces)
    .filter(({ name }) => name)
    .slice(0, MOST_SIDE_LINES)
    .map((side) => `${bold(clip(side.name, 30))}: ${escapeText(clip(describeHolders(side, players), 80))}`);
}

/** One tap for a side, a piece or the deal. `/piece take` reaches any that do not fit here. */
export function takingRows({ game, pieces, players, turn }: Overview, mayDeal: boolean): Row[] {
  const open = game.ended ? [] : sidesOf(pieces).filter(({ waiting }) => waiting.length > 0);
  // Before the first turn, a side that is taken can still be joined and shared.
  const mayJoin = (side: SideState<Piece>): boolean => !turn && side.pieces.length > teamOf(side, players).length;
  const sides = (game.ended ? [] : sidesOf(pieces))
    .filter((side) => side.name && (side.waiting.length > 0 || mayJoin(side)))
    .slice(0, MOST_SIDE_BUTTONS);
  const kinds = open.flatMap(({ name, waiting }) =>
    byType(waiting).map((kind) =>
      choice(
        kind.length > 1 ? groupOf(kind[0]) : kind[0].name,
        kind[0].id,
        [name, `${kind.length} waiting`].filter(Boolean).join(' · '),
      ),
    ),
  );
  return [
    ...buttons(
      ...sides.map(({ name, pieces, waiting }) =>
        button(
          `${waiting.length > 0 ? 'Take' : 'Join'} ${name}`,
          ['take-side', pieces[0]?.id ?? 0],
          waiting.length > 0 ? 'main' : 'plain',
        ),
      ),
      mayDeal && open.length > 0 && button('Deal the rest', ['deal', game.id]),
    ),
    ...menu('Take one piece', ['take-piece'], kinds.slice(0, MOST_CHOICES)),
  ];
}
