import { html } from 'hono/html';
import { encode } from 'uqr';
import { gamePath, LOCAL_ONLY_ADVICE, nextPath, type Site } from '../../game/links.ts';
import type { Game, Player } from '../../game/types.ts';
import { ASSETS, assetPath, colourClass } from '../assets.ts';
import type { Html } from '../live/regions.ts';
import type { Forms } from './forms.ts';

interface Frame {
  title: string;
  className: string;
  /** Where the page's live updates come from. */
  events?: string;
  nav?: Html;
  forms?: Forms;
}

const STYLES = ['style.css', 'turn.css', 'board.css'];
const SCRIPTS = [...ASSETS.keys()].filter((name) => name.endsWith('.js'));

export function layout({ title, className, events, nav, forms }: Frame, main: Html): Html {
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1, viewport-fit=cover">
<meta name="color-scheme" content="light dark">
<title>${title}</title>
<link rel="icon" href="${assetPath('icon.svg')}">
${STYLES.map((name) => html`<link rel="stylesheet" href="${assetPath(name)}">`)}
${SCRIPTS.map((name) => html`<link rel="modulepreload" href="${assetPath(name)}">`)}
<script type="module" src="${assetPath('main.js')}"></script>
</head>
<body class="${className}"${events && html` data-events="${events}"`}>
<header class="top">
  <div class="bar"><a class="brand" href="/" aria-label="Piecemind home"><img src="${assetPath('icon.svg')}" alt="" width="28" height="28"><span>Piecemind</span></a>${nav}</div>
  <p id="connection" role="status"></p>
</header>
<main>${forms?.leftOver()}${main}<div id="announcer" class="unseen" role="log"></div></main>
</body>
</html>`;
}

export function errorPage(message: string, status: number, joinPath?: string): Html {
  const title = { 403: 'Not your table', 404: 'Nothing here' }[status] ?? 'That did not work';
  return layout(
    { title, className: 'narrow' },
    html`<section class="card stack"><h1>${title}</h1><p role="alert">${message}</p>${joinPath && html`<a class="button" href="${joinPath}">Go to the game's join page</a>`}<a class="button${joinPath && ' quiet'}" href="/">Go to the start</a></section>`,
  );
}

export function chip({ name, colour }: Pick<Player, 'name' | 'colour'>): Html {
  return html`<span class="chip ${colourClass(colour)}"><bdi>${name}</bdi></span>`;
}

export function qrCode(url: string, label: string): Html {
  const { data, size } = encode(url, { border: 3 });
  const squares = data.flatMap((row, y) => row.flatMap((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : []))).join('');
  return html`<svg class="qr" viewBox="0 0 ${size} ${size}" role="img" aria-label="${label}" shape-rendering="crispEdges"><rect width="${size}" height="${size}" fill="#fff"/><path d="${squares}"/></svg>`;
}

/** The clipboard is not available over plain HTTP, so one tap selects the link instead. */
export function linkBox(url: string): Html {
  return html`<p class="link">${url}</p>`;
}

export function invitation(game: Game, site: Site): Html {
  const url = site.url + gamePath(game);
  const code = html`<p class="code"><span class="unseen">Code </span>${game.code}</p>`;
  if (game.ended) return html`<p class="hint">This game has ended.</p>`;
  if (!game.settings.openTable)
    return html`${code}<p class="hint">The table is closed, so nobody new can join on the web.</p>`;
  if (site.localOnly)
    return html`${code}${linkBox(url)}<p class="warning">${LOCAL_ONLY_ADVICE} A QR code then appears here.</p>`;
  return html`${qrCode(url, 'QR code to join the game')}${code}${linkBox(url)}`;
}

/** A page that is open when its game is played again follows `data-follow` by itself. The manage page keeps the record. */
export function gameBanners(game: Game, page: Parameters<typeof nextPath>[1] = 'play', seat?: string): Html {
  const next =
    game.nextId === null
      ? html`Its manager can play it again, or you can <a href="${gamePath(game)}/clone">make a copy</a>.`
      : html`<a href="${nextPath(game, page)}${seat && `?seat=${seat}`}"${page !== 'manage' && html` data-follow`}>Go to the new game</a>.`;
  return html`${game.demo && html`<p class="banner"><b>Scripted demo.</b> The board is drawn and the pieces read from a script. No model is called.</p>`}
    ${game.ended && html`<p class="banner ended"><b>This game has ended.</b> ${next}</p>`}`;
}

export function againButton({ nextId }: Game, forms: Forms, base: string): Html | false {
  const question = 'The same people and pieces start at turn 1. This game ends, and its record is kept.';
  return nextId === null && forms.confirm('again', `${base}/again`, 'Play again', question);
}
