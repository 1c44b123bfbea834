import { oneLine } from '../../game/text.ts';
import { canRetry, isStray, isThinking, type MoveStatus } from '../../game/turn/status.ts';
import { describeProgress, describeSpending, describeUnplaced } from '../../game/turn/summary.ts';
import type { Move } from '../../game/types.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { button, buttons, type View } from './components.ts';
import { escapeText, excerpt, nameList } from './markdown.ts';

const ICONS = { running: '⏳', done: '✅', cancelled: '⏹️', interrupted: '⏸️', undone: '↩️' } as const;

function listed(label: string, moves: Move[]): string | false {
  return moves.length > 0 && `${label}: ${nameList(moves.map(({ piece }) => piece))}`;
}

/** `bare` leaves out all that people wrote, for when Discord will not take it. */
export function statusView({ turn, moves, spending, delay }: TurnView, bare = false): View {
  const running = turn.status === 'running';
  const atRest = !running && turn.status !== 'undone';
  const inStatus = (wanted: MoveStatus): Move[] => moves.filter(({ status }) => atRest && status === wanted);
  const mayRetry = atRest && moves.some(canRetry);
  const thinking = moves.filter(isThinking);
  const icon = turn.status === 'done' && (mayRetry || moves.some(isStray)) ? '⚠️' : ICONS[turn.status];
  const seconds = turn.finishedAt && !running ? `${Math.ceil((turn.finishedAt - turn.startedAt) / 1000)} s` : '';
  const small = [
    `Photo by ${escapeText(turn.playedBy)}`,
    turn.status === 'done' && seconds,
    !running && describeSpending(spending),
  ];
  const lines = [
    `${icon} **Turn ${turn.number}** · ${turn.side && `${escapeText(turn.side)} · `}${escapeText(describeProgress(turn, moves))}.`,
    turn.note && `Note: ${excerpt(oneLine(turn.note), 500)}`,
    turn.remark,
    escapeText(delay),
    escapeText(describeUnplaced(moves)),
    thinking.length < moves.length && listed('Still thinking', thinking),
    listed('Lost', inStatus('lost')),
    listed(
      'Missing',
      inStatus('off').filter((move) => !isStray(move)),
    ),
    listed('No move from', inStatus('failed')),
    listed('No new move from', inStatus('rethink-failed')),
    `-# ${small.filter(Boolean).join(' · ')}`,
  ];
  return {
    content: bare ? `${icon} **Turn ${turn.number}**` : lines.filter(Boolean).join('\n'),
    components: buttons(
      running && button('Cancel', ['cancel', turn.id], 'danger'),
      mayRetry && button('Retry', ['retry', turn.id], 'main'),
      turn.status === 'undone' && button('Restore', ['restore', turn.id]),
      button('All moves', ['turn', turn.id]),
    ),
  };
}
