// The "Point it out" page, where a player shows pieces where they stand in the photo, and sends them all at once.
// It is a plain form with a group of fields for each piece. The page's script fills those in from taps.

import { numberOf } from '../../game/turn/facts.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { Places } from '../../services/moves/places.ts';
import { pieceClass } from '../assets.ts';
import { InputField, type Option, SelectField } from '../components/fields.tsx';
import { Drawer } from '../components/fold.tsx';
import { Form, Submit } from '../components/form.tsx';
import { BackLink, Layout } from '../components/layout.tsx';
import { picturePath } from '../pictures.ts';
import { BY_SLIDERS, PIN_STEPS, spotValue } from '../pin-form.ts';
import type { Html } from '../render.ts';
import type { Seated } from './play-context.ts';

/** Where the roll call saw a piece of the same group, and which other piece is thought to stand there. */
type Spot = ReturnType<Places['spots']>[number];

export interface Sought {
  move: Move;
  spots: Spot[];
}

/** What the photo shows on a spot: its holder's number, or a letter if it is free. */
type SignOf = (spot: Spot) => string;

function lettersFor(index: number): string {
  return (index >= 26 ? lettersFor(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

/** Letters run through the whole page, since without the script every group's spots are on the photo together. */
function signsFor(sought: Sought[]): SignOf {
  const free = [
    ...new Set(sought.flatMap(({ spots }) => spots.flatMap(({ at, holder }) => (holder ? [] : spotValue(at))))),
  ];
  return ({ at, holder }) => (holder ? String(numberOf(holder)) : lettersFor(free.indexOf(spotValue(at))));
}

/** The sign sits above the ring, to leave the piece in view. */
function Ring({ radius, sign }: { radius: number; sign: string }): Html {
  return (
    <>
      <circle r={radius} class="halo" />
      <circle r={radius} />
      <text y={-Math.round(radius * 1.15)} font-size={Math.round(radius * 1.2)}>
        {sign}
      </text>
    </>
  );
}

function PinPhoto({ turn, sought, href }: { turn: Turn; sought: Sought[]; href: string }): Html {
  const signOf = signsFor(sought);
  const { width, height } = turn.photoSize;
  const radius = Math.round(Math.max(width, height) / 36);
  const spots = new Map(sought.flatMap(({ spots }) => spots.map((spot) => [spotValue(spot.at), spot] as const)));
  return (
    <svg
      class="pin-photo"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={`The board at turn ${turn.number}`}
    >
      <image href={href} width={width} height={height} />
      {[...spots].map(([value, spot]) => (
        <g
          class={spot.holder ? 'pin-spot' : 'pin-spot free'}
          data-spot={value}
          transform={`translate(${Math.round(spot.at.x * width)} ${Math.round(spot.at.y * height)})`}
        >
          <Ring radius={radius} sign={signOf(spot)} />
        </g>
      ))}
      {sought.map(({ move }) => (
        <g id={`pin-mark-${move.slot}`} class={`pin-mark ${pieceClass(move)}`} visibility="hidden">
          <Ring radius={radius} sign={String(numberOf(move))} />
        </g>
      ))}
    </svg>
  );
}

function Slider({ name, label }: { name: string; label: string }): Html {
  const attributes = { type: 'range', min: 0, max: PIN_STEPS } as const;
  return <InputField name={name} label={label} value={String(PIN_STEPS / 2)} attributes={attributes} />;
}

/** Says where a spot is, for someone who cannot see the photo. */
function describeSpot({ at, holder }: Spot, sign: string): string {
  const where = `${Math.round(at.x * 100)}% across, ${Math.round(at.y * 100)}% down`;
  return holder ? `Where ${sign}, ${holder.piece.name}, is shown (${where})` : `Free spot ${sign} (${where})`;
}

function PieceFields({ sought: { move, spots }, signOf }: { sought: Sought; signOf: SignOf }): Html {
  const { slot, id, piece } = move;
  const options: Option[] = [
    { value: '', label: 'Not chosen' },
    ...[...spots.filter(({ holder }) => !holder), ...spots.filter(({ holder }) => holder)].map((spot) => ({
      value: spotValue(spot.at),
      label: describeSpot(spot, signOf(spot)),
    })),
    { value: BY_SLIDERS, label: 'Where the sliders say' },
  ];
  return (
    <fieldset class="pin-piece stack tight" data-slot={slot} data-move={id} data-name={piece.name}>
      <legend>
        {numberOf(move)}. <bdi>{piece.name}</bdi>
      </legend>
      <SelectField name={`spot-${slot}`} label="Spot" options={options} />
      <div class="sliders stack">
        <Slider name={`x-${slot}`} label="Across" />
        <Slider name={`y-${slot}`} label="Down" />
      </div>
      <InputField name={`words-${slot}`} label="Or say it in words" placeholder="You are the pawn on e2." />
    </fieldset>
  );
}

/** A button for each piece, to go back to it. Only the script shows these. */
function PieceTabs({ sought }: { sought: Sought[] }): Html | null {
  if (sought.length < 2) return null;
  return (
    <div class="pin-tabs" hidden data-scripted>
      {sought.map(({ move }) => (
        <button type="button" id={`pin-tab-${move.slot}`} class="quiet">
          {numberOf(move)}.&nbsp;<bdi>{move.piece.name}</bdi>
        </button>
      ))}
    </div>
  );
}

export function pointPage(turn: Turn, sought: Sought[], { game, base, seat }: Seated): Html {
  const title = `Point out ${sought.length > 1 ? `${sought.length} pieces` : sought[0]?.move.piece.name}`;
  const signOf = signsFor(sought);
  const hasFree = sought.some(({ spots }) => spots.some(({ holder }) => !holder));
  return (
    <Layout title={title} class="pointing" nav={<BackLink href={`${base}#moves`} to="the moves" />}>
      <Form id="pins" action={`${base}/turns/${turn.id}/pins`} class="stack tight">
        {/* The title keeps to one row, so that the photo does not move between two taps. */}
        <h1 id="pin-title" class="clipped" aria-live="polite">
          {title}
        </h1>
        <p class="hint">
          {hasFree && 'Yellow rings are pieces that nobody has claimed. '}
          Each piece answers again, and is followed from then on.
        </p>
        <PieceTabs sought={sought} />
        <section class="pin-window" tabindex={0} aria-label="The photo">
          <PinPhoto turn={turn} sought={sought} href={picturePath('photos', game, turn, seat)} />
        </section>
        <div class="spread">
          <label class="tick">
            <input type="checkbox" id="pin-zoom" />
            <b>Enlarge</b>
          </label>
          <button type="button" id="pin-skip" class="quiet" hidden data-scripted>
            {sought.length > 1 ? 'Skip this one' : 'Clear'}
          </button>
        </div>
        <Drawer id="pin-fields" summary="Use a list, sliders or words" open>
          {sought.map((each) => (
            <PieceFields sought={each} signOf={signOf} />
          ))}
        </Drawer>
        <Submit label={sought.length > 1 ? 'Tell them' : 'Tell it'} id="pin-go" />
      </Form>
    </Layout>
  );
}
