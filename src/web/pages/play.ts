import { html } from 'hono/html';
import { LIMITS } from '../../game/limits.ts';
import { gamePath } from '../../game/links.ts';
import { isThinking } from '../../game/turn/summary.ts';
import type { Overview } from '../../services/games.ts';
import type { TurnView } from '../../services/turns.ts';
import { type State, thinkingTail } from '../live/live.ts';
import { drawRegion, type Html, keyOf, oncePer, part, type Regions } from '../live/regions.ts';
import type { WebTable } from '../table.ts';
import { fold } from './forms.ts';
import { againButton, chip, gameBanners, layout } from './layout.ts';
import { mapParts } from './map.ts';
import { gettingParts, pieceParts } from './pieces.ts';
import type { PlayContext } from './play-context.ts';
import { sheetParts } from './sheet.ts';
import { behindParts, turnRegions, undoneParts } from './turn.ts';

/** Not the rules' id, which is given out again once a backup is restored. */
const rulesKey = oncePer(({ game }: Overview, { services }: WebTable) => keyOf(services.games.rules(game)));

function moveRegions({ services }: WebTable, view: TurnView | undefined, context: PlayContext): Regions {
  if (!view) {
    const how = context.overview.game.demo
      ? 'Press the button below'
      : 'When the pieces are on the board, anyone can take a photo';
    const empty = html`<div class="stack"><h2>Moves</h2><p class="empty">No turn yet. ${how}, and every piece will answer here.</p></div>`;
    return { turn: [part('turn-none', empty)], map: [], 'map-tools': [], 'move-list': [], 'turn-foot': [] };
  }
  return {
    ...turnRegions(view, context),
    map: mapParts(view, context.overview.game, context.seat),
    'move-list': sheetParts(view, (move) => thinkingTail(services, move), context),
  };
}

/** With `earlier`, the page stays on that turn. */
export function playRegions(
  table: WebTable,
  { latest, undone }: State,
  context: PlayContext,
  earlier: number | undefined,
  gameChanged: boolean,
): Regions {
  const { games, turns } = table.services;
  const { game, types, players } = context.overview;
  const view = earlier && latest && earlier < latest.turn.number ? turns.show(game, earlier) : latest;
  const jump =
    latest?.turn.status === 'running'
      ? `Moves ${latest.moves.filter((move) => move.answer?.state === 'moved' && !isThinking(move)).length}/${latest.moves.length}`
      : 'Moves';
  const turn = {
    ...moveRegions(table, view, context),
    'piece-list': pieceParts(latest, context),
    undone: undoneParts(undone, context),
    behind: behindParts(view, latest, context.base),
    jump: [part('jump-label', html`<span data-turn="${latest?.turn.id ?? 0}">${jump}</span>`)],
  };
  if (!gameChanged) return turn;
  const { player, manager } = context.actor;
  const edge = game.settings.zoom ? LIMITS.originalEdge : turns.photoEdge;
  const head = html`<div class="stack tight" data-photo-edge="${edge}" data-photo-bytes="${LIMITS.photoBytes}"><p class="eyebrow">Game ${game.code} · playing as ${player && chip(player)}</p><h1>${game.name}</h1>${gameBanners(game, 'play', context.seat)}</div>`;
  const rules = (): Html =>
    fold(
      'rules-fold',
      'Rules',
      false,
      html`<p class="prose">${games.rules(game) || 'The manager has not added the rules yet.'}</p>`,
      'card drawer',
    );
  const kinds = html`${types.map(({ name, description }) => html`<div><h3>${name}</h3><p class="prose">${description}</p></div>`)}`;
  const others = html`<p class="chips"><span class="hint">At the table:</span> ${players.map(chip)}</p>
    <p class="links"><a href="${gamePath(game)}/board">Big screen</a>${(game.settings.openTable || manager) && html`<a href="${gamePath(game)}?another">Add a player on this phone</a>`}${manager && html`<a href="${gamePath(game)}/manage">Manage</a>`}</p>
    ${manager && html`<div class="actions">${againButton(game, context.forms, context.base)}</div>`}`;
  return {
    ...turn,
    head: [part('game-head', head)],
    'piece-offers': gettingParts(context),
    about: [
      { id: 'about-rules', key: rulesKey(context.overview, table), draw: rules },
      ...(types.length > 0
        ? [part('about-types', fold('types-fold', 'Piece types', false, kinds, 'card drawer'))]
        : []),
      part('about-players', html`<div class="stack">${others}</div>`),
    ],
  };
}

function dock({ overview: { game }, forms, base }: PlayContext, behind: Html): Html {
  if (game.demo)
    return forms.form(
      { id: 'demo-turn', action: `${base}/turns`, className: 'dock' },
      () => html`${behind}<button class="shutter">Play a scripted turn</button>`,
    );
  // File inputs, because a camera stream is not available over plain HTTP.
  return forms.form(
    { id: 'photo', action: `${base}/turns`, className: 'dock', files: true },
    (fields) => html`${behind}<div class="row">${fields.line({ name: 'note', label: 'Note', placeholder: 'Note' })}
      <label class="button quiet">Gallery<input class="unseen" id="photo-gallery" type="file" name="photo" accept="image/*,.heic,.heif"></label>
      <label class="button shutter">Take photo &amp; play<input class="unseen" id="photo-camera" type="file" name="photo" accept="image/*" capture="environment"></label></div>
      <noscript><button>Send the photo</button></noscript>
      <progress id="upload" max="1" value="0" aria-label="Upload" hidden></progress>`,
  );
}

export function playPage(table: WebTable, state: State, context: PlayContext, earlier: number | undefined): Html {
  const regions = playRegions(table, state, context, earlier, true);
  const nav = html`<nav aria-label="On this page"><a href="#moves">${drawRegion(regions, 'jump', '')}</a><a href="#pieces">Pieces</a><a href="#about">Rules</a></nav>`;
  const events = `${context.base}/events${earlier ? `?turn=${earlier}` : ''}`;
  return layout(
    {
      title: `${context.overview.game.name} · ${context.actor.name}`,
      className: 'play',
      events,
      nav,
      forms: context.forms,
    },
    html`${drawRegion(regions, 'head')}
      <section id="moves" aria-label="Moves">${drawRegion(regions, 'undone')}${drawRegion(regions, 'turn', 'turn-head')}
        <div class="map-frame"><div class="map-window">${drawRegion(regions, 'map', 'map')}</div>${drawRegion(regions, 'map-tools', '')}</div>
        ${drawRegion(regions, 'move-list', 'sheet')}${drawRegion(regions, 'turn-foot')}</section>
      <section id="pieces" class="stack" aria-labelledby="pieces-title"><h2 id="pieces-title">My pieces</h2>${drawRegion(regions, 'piece-list', 'stack tight')}${drawRegion(regions, 'piece-offers')}</section>
      ${drawRegion(regions, 'about')}
      ${dock(context, drawRegion(regions, 'behind', ''))}
      <a class="button rejoin" href="${gamePath(context.overview.game)}">Go to the game's join page</a>`,
  );
}

export function promptPage(title: string, prompt: string, back: string): Html {
  return layout(
    {
      title,
      className: 'narrow',
      nav: html`<nav aria-label="Back"><a href="${back}#moves">Back to the moves</a></nav>`,
    },
    html`<h1>${title}</h1><p class="hint">This is exactly what the piece was told.</p><p class="card prose">${prompt}</p>`,
  );
}
