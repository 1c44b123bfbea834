import { html } from 'hono/html';
import { commonInstruction } from '../../game/pieces.ts';
import { clip, oneLine } from '../../game/text.ts';
import type { Move, Piece, Player } from '../../game/types.ts';
import { owns } from '../../services/actor.ts';
import type { TurnView } from '../../services/turns.ts';
import { colourClass } from '../assets.ts';
import { type Html, keyOf, oncePer, type Part, part } from '../live/regions.ts';
import { type Forms, fold } from './forms.ts';
import type { PlayContext } from './play-context.ts';
import { moveKey, sharedLine } from './sheet.ts';
import { takingParts } from './sides.ts';

const GIST = 400;
const MARKER = {
  name: 'marker',
  label: 'Marker',
  placeholder: 'blue sticker on top',
  hint: 'A mark that it can be known by in the photo. It needs none.',
};
const INSTRUCTION = {
  name: 'instruction',
  label: 'Instruction',
  placeholder: 'Stay near the others, and take no risks.',
};

export function giveForm(forms: Forms, piece: Piece, path: string, players: Player[]): Html | false {
  const others = players.filter(({ id }) => id !== piece.ownerId);
  return (
    others.length > 0 &&
    forms.form(
      { id: `give-${piece.id}`, action: `${path}/give`, className: 'inline' },
      (fields) =>
        html`${fields.select(
          { name: 'player', label: 'Give it to' },
          others.map(({ id, name }) => [id, name]),
        )}<button class="quiet">Give</button>`,
    )
  );
}

function pieceCard(
  piece: Piece,
  lastMove: Move | undefined,
  isOnly: boolean,
  { actor, overview, forms, base }: PlayContext,
): Html {
  const path = `${base}/pieces/${piece.id}`;
  const { id } = piece;
  const advice = forms.form(
    {
      id: `advise-${id}`,
      action: `${path}/advise`,
      mode: 'autosave',
      className: 'advice',
      status: piece.instruction ? 'Saved' : '',
    },
    (fields) =>
      html`${fields.text({ ...INSTRUCTION, value: piece.instruction }, 2)}<button id="save-${id}">Save</button>`,
  );
  const rename = forms.form(
    { id: `rename-${id}`, action: `${path}/rename`, mode: 'edit' },
    (fields) =>
      html`${fields.line({ name: 'name', label: 'Name', value: piece.name, required: true })}${fields.line({ ...MARKER, value: piece.marker })}<button class="quiet">Save name and marker</button>`,
  );
  const more = html`<p class="prose">${overview.types.find((type) => type.id === piece.typeId)?.description}</p>${rename}${giveForm(forms, piece, path, overview.players)}
    ${forms.confirm(`remove-${id}`, `${path}/remove`, 'Remove', 'It leaves the game for good. Its past moves are kept.')}`;
  const summary = html`<span class="piece-gist"><span><bdi>${piece.name}</bdi>${piece.benched && html` <b class="tag">Benched</b>`}${lastMove && html` <span class="last">${sharedLine(lastMove)}</span>`}</span>
    <span class="hint">${clip(oneLine(piece.instruction), 120) || 'No instruction'}</span></span>`;
  const content = html`${advice}
    <div class="actions">${forms.button(`rest-${id}`, `${path}/${piece.benched ? 'unbench' : 'bench'}`, piece.benched ? 'Unbench' : 'Bench')}
    ${fold(`piece-more-${id}`, 'More', forms.concerns(`${path}/`) && !forms.concerns(`${path}/advise`), more)}</div>`;
  return fold(
    `piece-${id}-fold`,
    summary,
    isOnly || forms.concerns(`${path}/`),
    content,
    `card drawer piece-card ${colourClass(actor.player?.colour ?? 0)}`,
  );
}

function allCard(mine: Piece[], { forms, base }: PlayContext): Html {
  const field = {
    ...INSTRUCTION,
    label: `One instruction for all ${mine.length}`,
    placeholder: 'Keep together.',
    value: commonInstruction(mine),
  };
  return forms.form(
    { id: 'advise-all', action: `${base}/advise-all`, mode: 'edit', className: 'card inline' },
    (fields) => html`${fields.text(field, 1)}<button id="advise-all-save">Tell all</button>`,
  );
}

function newPiece(isFirst: boolean, { overview: { types }, forms, base }: PlayContext): Html {
  if (types.length === 0)
    return html`<p class="empty">There are no piece types yet. They will appear here as soon as the manager adds one.</p>`;
  const action = `${base}/pieces`;
  const form = forms.form(
    { id: 'new-piece', action, mode: 'reset' },
    (fields) => html`${fields.select(
      { name: 'type', label: 'Type', hint: clip(types[0]?.description ?? '', GIST) },
      types.map(({ id, name, description }) => [id, name, clip(description, GIST)]),
    )}
      <div class="pair">${fields.line({ name: 'name', label: 'Name (optional)' })}${fields.line({ name: 'count', label: 'How many', value: '1' }, html`type="text" inputmode="numeric" autocomplete="off"`)}</div>
      <button>New piece</button>`,
  );
  // The first piece is the next thing to do, so its form is not folded away.
  if (isFirst)
    return html`<div class="card stack"><p>You have no pieces yet. Choose one, and it will think for itself.</p>${form}</div>`;
  return fold(
    'new-piece-fold',
    'Add a piece by type',
    forms.concerns(action) && !forms.concerns(`${action}/`),
    form,
    'card drawer',
  );
}

/** All of this changes only with the game, and a page's pieces are read anew whenever that does. */
const cardKey = oncePer((piece: Piece, { mine, overview: { players, types } }: PlayContext) =>
  keyOf([
    piece,
    types.find(({ id }) => id === piece.typeId)?.description,
    players.map(({ id, name }) => [id, name]),
    mine.length === 1,
  ]),
);

/** A card is drawn only if its key changes, because every answer of a turn comes through here. */
export function pieceParts(latest: TurnView | undefined, context: PlayContext): Part[] {
  const { mine } = context;
  if (context.overview.game.ended)
    return [part('no-pieces', html`<p class="empty">The pieces are back in their box.</p>`)];
  const cards = mine.map((piece): Part => {
    const lastMove = latest?.moves.find(({ pieceId }) => pieceId === piece.id);
    const key = `${cardKey(piece, context)}.${lastMove ? moveKey(lastMove) : ''}`;
    return { id: `piece-${piece.id}`, key, draw: () => pieceCard(piece, lastMove, mine.length === 1, context) };
  });
  const all = {
    id: 'piece-all',
    key: keyOf([mine.length, commonInstruction(mine)]),
    draw: () => allCard(mine, context),
  };
  return mine.length > 1 ? [all, ...cards] : cards;
}

/** The ways to get a piece. */
export function gettingParts(context: PlayContext): Part[] {
  const { actor, overview } = context;
  if (overview.game.ended) return [];
  const hasNone = !overview.pieces.some((piece) => owns(actor, piece));
  const isOnlyWay = hasNone && overview.pieces.every(({ ownerId }) => ownerId !== null);
  return [
    ...takingParts(context),
    part('piece-new', html`<div${hasNone && html` class="first-piece"`}>${newPiece(isOnlyWay, context)}</div>`),
  ];
}
