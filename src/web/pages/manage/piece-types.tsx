import { describeLossOf } from '../../../game/sides/sides.ts';
import type { PieceType } from '../../../game/types.ts';
import { InputField, TextAreaField } from '../../components/fields.tsx';
import { Drawer } from '../../components/fold.tsx';
import { ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { type Part, part, partsOf } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import type { ManageContext, ManageProps } from './context.ts';
import { ModelField } from './settings.tsx';

/** With no `type`, the form adds one. */
function TypeForm({ context, type }: ManageProps & { type?: PieceType }): Html {
  const offersModel = context.table.services.games.models.length > 1 || Boolean(type?.model);
  const [id, path] = type ? [`type-${type.id}-form`, `types/${type.id}/edit`] : ['new-type', 'types'];
  return (
    <Form id={id} action={`${context.base}/${path}`} mode={type ? 'edit' : 'reset'}>
      <InputField name="name" label="Name" placeholder="pawn" value={type?.name} required />
      <TextAreaField
        name="description"
        label="Description"
        value={type?.description}
        hint="What it looks like, what it can and cannot do, and its personality."
        required
      />
      {offersModel && <ModelField context={context} value={type?.model ?? null} defaultLabel="The game's model" />}
      <Submit label={type ? 'Save' : 'New piece type'} />
    </Form>
  );
}

function TypeEditor({ context, type }: ManageProps & { type: PieceType }): Html {
  return (
    <Drawer id={`type-${type.id}-fold`} summary={type.name}>
      <TypeForm context={context} type={type} />
      <ConfirmButton id={`type-${type.id}-remove`} action={`${context.base}/types/${type.id}/remove`} label="Remove">
        Its description will be gone for good. {describeLossOf(type.id, context.sides)}
      </ConfirmButton>
    </Drawer>
  );
}

export function typeParts(context: ManageContext): Part[] {
  const { types, awaitsDraft, draft } = context;
  const editors = types.map((type) => part(`type-${type.id}`, <TypeEditor context={context} type={type} />));
  const none = <p class="empty">No piece types yet. Players need at least one to choose from.</p>;
  // The form is folded away while a draft is the quicker way, and once a draft has made the types.
  const adder = (
    <Drawer id="type-new-fold" summary="Add a type by hand" plain={!awaitsDraft && draft.stage !== 'accepted'}>
      <TypeForm context={context} />
    </Drawer>
  );
  return [...editors, ...partsOf({ 'type-none': types.length === 0 && !awaitsDraft && none, 'type-new': adder })];
}
