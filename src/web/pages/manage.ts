import { html } from 'hono/html';
import { gamePath, managePath, type Site, seatPath } from '../../game/links.ts';
import { SWITCHES } from '../../game/settings.ts';
import { listSome, plural } from '../../game/text.ts';
import { describeSpending } from '../../game/turn/summary.ts';
import type { Game, PieceType, Player } from '../../game/types.ts';
import type { Overview } from '../../services/games.ts';
import type { State } from '../live/live.ts';
import { drawRegion, type Html, type Part, part, type Regions } from '../live/regions.ts';
import type { WebTable } from '../table.ts';
import { type Fields, type Forms, fold } from './forms.ts';
import { againButton, chip, gameBanners, invitation, layout, linkBox, qrCode } from './layout.ts';
import { giveForm } from './pieces.ts';
import { dealButton, sideEditorParts } from './sides.ts';

interface ManageContext extends Overview {
  table: WebTable;
  forms: Forms;
  base: string;
}

function modelField({ table }: ManageContext, fields: Fields, value: string | null, standard: string): Html {
  const { models } = table.services.games;
  const unlisted: [string, string][] =
    value && !models.includes(value) ? [[value, `${value} (not offered here, so not used)`]] : [];
  const options: [string, string][] = [['', standard], ...models.map((id): [string, string] => [id, id]), ...unlisted];
  return fields.select({ name: 'model', label: 'Model', value: value ?? '' }, options);
}

function rulesForm({ table, game, forms, base }: ManageContext): Html {
  return forms.form(
    { id: 'rules', action: `${base}/rules`, files: true, mode: 'edit' },
    (fields) => html`${fields.line({ name: 'name', label: 'Game name', value: game.name, required: true })}
      ${fields.text({ name: 'rules', label: 'Rules', value: table.services.games.rules(game), hint: 'Every piece reads these. Say how squares are named, and what a piece may do in a turn.' }, 10)}
      ${fields.file({ name: 'rules_file', label: 'Or take the rules from a file', hint: 'Text, Markdown, PDF, Word, OpenDocument or HTML. It replaces the rules above.' }, '.txt,.md,.markdown,.pdf,.docx,.odt,.fodt,.html,.htm,text/*')}
      <button id="rules-save">Save name and rules</button>`,
  );
}

function typeParts(context: ManageContext): Part[] {
  const { table, types, forms, base } = context;
  const typeFields = (fields: Fields, type?: PieceType): Html =>
    html`${fields.line({ name: 'name', label: 'Name', placeholder: 'red pawn', value: type?.name, required: true })}
      ${fields.text({ name: 'description', label: 'Description', value: type?.description, hint: 'What it looks like, what it can and cannot do, and its personality.', required: true })}
      ${(table.services.games.models.length > 1 || Boolean(type?.model)) && modelField(context, fields, type?.model ?? null, "The game's model")}`;
  const existing = types.map((type) => {
    const path = `${base}/types/${type.id}`;
    const content = html`${forms.form({ id: `type-${type.id}-form`, action: `${path}/edit`, mode: 'edit' }, (fields) => html`${typeFields(fields, type)}<button id="type-${type.id}-save">Save</button>`)}
      ${forms.confirm(`type-${type.id}-remove`, `${path}/remove`, 'Remove', 'Its description will be gone for good.')}`;
    return part(
      `type-${type.id}`,
      fold(`type-${type.id}-fold`, type.name, forms.concerns(`${path}/`), content, 'card drawer'),
    );
  });
  const add = forms.form(
    { id: 'new-type', action: `${base}/types`, mode: 'reset' },
    (fields) => html`${typeFields(fields)}<button id="new-type-save">New piece type</button>`,
  );
  const none = part(
    'type-none',
    html`<p class="empty">No piece types yet. Players need at least one to choose from.</p>`,
  );
  return [...(existing.length > 0 ? existing : [none]), part('type-new', html`<div class="card">${add}</div>`)];
}

function settingsForm(context: ManageContext): Html {
  const { game, forms, base } = context;
  return forms.form(
    { id: 'settings', action: `${base}/settings`, mode: 'edit' },
    (
      fields,
    ) => html`<div>${SWITCHES.map(({ key, option, label, help }) => fields.tick({ name: option, label, hint: help }, game.settings[key]))}</div>
      ${!game.demo && modelField(context, fields, game.settings.model, "The host's default")}
      <button id="settings-save" name="switches" value="${SWITCHES.map(({ option }) => option).join(' ')}">Save settings</button>`,
  );
}

function playerParts({ game, players, pieces, forms, base }: ManageContext): Part[] {
  const seated = players.map((player) => {
    const path = `${base}/players/${player.id}`;
    const owned = pieces.filter(({ ownerId }) => ownerId === player.id).map(({ name }) => name);
    const renew = forms.form(
      { id: `link-${player.id}`, action: `${path}/link`, mode: 'page' },
      () =>
        html`<p>This is for a lost seat. ${game.settings.openTable && !player.discordId ? 'While the table is open, their address alone also leads to it: close the table to shut a lost phone out.' : 'The old link stops working.'}</p><button>Make a new link</button>`,
    );
    const content = html`<article class="card stack tight"><header><h3>${chip(player)}</h3><span class="hint">${player.discordId ? 'in Discord' : 'on the web'}</span></header>
      <p class="hint">${listSome(owned, 8) || 'No pieces yet'}</p>
      <div class="actions">${fold(`link-${player.id}-fold`, 'New link', false, renew)}
      ${forms.confirm(`kick-${player.id}`, `${path}/remove`, 'Remove', 'Their pieces go to the bench, and their instructions are cleared.')}</div></article>`;
    return part(`player-${player.id}`, content);
  });
  const ownerless = pieces
    .filter(({ ownerId, side }) => ownerId === null && !side)
    .map((piece) => {
      const path = `${base}/pieces/${piece.id}`;
      const content = html`<article class="card stack tight"><header><h3>${piece.name}</h3><span class="hint">has no owner</span></header>
        ${giveForm(forms, piece, path, players)}${forms.button(`drop-${piece.id}`, `${path}/remove`, 'Remove the piece')}</article>`;
      return part(`ownerless-${piece.id}`, content);
    });
  const none = part('player-none', html`<p class="empty">Nobody has joined yet. Show your guests the code above.</p>`);
  return [...(seated.length > 0 ? seated : [none]), ...ownerless];
}

function spendingPart({ table, game }: ManageContext, { latest }: State): Part {
  const total = table.services.games.spending(game);
  if (game.demo || total.calls === 0) return part('spent', html`<p class="empty">Nothing spent so far.</p>`);
  return part(
    'spent',
    html`<dl class="card"><dt>Whole game, ${plural(total.calls, 'call')}</dt><dd>${describeSpending(total)}</dd>
      ${latest && html`<dt>Turn ${latest.turn.number}</dt><dd>${describeSpending(latest.spending)}</dd>`}</dl>`,
  );
}

export function manageRegions(table: WebTable, state: State, forms: Forms, gameChanged: boolean): Regions {
  const { game } = state.overview;
  const context: ManageContext = { ...state.overview, table, forms, base: managePath(game) };
  const spending = [spendingPart(context, state)];
  if (!gameChanged) return { spending };
  const { modelAdvice } = table.services.games;
  const unoffered = table.services.games.unofferedModels({ settings: game.settings, pieceTypes: context.types });
  const head = html`<div class="stack tight"><p class="eyebrow">Manage</p><h1>${game.name}</h1>${gameBanners(game, 'manage')}
    ${unoffered && html`<p class="warning">${unoffered}</p>`}
    ${modelAdvice && !game.demo && html`<p class="warning">No turn can be played yet. ${modelAdvice}</p>`}</div>`;
  return {
    spending,
    head: [part('game-head', head)],
    invite: [
      part(
        'invite-card',
        html`<div class="card invite">${invitation(game, table.site)}${!game.ended && html`<a class="button quiet" href="${gamePath(game)}">Take a seat yourself</a>`}</div>`,
      ),
    ],
    'rules-card': [part('rules-part', html`<div class="card">${rulesForm(context)}</div>`)],
    'type-list': typeParts(context),
    'side-list': [
      ...sideEditorParts(context, forms, context.base),
      part('side-deal', html`${context.players.length > 0 && dealButton(context, forms, context.base)}`),
    ],
    'settings-card': [part('settings-part', html`<div class="card">${settingsForm(context)}</div>`)],
    'player-list': playerParts(context),
  };
}

export function managePage(table: WebTable, state: State, forms: Forms): Html {
  const { game } = state.overview;
  const base = managePath(game);
  const regions = manageRegions(table, state, forms, true);
  const section = (id: string, title: string, content: Html): Html =>
    html`<section class="stack" aria-labelledby="${id}-title"><h2 id="${id}-title">${title}</h2>${content}</section>`;
  const region = (id: string, title: string): Html => section(id, title, drawRegion(regions, id));
  const nav = html`<nav aria-label="This game"><a href="${gamePath(game)}">Play</a><a href="${gamePath(game)}/board">Board</a></nav>`;
  return layout(
    { title: `Manage ${game.name}`, className: 'narrow', events: `${base}/events`, nav, forms },
    html`${drawRegion(regions, 'head')}
      <div class="banner stack tight"><p><b>Keep this link, and keep it to yourself.</b> Bookmark this page: it is your way back here, and whoever has its link manages the game.</p>
      ${fold('manage-link', 'Show the link', false, linkBox(table.site.url + base))}</div>
      ${region('invite', 'Invite players')}${region('side-list', 'Sides')}${region('rules-card', 'Name and rules')}${region('type-list', 'Piece types')}
      ${region('settings-card', 'Settings')}${region('player-list', 'Players')}${region('spending', 'Spending')}
      ${section(
        'after',
        'Take it home',
        html`<div class="card stack"><p>The report shows every turn, and which piece types were rethought or overruled.</p>
        <div class="actions"><a class="button" href="${base}/report.html" download>Playtest report</a><a class="button quiet" href="${base}/report.json" download>As JSON</a></div>
        <div class="actions"><a class="button quiet" href="${base}/game.yaml" download>Export the game file</a><a class="button quiet" href="${gamePath(game)}/clone">Clone</a></div>
        <div class="actions">${againButton(game, forms, base)}${!game.ended && forms.confirm('end', `${base}/end`, 'End the game', 'No more turns can be played. Its record is kept.')}
        ${forms.confirm('delete', `${base}/delete`, 'Delete the game', 'Its rules, photos and moves will be gone for good.')}</div></div>`,
      )}`,
  );
}

export function seatLinkPage(game: Game, player: Player, site: Site): Html {
  const url = site.url + seatPath(game, player);
  return layout(
    { title: `A new link for ${player.name}`, className: 'narrow' },
    html`<h1>A new link for ${player.name}</h1>
      <div class="card invite">${!site.localOnly && qrCode(url, `QR code for the seat of ${player.name}`)}${linkBox(url)}
      <p class="hint">Show it to them alone: whoever opens it plays as them. It is not shown again.</p></div>
      <a class="button quiet" href="${managePath(game)}">Back to the manage page</a>`,
  );
}
