// The closing message's answers to what its sheet asks: whether a piece is missing, stacked, or taken for another.
import { clip } from '../../game/text.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { isStray } from '../../game/turn/status.ts';
import type { TapAction } from '../../game/view/actions.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { button, buttons, choice, menu, type Row } from './components.ts';

/** A menu's choice holds its answer's position here, so this list is only ever added to. */
export const ANSWERS = ['swap', 'stacked', 'still-there', 'capture'] as const satisfies TapAction[];
/** A choice's value is its move's id times this, plus that position. */
export const ANSWERS_A_MOVE = 10;
const BUTTONS_A_ROW = 5;

const WORDS = { stacked: 'is stacked', 'still-there': 'is still there', capture: 'was captured' };

/** One row: buttons while they fit, and otherwise a menu. `bare` leaves out the pieces' names. */
export function answerRows(moves: MoveView[], bare: boolean): Row[] {
  const nameOf = (move: MoveView): string => (bare ? `Piece ${numberOf(move)}` : clip(move.piece.name, 24));
  const offers = moves.flatMap((move) =>
    ANSWERS.filter((name) => move.actions.includes(name) && !isStray(move)).flatMap((name) => {
      if (name !== 'swap') {
        // One that has been missing for longer needs no answer, and its line has the buttons.
        const isAsked = move.status === 'off' && (move.piece.whereabouts?.missed ?? 0) < 2;
        return isAsked ? { name, move, label: `${nameOf(move)} ${WORDS[name]}` } : [];
      }
      const other = moves.find(({ pieceId }) => pieceId === move.piece.whereabouts?.query?.other?.pieceId);
      const numbers = [move, other ?? move].map(numberOf).sort((a, b) => a - b);
      return { name, move, label: `Swap ${other ? numbers.join(' and ') : numberOf(move)}` };
    }),
  );
  // Both pieces of a pair offer the same swap.
  const once = offers.filter(
    ({ name, label }, at) => name !== 'swap' || offers.findIndex((each) => each.label === label) === at,
  );
  if (once.length <= BUTTONS_A_ROW)
    return buttons(...once.map(({ name, move, label }) => button(label, [name, move.id])));
  const choices = once.map(({ name, move, label }) => choice(label, move.id * ANSWERS_A_MOVE + ANSWERS.indexOf(name)));
  return menu('Say what is on the board', ['answer'], choices);
}
