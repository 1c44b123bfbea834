import { html } from 'hono/html';
import { listExamples } from '../../documents/game-file/examples.ts';
import { gamePath } from '../../game/links.ts';
import type { Game } from '../../game/types.ts';
import type { Actor } from '../../services/actor.ts';
import type { Overview } from '../../services/games.ts';
import type { Html } from '../live/regions.ts';
import type { WebTable } from '../table.ts';
import type { Forms } from './forms.ts';
import { chip, gameBanners, layout } from './layout.ts';

function demoCard(table: WebTable, forms: Forms): Html {
  const { modelAdvice } = table.services.games;
  return html`<section class="card stack" aria-labelledby="demo-title">
    <h2 id="demo-title">${modelAdvice ? 'No model is set up yet' : 'First time here?'}</h2>
    <p>The demo has a drawn board and scripted pieces. It calls no model and costs nothing.</p>
    ${forms.form({ id: 'demo', action: '/demo' }, (fields) => html`${table.password && fields.password()}<button class="${modelAdvice ? '' : 'quiet'}">Try the scripted demo</button>`)}
    ${modelAdvice && html`<p class="hint"><b>For real games:</b> ${modelAdvice} Then start Piecemind again.</p>`}
    ${modelAdvice && table.health().discord === null && html`<p class="hint"><b>For Discord:</b> set DISCORD_TOKEN there too, from discord.com/developers/applications.</p>`}
  </section>`;
}

export function homePage(table: WebTable, recent: Game[], forms: Forms): Html {
  const unready = table.services.games.modelAdvice !== undefined;
  const join = forms.form(
    { id: 'find', action: '/join' },
    (fields) =>
      html`${fields.line(
        { name: 'code', label: 'Game code', placeholder: '·····', required: true },
        html`type="text" class="code" autocomplete="off" autocapitalize="characters" autocorrect="off" spellcheck="false"`,
      )}<button>Join game</button>`,
  );
  const create = forms.form(
    { id: 'new', action: '/game', files: true },
    (fields) => html`<fieldset><legend>Start from</legend>
      ${fields.tick({ name: 'example', value: 'blank', label: 'A blank game', hint: 'your own rules and pieces' }, true)}
      ${listExamples().map(({ id, summary, blueprint }) => fields.tick({ name: 'example', value: id, label: blueprint.name, hint: summary }, false))}
    </fieldset>
    ${fields.file({ name: 'game_file', label: 'Or from an exported game file' }, '.yaml,.yml,.json,text/*')}
    ${fields.line({ name: 'name', label: 'Name (optional)' })}
    ${table.password && fields.password()}
    <button>New game</button>`,
  );
  return layout(
    { title: 'Piecemind', className: 'narrow', forms },
    html`<div class="hero"><h1>The pieces have<br>minds of their own.</h1>
      <p>Photograph your board. Every piece looks, thinks, and tells you its move.</p></div>
      ${
        recent.length > 0 &&
        html`<section class="card stack" aria-labelledby="recent-title"><h2 id="recent-title">Your games</h2>
        ${recent.map((game) => html`<a class="button quiet" href="${gamePath(game)}">${game.name} · ${game.code}</a>`)}</section>`
      }
      ${unready && demoCard(table, forms)}
      <section class="card stack" aria-labelledby="join-title"><h2 id="join-title">Take a seat</h2>${join}</section>
      <section class="card stack" aria-labelledby="new-title"><h2 id="new-title">Set a table</h2>${create}</section>
      ${!unready && demoCard(table, forms)}`,
  );
}

export function joinPage(actor: Actor, { game, players }: Overview, forms: Forms): Html {
  const form = forms.form(
    { id: 'join', action: gamePath(game) },
    (fields) =>
      html`${fields.line(
        { name: 'name', label: 'Your name', hint: 'Letters and digits, with no spaces.', required: true },
        html`type="text" autofocus autocomplete="nickname" autocorrect="off" spellcheck="false"`,
      )}<button>Join game</button>`,
  );
  return layout(
    { title: `Join ${game.name}`, className: 'narrow', forms },
    html`<div class="hero"><p class="eyebrow">Game ${game.code}</p><h1>${game.name}</h1></div>
      ${gameBanners(game)}
      ${!game.ended && html`<section class="card stack">${form}</section>`}
      ${players.length > 0 ? html`<p class="chips"><span class="hint">At the table:</span> ${players.map(chip)}</p>` : html`<p class="hint">You are the first one here.</p>`}
      <p class="links"><a href="${gamePath(game)}/board">Just watch</a>${actor.manager && html`<a href="${gamePath(game)}/manage">Manage</a>`}</p>`,
  );
}

export function clonePage(table: WebTable, game: Game, forms: Forms): Html {
  const form = forms.form(
    { id: 'clone', action: `${gamePath(game)}/clone` },
    (fields) => html`${table.password && fields.password()}<button>Make the copy</button>`,
  );
  return layout(
    { title: `Clone ${game.name}`, className: 'narrow', forms },
    html`<div class="hero"><p class="eyebrow">Clone</p><h1>${game.name}</h1></div>
      <section class="card stack"><p>The copy has the same rules, settings, piece types and sides, and no players. You will be its manager.</p>${form}</section>`,
  );
}
