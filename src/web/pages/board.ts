import { html } from 'hono/html';
import { gamePath } from '../../game/links.ts';
import { numberOf } from '../../game/turn/facts.ts';
import type { Move } from '../../game/types.ts';
import { colourClass } from '../assets.ts';
import type { State } from '../live/live.ts';
import { drawRegion, type Html, type Part, part, type Regions } from '../live/regions.ts';
import type { WebTable } from '../table.ts';
import { gameBanners, invitation, layout } from './layout.ts';
import { mapParts } from './map.ts';
import { plainSheetParts } from './sheet.ts';
import { whoHasWhat } from './sides.ts';
import { noteOf, progressOf, undoneParts } from './turn.ts';

/** In the order of arrival. The script shows one at a time, so that each can be read. */
function speechParts(moves: Move[]): Part[] {
  const cameAt = ({ askedAt, answer }: Move): number => askedAt + (answer?.tookMs ?? 0);
  return moves
    .filter(({ answer }) => answer?.speech)
    .sort((a, b) => cameAt(a) - cameAt(b))
    .map((move) => ({
      id: `speech-${move.id}`,
      key: String(move.askedAt),
      draw: () =>
        html`<p class="said ${colourClass(move.piece.colour)}"><span class="number">${numberOf(move)}</span><span class="gist"><b><bdi>${move.piece.name}</bdi></b> <q>${move.answer?.speech}</q></span></p>`,
    }));
}

export function boardRegions({ site }: WebTable, { overview, latest, undone }: State, gameChanged: boolean): Regions {
  const { game } = overview;
  const waiting = (): Html => html`<div class="empty stack"><p class="progress">Waiting for the first photo</p>
    ${whoHasWhat(overview)}</div>`;
  return {
    undone: undoneParts(undone),
    turn: [
      latest ? part('turn-progress', html`${progressOf(latest)}${noteOf(latest.turn)}`) : part('turn-none', waiting()),
    ],
    map: latest ? mapParts(latest, game) : [],
    speech: speechParts(latest?.moves ?? []),
    'move-list': latest ? plainSheetParts(latest, overview) : [],
    ...(gameChanged && {
      head: [
        part('game-head', html`<div class="stack tight"><h1>${game.name}</h1>${gameBanners(game, 'board')}</div>`),
      ],
      invite: [part('invite-card', html`<div class="card invite">${invitation(game, site)}</div>`)],
    }),
  };
}

export function boardPage(table: WebTable, state: State): Html {
  const { game } = state.overview;
  const regions = boardRegions(table, state, true);
  return layout(
    { title: `${game.name} · board`, className: 'board', events: `${gamePath(game)}/board/events` },
    html`<div class="side">${drawRegion(regions, 'head')}${drawRegion(regions, 'map', 'map')}${drawRegion(regions, 'speech', 'speech-strip')}${drawRegion(regions, 'invite')}</div>
      <section aria-label="Moves">${drawRegion(regions, 'undone')}<div class="wall-head">${drawRegion(regions, 'turn')}<p id="wall-page"></p></div>${drawRegion(regions, 'move-list', 'sheet wall')}</section>`,
  );
}
