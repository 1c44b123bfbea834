import { html, raw } from 'hono/html';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks } from '../../game/map/svg.ts';
import type { Move } from '../../game/types.ts';
import type { TurnView } from '../../services/turns.ts';
import { colourClass } from '../assets.ts';
import type { Html } from '../live/regions.ts';
import { picturePath } from '../pictures.ts';
import { fold } from './forms.ts';
import { layout } from './layout.ts';
import type { PlayContext } from './play-context.ts';

/** The sliders' range. They are the way for a keyboard, and the script moves them to wherever the photo is tapped. */
export const PIN_STEPS = 200;

/** The other pieces' rings are drawn faintly, to show which are spoken for. */
export function pointPage({ turn, moves }: TurnView, move: Move, { overview, forms, base, seat }: PlayContext): Html {
  const { width, height } = turn.photoSize;
  const others = moves
    .filter(({ id }) => id !== move.id)
    .map((other) => ({ ...other, answer: other.answer && { ...other.answer, to: null } }));
  const slider = html`type="range" min="0" max="${PIN_STEPS}"`;
  const middle = String(PIN_STEPS / 2);
  const path = `${base}/moves/${move.id}`;
  const byPoint = forms.form(
    { id: 'pin', action: `${path}/pin` },
    (
      fields,
    ) => html`<svg class="pin-photo ${colourClass(move.piece.colour)}" viewBox="0 0 ${width} ${height}" role="img" aria-label="The board at turn ${turn.number}">
        <image href="${picturePath('photos', overview.game, turn, seat)}" width="${width}" height="${height}"/>
        <g opacity=".6">${raw(drawMarks(mapOf({ ...turn, finishedAt: null }, others)))}</g>
        <circle id="pin-mark" r="${Math.round(Math.max(width, height) / 40)}" visibility="hidden"/></svg>
      <button id="pin-go">That is ${move.piece.name}</button>
      <div class="sliders">${fields.line({ name: 'x', label: 'Across', value: middle }, slider)}${fields.line({ name: 'y', label: 'Down', value: middle }, slider)}</div>`,
  );
  const byWords = forms.form(
    { id: 'pin-words', action: `${path}/words` },
    (fields) =>
      html`${fields.line({ name: 'words', label: 'Which piece is it?', placeholder: 'You are the pawn on e2.', required: true })}<button>Tell it</button>`,
  );
  const nav = html`<nav aria-label="Back"><a href="${base}#moves">Back to the moves</a></nav>`;
  return layout(
    { title: `Point out ${move.piece.name}`, className: 'narrow', nav, forms },
    html`<div class="stack tight"><h1>Tap <bdi>${move.piece.name}</bdi></h1><p class="hint">It will answer again, and is followed from then on.</p>${byPoint}</div>
      ${fold('pin-words-fold', 'Or say it in words', forms.concerns(`${path}/words`), byWords, 'card drawer')}`,
  );
}
