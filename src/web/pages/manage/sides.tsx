// The manager edits each side as a count of each piece type, and puts the sides in order.

import type { SideState } from '../../../game/sides/sides.ts';
import { plural } from '../../../game/text.ts';
import type { PieceType, Side } from '../../../game/types.ts';
import { CountField, InputField } from '../../components/fields.tsx';
import { Drawer } from '../../components/fold.tsx';
import { ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import { SideName, SideOwners } from '../sides.tsx';
import type { ManageContext, ManageProps } from './context.ts';

function SideFields({ types, side }: { types: PieceType[]; side?: Side }): Html {
  const countOf = ({ id }: PieceType): number => side?.setup.filter(({ typeId }) => typeId === id).length ?? 0;
  return (
    <>
      <InputField name="name" label="Side name" placeholder="Orange" value={side?.name} required />
      <InputField
        name="colour"
        label="Colour"
        hint="A name or #rrggbb. If empty, the colour in its name."
        value={side?.colour}
      />
      <InputField
        name="looks"
        label="Looks"
        placeholder="orange wood"
        hint="How its pieces differ from other sides' pieces of the same type."
        value={side?.looks}
      />
      <div class="counts">
        {types.map((type) => (
          <CountField name={`type-${type.id}`} label={type.name} value={String(countOf(type) || '')} placeholder="0" />
        ))}
      </div>
    </>
  );
}

/** A side is moved by its new position, and not by a step, so that a second tap moves it no further. */
function OrderForm({ context: { base, sides }, side }: ManageProps & { side: SideState }): Html | null {
  if (sides.length < 2) return null;
  const position = sides.indexOf(side) + 1;
  const id = `side-${side.id}-move`;
  return (
    <Form id={id} action={`${base}/side/${side.id}/move`} class="actions">
      {position > 1 && (
        <Submit label="Play earlier" id={`${id}-earlier`} variant="quiet" name="position" value={position - 1} />
      )}
      {position < sides.length && (
        <Submit label="Play later" id={`${id}-later`} variant="quiet" name="position" value={position + 1} />
      )}
    </Form>
  );
}

function SideEditor({ context, side }: ManageProps & { side: SideState }): Html {
  const { types, base } = context;
  const [id, path] = [`side-${side.id}`, `${base}/side/${side.id}`];
  const summary = (
    <span class="chips">
      <SideName side={side} />
      <SideOwners squad={side} />
    </span>
  );
  return (
    <Drawer id={`${id}-fold`} summary={summary}>
      <Form id={`${id}-form`} action={`${path}/edit`} mode="edit">
        <SideFields types={types} side={side} />
        <p class="hint">These are the pieces that it starts with. Captures and reinforcements do not change them.</p>
        <Submit label="Save side" />
      </Form>
      <div class="actions">
        <OrderForm context={context} side={side} />
        <ConfirmButton id={`${id}-remove`} action={`${path}/remove`} label="Remove">
          {side.pieces.length > 0 ? `Its ${plural(side.pieces.length, 'piece')} will leave play.` : 'It has no pieces.'}
          {side.pieces.length > side.waiting.length && ' Their owners keep them, on the bench.'}
        </ConfirmButton>
      </div>
    </Drawer>
  );
}

function NewSide({ context: { types, base } }: ManageProps): Html {
  return (
    <Drawer id="side-new-fold" summary="New side">
      <Form id="new-side" action={`${base}/sides`} mode="reset">
        <p class="hint">A side's pieces are there from the start, and a guest takes them with one tap.</p>
        <SideFields types={types} />
        <Submit label="Add the side" />
      </Form>
    </Drawer>
  );
}

export function sideParts(context: ManageContext): Part[] {
  const editors = context.sides.map((side) => part(`side-${side.id}`, <SideEditor context={context} side={side} />));
  if (context.types.length === 0) return [...editors, part('side-none', <p class="empty">Add a piece type first.</p>)];
  return [...editors, part('side-new', <NewSide context={context} />)];
}
