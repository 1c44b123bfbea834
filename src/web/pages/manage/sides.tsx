// The manager edits each side as a count of each piece type.
import { type SideState, sidesOf } from '../../../game/sides.ts';
import type { Piece, PieceType } from '../../../game/types.ts';
import { CountField, InputField } from '../../components/fields.tsx';
import { Drawer } from '../../components/fold.tsx';
import { Form } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import { SideName, SideOwners } from '../sides.tsx';
import type { ManageContext, ManageProps } from './context.ts';

function SideFields({ types, side }: { types: PieceType[]; side?: SideState<Piece> }): Html {
  const countOf = ({ id }: PieceType): number => side?.pieces.filter(({ typeId }) => typeId === id).length ?? 0;
  return (
    <>
      <InputField name="name" label="Side name" placeholder="Orange" value={side?.name} required />
      <InputField
        name="colour"
        label="Colour"
        hint="A name or #rrggbb. If empty, the colour in its name."
        value={side?.pieces[0]?.sideColour}
      />
      <InputField
        name="looks"
        label="Looks"
        placeholder="orange wood"
        hint="How its pieces differ from other sides' pieces of the same type."
        value={side?.pieces[0]?.looks}
      />
      <div class="counts">
        {types.map((type) => (
          <CountField name={`type-${type.id}`} label={type.name} value={String(countOf(type) || '')} placeholder="0" />
        ))}
      </div>
    </>
  );
}

function SideEditor({ context, side, id }: ManageProps & { side: SideState<Piece>; id: string }): Html {
  const { players, types, forms, base } = context;
  const action = `${base}/sides/${side.pieces[0]?.id}`;
  const summary = (
    <>
      <SideName name={side.name} pieces={side.pieces} />
      <SideOwners side={side} players={players} />
    </>
  );
  return (
    <Drawer id={`${id}-fold`} summary={summary} open={forms.concerns(action)}>
      <Form forms={forms} id={`${id}-form`} action={action} mode="edit">
        <SideFields types={types} side={side} />
        <p class="hint">With every count at 0 the side is removed. A piece that has an owner stays theirs.</p>
        <button type="submit" id={`${id}-save`}>
          Save side
        </button>
      </Form>
    </Drawer>
  );
}

function NewSide({ context: { types, forms, base } }: ManageProps): Html {
  const action = `${base}/sides`;
  return (
    <Drawer id="side-new-fold" summary="New side" open={forms.concerns(action) && !forms.concerns(`${action}/`)}>
      <Form forms={forms} id="new-side" action={action} mode="reset">
        <p class="hint">A side's pieces are there from the start, and a guest takes them with one tap.</p>
        <SideFields types={types} />
        <button type="submit">Add the side</button>
      </Form>
    </Drawer>
  );
}

export function sideParts(context: ManageContext): Part[] {
  if (context.types.length === 0) return [part('side-none', <p class="empty">Add a piece type first.</p>)];
  const editors = sidesOf(context.pieces)
    .filter(({ name }) => name)
    .map((side, index) => part(`side-${index}`, <SideEditor context={context} side={side} id={`side-${index}`} />));
  return [...editors, part('side-new', <NewSide context={context} />)];
}
