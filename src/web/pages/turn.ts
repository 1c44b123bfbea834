// What goes above and below a turn's map and sheet.

import { html } from 'hono/html';
import { listSome } from '../../game/text.ts';
import { canRetry, describeProgress, describeSpending, isThinking } from '../../game/turn/summary.ts';
import type { Game, Turn } from '../../game/types.ts';
import type { TurnView } from '../../services/turns.ts';
import { type Html, oncePer, type Part, part, type Regions } from '../live/regions.ts';
import { photoStamp, picturePath } from '../pictures.ts';
import type { PlayContext } from './play-context.ts';

export function progressOf({ turn, moves, delay }: TurnView): Html {
  const answered = moves.filter((move) => !isThinking(move)).length;
  const progress = describeProgress(turn, moves);
  const spoken =
    turn.status === 'running' ? `Turn ${turn.number} is being played.` : `Turn ${turn.number}: ${progress}.`;
  const ticked = moves.filter((move) => move.ticked).length;
  return html`<div class="turn-title"><h2>Turn ${turn.number}</h2>
    <p class="progress" data-announce="${spoken}">${progress}${ticked > 0 && ` · ${ticked} ticked off`}${delay && `. ${delay}`}</p>
    ${turn.status === 'running' && html`<progress max="${moves.length}" value="${answered}" aria-label="Pieces that have answered"></progress>`}</div>`;
}

const progressPart = oncePer((view: TurnView) => part('turn-progress', progressOf(view)));

export function noteOf({ note }: Turn): Html | '' {
  return note && html`<p class="note"><span class="label">NOTE</span> ${note}</p>`;
}

const originPart = oncePer(({ turn, spending }: TurnView, { demo }: Game) => {
  const cost = turn.status !== 'running' && !demo && ` · ${describeSpending(spending)}`;
  return part('turn-origin', html`${noteOf(turn)}<p class="hint">Photo by <bdi>${turn.playedBy}</bdi>${cost}</p>`);
});

/** In several parts, so that progress does not redraw a button under a thumb, or close a fold. */
export function turnRegions(view: TurnView, { overview, forms, base, seat }: PlayContext): Regions {
  const { turn, moves } = view;
  const { game } = overview;
  const latest = overview.turn?.number ?? 0;
  const running = turn.status === 'running';
  const changeable = turn.number === latest && !game.ended;
  const path = `${base}/turns/${turn.id}`;
  const offersCancel = changeable && running;
  const offersRetry = changeable && moves.some(canRetry);
  const link = (number: number, label: string, sign: string): Html | false =>
    number >= 1 &&
    number <= latest &&
    html`<a class="button quiet step" href="${base}${number < latest && `?turn=${number}`}#moves" aria-label="${label}" title="${label}">${sign}</a>`;
  const actions = (): Html =>
    html`<div class="actions">${offersCancel && forms.button('cancel', `${path}/cancel`, 'Cancel')}
      ${offersRetry && forms.button('retry', `${path}/retry`, 'Retry', '')}
      ${link(turn.number - 1, 'Earlier', '‹')}${link(turn.number + 1, 'Later', '›')}</div>`;
  const enlarge = (): Html =>
    html`<a id="enlarge" class="button quiet" href="${picturePath('maps', game, turn, seat)}"><span>Enlarge</span><span>Close</span></a>`;
  const undo = (): Html =>
    html`${changeable && html`<div class="actions">${forms.confirm(`undo-${turn.id}`, `${path}/undo`, 'Undo turn', `The moves of turn ${turn.number} will not count. This is for a turn played on a bad photo.`)}</div>`}`;
  const key = `${turn.id}.${photoStamp(turn)}`;
  return {
    turn: [
      progressPart(view),
      { id: 'turn-actions', key: `${key}.${latest}.${offersCancel}.${offersRetry}`, draw: actions },
    ],
    'map-tools': [{ id: 'enlarge-link', key, draw: enlarge }],
    'turn-foot': [originPart(view, game), { id: 'turn-undo', key: `${key}.${changeable}`, draw: undo }],
  };
}

/** Without it, the moves of the turn before would look like new ones. The shared screen has no `context`, and no button. */
export function undoneParts(undone: Turn[], context?: PlayContext): Part[] {
  const [first, last = first] = [undone[0], undone.at(-1)];
  if (!first || !last) return [];
  const by = listSome([...new Set(undone.map(({ stoppedBy }) => stoppedBy ?? ''))], 3);
  const range = `${first.number} to ${last.number}`;
  const text =
    first === last
      ? `Turn ${first.number} was undone by ${by}, so its moves do not count. Take a new photo to play on.`
      : `Turns ${range} were undone by ${by}, so their moves do not count. Take a new photo to play on.`;
  const restore = ({ id }: Turn, label: string): Html | undefined =>
    context?.forms.button(`restore-${id}`, `${context.base}/turns/${id}/restore`, label);
  const buttons =
    context &&
    !context.overview.game.ended &&
    html`<div class="actions">${restore(first, `Restore turn ${first.number}`)}${first !== last && restore(last, 'Restore them all')}</div>`;
  return [
    part('turn-undone', html`<div class="warning stack tight"><p data-announce="${text}">${text}</p>${buttons}</div>`),
  ];
}

/** For a page that stays on an earlier turn while play goes on. */
export function behindParts(shown: TurnView | undefined, latest: TurnView | undefined, base: string): Part[] {
  if (!shown || !latest || shown === latest) return [];
  const { number, status } = latest.turn;
  const text = `This is turn ${shown.turn.number}. Turn ${number} ${status === 'running' ? 'is being played' : 'is the latest'}.`;
  return [
    part(
      'turn-behind',
      html`<div class="notice-row" data-announce="${text}"><b>${text}</b><a class="button quiet" href="${base}#moves">Go to turn ${number}</a></div>`,
    ),
  ];
}
