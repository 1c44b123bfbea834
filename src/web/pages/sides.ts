// Who has what, and the buttons that take a side or a piece, or deal the rest.
import { html } from 'hono/html';
import { byType, type SideState, sidesOf } from '../../game/sides.ts';
import { plural } from '../../game/text.ts';
import type { Piece, PieceType, Player } from '../../game/types.ts';
import { owns } from '../../services/actor.ts';
import type { Overview } from '../../services/games.ts';
import { type Html, type Part, part } from '../live/regions.ts';
import { type Fields, type Forms, fold } from './forms.ts';
import { chip } from './layout.ts';
import type { PlayContext } from './play-context.ts';

function holders({ pieces, waiting }: SideState<Piece>, players: Player[]): Html {
  const chips = players.flatMap((player) => {
    const count = pieces.filter(({ ownerId }) => ownerId === player.id).length;
    return count > 0 ? chip({ ...player, name: `${player.name} ${count}` }) : [];
  });
  return html`<span class="chips">${chips}${waiting.length > 0 && html`<span class="hint">${waiting.length} waiting</span>`}</span>`;
}

export function dealButton({ pieces, players, game }: Overview, forms: Forms, base: string): Html | false {
  const waiting = pieces.filter(({ ownerId }) => ownerId === null).length;
  return (
    waiting > 0 &&
    !game.ended &&
    forms.button('deal', `${base}/deal`, `Deal the rest among ${plural(players.length, 'player')}`, '')
  );
}

/** For a guest. It is there only while some piece waits, or while a wrong tap can still be taken back. */
export function takingParts({ actor, overview, forms, base }: PlayContext): Part[] {
  const { pieces, players, turn } = overview;
  const sides = sidesOf(pieces);
  const card = (side: SideState<Piece>, index: number): Part => {
    const { name, waiting } = side;
    const singly = byType(waiting).map(([first, ...others]) => {
      const label = others.length > 0 ? `${first.typeName} × ${others.length + 1}` : first.name;
      return forms.button(`take-${index}-${first.typeId}`, `${base}/pieces/${first.id}/take`, label);
    });
    const whole =
      name &&
      waiting.length > 0 &&
      forms.button(`take-${index}`, `${base}/sides/${side.pieces[0]?.id}/take`, `Take ${name}`, '');
    return part(
      `side-${index}`,
      html`<article class="card stack tight"><header><div><h3><bdi>${name || 'Without an owner'}</bdi></h3>${holders(name ? side : { ...side, pieces: waiting }, players)}</div>${whole}</header>
        ${waiting.length > 0 && html`${name && html`<p class="hint">Or take one piece:</p>`}<div class="actions">${singly}</div>`}</article>`,
    );
  };
  const isOpen = sides.some(({ waiting }) => waiting.length > 0);
  const mayPutBack = !turn && pieces.some((piece) => piece.side && owns(actor, piece));
  const buttons = [
    actor.manager && dealButton(overview, forms, base),
    mayPutBack && forms.button('put-back', `${base}/put-back`, 'Put mine back'),
  ].filter(Boolean);
  return [
    ...(isOpen ? sides.map(card) : []),
    ...(buttons.length > 0 ? [part('side-actions', html`<div class="actions">${buttons}</div>`)] : []),
  ];
}

/** For the shared screen, before the first photo. */
export function whoHasWhat({ pieces, players }: Overview): Html {
  const names = (owned: Piece[]): string =>
    byType(owned)
      .map((kind) => (kind.length > 1 ? `${kind[0].typeName} × ${kind.length}` : kind[0].name))
      .join(', ');
  const seated = players.map(
    (player) =>
      html`<dt>${chip(player)}</dt><dd>${names(pieces.filter(({ ownerId }) => ownerId === player.id)) || 'no pieces yet'}</dd>`,
  );
  const open = sidesOf(pieces).filter(({ waiting }) => waiting.length > 0);
  return html`${players.length === 0 && html`<p>Nobody has joined yet.</p>`}
    <dl class="roster">${seated}${open.map(({ name, waiting }) => html`<dt><bdi>${name || 'No side'}</bdi>, waiting</dt><dd>${names(waiting)}</dd>`)}</dl>`;
}

/** For the manager: each side as a count of each type. */
export function sideEditorParts({ pieces, players, types }: Overview, forms: Forms, base: string): Part[] {
  if (types.length === 0) return [part('side-none', html`<p class="empty">Add a piece type first.</p>`)];
  const count = html`type="text" inputmode="numeric" autocomplete="off"`;
  const editor = (fields: Fields, side?: SideState<Piece>): Html => {
    const countOf = ({ id }: PieceType): string =>
      String(side?.pieces.filter(({ typeId }) => typeId === id).length ?? 0);
    return html`${fields.line({ name: 'name', label: 'Side name', placeholder: 'White', value: side?.name, required: true })}
      <div class="counts">${types.map((type) => fields.line({ name: `type-${type.id}`, label: type.name, value: countOf(type) }, count))}</div>`;
  };
  const existing = sidesOf(pieces)
    .filter(({ name }) => name)
    .map((side, index) => {
      const action = `${base}/sides/${side.pieces[0]?.id}`;
      const form = forms.form(
        { id: `side-${index}-form`, action, mode: 'edit' },
        (fields) =>
          html`${editor(fields, side)}<p class="hint">With every count at 0 the side is removed. A piece that has an owner stays theirs.</p><button id="side-${index}-save">Save side</button>`,
      );
      return part(
        `side-${index}`,
        fold(
          `side-${index}-fold`,
          html`<bdi>${side.name}</bdi>${holders(side, players)}`,
          forms.concerns(action),
          form,
          'card drawer',
        ),
      );
    });
  const action = `${base}/sides`;
  const add = forms.form(
    { id: 'new-side', action, mode: 'reset' },
    (fields) =>
      html`<p class="hint">A side's pieces are there from the start, and a guest takes them with one tap.</p>${editor(fields)}<button>Add the side</button>`,
  );
  return [
    ...existing,
    part(
      'side-new',
      fold('side-new-fold', 'New side', forms.concerns(action) && !forms.concerns(`${action}/`), add, 'card drawer'),
    ),
  ];
}
