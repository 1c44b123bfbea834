import { describeLossOf } from '../../../game/sides/sides.ts';
import type { PieceType } from '../../../game/types.ts';
import { InputField, TextAreaField } from '../../components/fields.tsx';
import { Drawer } from '../../components/fold.tsx';
import { ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';
import { ModelField } from './settings.tsx';

function TypeFields({ context, type }: ManageProps & { type?: PieceType }): Html {
  const offersModel = context.table.services.games.models.length > 1 || Boolean(type?.model);
  return (
    <>
      <InputField name="name" label="Name" placeholder="pawn" value={type?.name} required />
      <TextAreaField
        name="description"
        label="Description"
        value={type?.description}
        hint="What it looks like, what it can and cannot do, and its personality."
        required
      />
      {offersModel && <ModelField context={context} value={type?.model ?? null} defaultLabel="The game's model" />}
    </>
  );
}

function TypeEditor({ context, type }: ManageProps & { type: PieceType }): Html {
  const { base } = context;
  const id = `type-${type.id}`;
  const path = `${base}/types/${type.id}`;
  return (
    <Drawer id={`${id}-fold`} summary={type.name}>
      <Form id={`${id}-form`} action={`${path}/edit`} mode="edit">
        <TypeFields context={context} type={type} />
        <Submit label="Save" />
      </Form>
      <ConfirmButton id={`${id}-remove`} action={`${path}/remove`} label="Remove">
        Its description will be gone for good. {describeLossOf(type.id, context.sides)}
      </ConfirmButton>
    </Drawer>
  );
}

/** The form is folded away while a draft is the quicker way, and once a draft has made the types. */
function NewTypeCard({ context }: ManageProps): Html {
  const { base, awaitsDraft, draft } = context;
  const form = (
    <Form id="new-type" action={`${base}/types`} mode="reset">
      <TypeFields context={context} />
      <Submit label="New piece type" />
    </Form>
  );
  if (!awaitsDraft && draft.stage !== 'accepted') return <div class="card">{form}</div>;
  return (
    <Drawer id="type-new-fold" summary="Add a type by hand">
      {form}
    </Drawer>
  );
}

export function typeParts(context: ManageContext): Part[] {
  const editors = context.types.map((type) => part(`type-${type.id}`, <TypeEditor context={context} type={type} />));
  const none = <p class="empty">No piece types yet. Players need at least one to choose from.</p>;
  return [
    ...(editors.length > 0 || context.awaitsDraft ? editors : [part('type-none', none)]),
    part('type-new', <NewTypeCard context={context} />),
  ];
}
