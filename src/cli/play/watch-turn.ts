import { once } from 'node:events';
import { clip, listNames } from '../../game/text.ts';
import { type Facts, factsOf, numberOf } from '../../game/turn/facts.ts';
import { sheetOf } from '../../game/turn/sheet.ts';
import { isDoubted } from '../../game/turn/status.ts';
import { describeProgressWithDelay, groupFailures, sharedFault } from '../../game/turn/summary.ts';
import type { Game, Move } from '../../game/types.ts';
import type { TurnView } from '../../services/moves/views.ts';
import type { Services } from '../../services/services.ts';
import { say } from '../terminal.ts';

/** Rewords a move's advice for the terminal, where the reader is the host, with no button to press or bot to restart. */
export function terminalFacts(move: Move): Facts {
  const { answer } = move;
  const fix = answer?.advice?.fix
    ?.replace(' and restart Piecemind', '')
    .replace(/^The host/, 'You')
    .replace(/the host (?=can|must)/, 'you ')
    .replace('have the host ', '')
    .replace('undo the turn and play it again', 'run this again');
  const worded = answer && fix ? { ...move, answer: { ...answer, advice: { ...answer.advice, fix } } } : move;
  return factsOf(worded, 'run this again');
}

/** `isAgain` says that an earlier answer of this piece was printed. Only a second look replaces one here. */
function printMove(group: [Move, ...Move[]], isAgain: boolean): void {
  const [move] = group;
  const { piece } = move;
  const { moved, label, text, details, thinking, origin } = terminalFacts(move);
  const lines = [
    `${label}${moved ? ':' : '.'} ${text}`,
    isAgain && 'A second look did not find it where it stood for its earlier answer, so only this one counts',
    ...details.map((detail) => detail.text),
    thinking && `Thinking: ${thinking}`,
    ...origin.map((note) => `(${note})`),
  ].filter(Boolean);
  const pieces = group.map((each) => each.piece);
  say(group.length > 1 ? listNames(pieces, 6) : `${numberOf(move)}. ${piece.name} · ${piece.ownerName}`);
  say(`${lines.join('\n').replace(/^(?=.)/gm, '  ')}\n`);
}

export function printConflicts(view: TurnView): void {
  for (const { kind, heading } of sheetOf(view).decisions) if (kind === 'conflict') say(`${heading}.`);
}

/** One line on standard error: rewritten in place on a terminal, and added to in a log. */
class Progress {
  #shown = '';
  /** Only if stdout is a terminal too: piped output arrives later, and would land in the middle of the line. */
  readonly #inPlace = process.stderr.isTTY && process.stdout.isTTY;

  show(text: string, seconds: number): void {
    // A line that wraps could not be wiped.
    const line = clip(`${text.replace(/\.$/, '')} · ${seconds} s`, (process.stderr.columns || 80) - 1);
    if (this.#inPlace) process.stderr.write(`\r\x1b[K${line}`);
    else if (text !== this.#shown) console.error(text);
    this.#shown = text;
  }

  clear(): void {
    if (this.#inPlace) process.stderr.write('\r\x1b[K');
  }
}

/** Follows the game's turn to its end. Unless `quiet`, it prints each move as it comes. */
export async function watchTurn({ turns, events }: Services, game: Game, quiet = false): Promise<TurnView> {
  /** The move that was last printed for each slot. */
  const printed = new Map<number, number>();
  const progress = new Progress();
  for (;;) {
    const view = turns.show(game);
    const over = view.turn.status !== 'running';
    // Faults wait for the end, so that one that struck many pieces is told once. A move in doubt waits until it is not.
    const isReady = (move: Move): boolean => over || !(sharedFault(move) || isDoubted(move));
    const fresh = view.moves.filter((move) => move.answer && printed.get(move.slot) !== move.id && isReady(move));
    progress.clear();
    const wasPrinted = ({ slot }: Move): boolean => printed.has(slot);
    if (!quiet) for (const group of groupFailures(fresh)) printMove(group, group.every(wasPrinted));
    for (const { slot, id } of fresh) printed.set(slot, id);
    if (over) return view;
    progress.show(describeProgressWithDelay(view), Math.round((Date.now() - view.turn.startedAt) / 1000));
    await once(events, 'changed', { signal: AbortSignal.timeout(1000) }).catch(() => {});
  }
}
