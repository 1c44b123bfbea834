// What goes above and below a turn's map and sheet.

import { Words } from '../../documents/prose.tsx';
import { listSome } from '../../game/text.ts';
import { canRetry, isThinking } from '../../game/turn/status.ts';
import { describeProgress, describeSpending, describeUnplaced } from '../../game/turn/summary.ts';
import type { Game, Turn } from '../../game/types.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { ActionButton, ConfirmButton, LinkButton } from '../components/form.tsx';
import { memoize, type Part, part, type Regions } from '../live/regions.ts';
import { photoStamp, picturePath } from '../pictures.ts';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';

export function TurnTitle({ turn }: { turn: Turn }): Html {
  return (
    <h2>
      Turn {turn.number}
      {turn.side && (
        <>
          {' '}
          · <bdi>{turn.side}</bdi>
        </>
      )}
    </h2>
  );
}

export function TurnProgress({ view: { turn, moves, delay } }: { view: TurnView }): Html {
  const running = turn.status === 'running';
  const answered = moves.filter((move) => !isThinking(move)).length;
  const progress = describeProgress(turn, moves);
  const spoken = running ? `Turn ${turn.number} is being played.` : `Turn ${turn.number}: ${progress}.`;
  const ticked = moves.filter((move) => move.ticked).length;
  const notice = delay || describeUnplaced(moves);
  return (
    <div class="turn-title" data-number={turn.number}>
      <TurnTitle turn={turn} />
      <p class="progress" data-announce={spoken}>
        {progress}
        {ticked > 0 && ` · ${ticked} ticked off`}
        {notice && `. ${notice}`}
      </p>
      {running && <progress max={moves.length} value={answered} aria-label="Pieces that have answered" />}
    </div>
  );
}

const progressPart = memoize((view: TurnView) => part('turn-progress', <TurnProgress view={view} />));

export function TurnNote({ turn: { note } }: { turn: Turn }): Html | null {
  return note ? (
    <p class="note">
      <span class="label">NOTE</span> <Words text={note} />
    </p>
  ) : null;
}

const originPart = memoize(({ turn, spending }: TurnView, { demo }: Game) => {
  const cost = turn.status !== 'running' && !demo && ` · ${describeSpending(spending)}`;
  return part(
    'turn-origin',
    <>
      <TurnNote turn={turn} />
      <p class="hint">
        Photo by <bdi>{turn.playedBy}</bdi>
        {cost}
      </p>
    </>,
  );
});

function StepLink({ href, label, sign }: { href: string; label: string; sign: string }): Html {
  return <LinkButton href={href} label={sign} class="button quiet step" aria-label={label} title={label} />;
}

/** The turn comes in several parts, so that progress does not redraw a button under a thumb, or close a fold. */
export function turnRegions(view: TurnView, { overview, base, seat }: PlayContext): Regions {
  const { turn, moves } = view;
  const { game } = overview;
  const latest = overview.turn?.number ?? 0;
  const changeable = turn.number === latest && !game.ended;
  const cancel = changeable && turn.status === 'running';
  const retry = changeable && moves.some(canRetry);
  const path = `${base}/turns/${turn.id}`;
  const turnPath = (number: number): string => `${base}${number < latest ? `?turn=${number}` : ''}#moves`;
  const actions = (): Html => (
    <div class="actions">
      {cancel && <ActionButton id="cancel" action={`${path}/cancel`} label="Cancel" />}
      {retry && <ActionButton id="retry" action={`${path}/retry`} label="Retry" variant="primary" />}
      {turn.number > 1 && <StepLink href={turnPath(turn.number - 1)} label="Earlier" sign="‹" />}
      {turn.number < latest && <StepLink href={turnPath(turn.number + 1)} label="Later" sign="›" />}
    </div>
  );
  const enlarge = (): Html => (
    <a id="enlarge" class="button quiet" href={picturePath('maps', game, turn, seat)}>
      <span>Enlarge</span>
      <span>Close</span>
    </a>
  );
  const undo = (): Html => (
    <div class="actions">
      <ConfirmButton id={`undo-${turn.id}`} action={`${path}/undo`} label="Undo turn">
        The moves of turn {turn.number} will not count. This is for a turn played on a bad photo.
      </ConfirmButton>
    </div>
  );
  const key = `${turn.id}.${photoStamp(turn)}`;
  return {
    turn: [progressPart(view), { id: 'turn-actions', key: `${key}.${latest}.${cancel}.${retry}`, draw: actions }],
    'map-tools': [{ id: 'enlarge-link', key, draw: enlarge }],
    'turn-foot': [originPart(view, game), ...(changeable ? [{ id: 'turn-undo', key, draw: undo }] : [])],
  };
}

/**
 * Says which turns were undone, or the moves of the turn before them would look like new ones.
 * The shared screen passes no `context`, and gets no buttons.
 */
export function undoneParts(undone: Turn[], context?: PlayContext): Part[] {
  const [first, last = first] = [undone[0], undone.at(-1)];
  if (!first || !last) return [];
  const by = listSome([...new Set(undone.map(({ stoppedBy }) => stoppedBy ?? ''))], 3);
  const range = `${first.number} to ${last.number}`;
  const text =
    first === last
      ? `Turn ${first.number} was undone by ${by}, so its moves do not count. Take a new photo to play on.`
      : `Turns ${range} were undone by ${by}, so their moves do not count. Take a new photo to play on.`;
  const restore = ({ id }: Turn, label: string): Html => (
    <ActionButton id={`restore-${id}`} action={`${context?.base}/turns/${id}/restore`} label={label} />
  );
  const warning = (
    <div class="warning stack tight">
      <p data-announce={text}>{text}</p>
      {context && !context.overview.game.ended && (
        <div class="actions">
          {restore(first, `Restore turn ${first.number}`)}
          {first !== last && restore(last, 'Restore them all')}
        </div>
      )}
    </div>
  );
  return [part('turn-undone', warning)];
}

/** The notice on a page that stays on an earlier turn while play goes on. */
export function behindParts(shown: TurnView | undefined, latest: TurnView | undefined, base: string): Part[] {
  if (!shown || !latest || shown === latest) return [];
  const { number, status } = latest.turn;
  const state = status === 'running' ? 'is being played' : 'is the latest';
  const text = `This is turn ${shown.turn.number}. Turn ${number} ${state}.`;
  const notice = (
    <div class="notice-row" data-announce={text}>
      <b>{text}</b>
      <LinkButton href={`${base}#moves`} label={`Go to turn ${number}`} />
    </div>
  );
  return [part('turn-behind', notice)];
}
