// The "Point it out" page, where a player shows a piece where it stands in the photo.
import { raw } from 'hono/html';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks } from '../../game/map/svg.ts';
import type { Move } from '../../game/types.ts';
import type { TurnView } from '../../services/turns.ts';
import { colourClass } from '../assets.ts';
import { InputField } from '../components/fields.tsx';
import { Drawer } from '../components/fold.tsx';
import { Form } from '../components/form.tsx';
import { BackToMoves, Layout } from '../components/layout.tsx';
import { picturePath } from '../pictures.ts';
import { type Html, renderPage } from '../render.ts';
import type { PlayContext } from './play-context.ts';

/** The sliders' range. The sliders serve a keyboard, and the page's script moves them to where the photo is tapped. */
export const PIN_STEPS = 200;

function Slider({ name, label }: { name: string; label: string }): Html {
  return (
    <InputField
      name={name}
      label={label}
      value={String(PIN_STEPS / 2)}
      attributes={{ type: 'range', min: 0, max: PIN_STEPS }}
    />
  );
}

/** The other pieces' rings are drawn faintly, to show which pieces are already identified. */
function PinPhoto({ view: { turn, moves }, move, href }: { view: TurnView; move: Move; href: string }): Html {
  const { width, height } = turn.photoSize;
  const others = moves
    .filter(({ id }) => id !== move.id)
    .map((other) => ({ ...other, answer: other.answer && { ...other.answer, to: null } }));
  return (
    <svg
      class={`pin-photo ${colourClass(move.piece.colour)}`}
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={`The board at turn ${turn.number}`}
    >
      <image href={href} width={width} height={height} />
      <g opacity=".6">{raw(drawMarks(mapOf({ ...turn, finishedAt: null }, others)))}</g>
      <circle id="pin-mark" r={Math.round(Math.max(width, height) / 40)} visibility="hidden" />
    </svg>
  );
}

export function pointPage(view: TurnView, move: Move, { overview, forms, base, seat }: PlayContext): Html {
  const { name } = move.piece;
  const path = `${base}/moves/${move.id}`;
  return renderPage(
    <Layout title={`Point out ${name}`} class="narrow" nav={<BackToMoves base={base} />} forms={forms}>
      <div class="stack tight">
        <h1>
          Tap <bdi>{name}</bdi>
        </h1>
        <p class="hint">It will answer again, and is followed from then on.</p>
        <Form forms={forms} id="pin" action={`${path}/pin`}>
          <PinPhoto view={view} move={move} href={picturePath('photos', overview.game, view.turn, seat)} />
          <button type="submit" id="pin-go">
            That is {name}
          </button>
          <div class="sliders">
            <Slider name="x" label="Across" />
            <Slider name="y" label="Down" />
          </div>
        </Form>
      </div>
      <Drawer id="pin-words-fold" summary="Or say it in words" open={forms.concerns(`${path}/words`)}>
        <Form forms={forms} id="pin-words" action={`${path}/words`}>
          <InputField name="words" label="Which piece is it?" placeholder="You are the pawn on e2." required />
          <button type="submit">Tell it</button>
        </Form>
      </Drawer>
    </Layout>,
  );
}
