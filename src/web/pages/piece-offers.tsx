// The ways for a player to get a piece: take one that waits, or add one by its type.
import { sidesOfPlayer, sidesToReinforce } from '../../game/sides/sides.ts';
import { clip } from '../../game/text.ts';
import { CountField, InputField, SelectField } from '../components/fields.tsx';
import { Drawer } from '../components/fold.tsx';
import { Form, Submit } from '../components/form.tsx';
import { type Part, part } from '../live/regions.ts';
import type { Html } from '../render.ts';
import type { PlayContext } from './play-context.ts';
import { sideOfferParts } from './sides.tsx';

const HINT_LENGTH = 400;

/** A player who is on one side has it chosen already. Anyone else has to choose. */
function SideChoice({ context: { player, overview } }: { context: PlayContext }): Html | null {
  const sides = sidesToReinforce(overview.sides, overview.game.settings);
  if (sides.length === 0) return null;
  const [own, another] = sidesOfPlayer(sides, player);
  const chosen = own && !another ? String(own.id) : '';
  const options = [
    ...(chosen ? [] : [{ value: '', label: 'Choose a side' }]),
    ...sides.map(({ id, name }) => ({ value: id, label: name })),
    { value: 0, label: 'No side' },
  ];
  return <SelectField name="side" label="Side" value={chosen} options={options} required />;
}

function NewPiece({ isOnlyWay, context }: { isOnlyWay: boolean; context: PlayContext }): Html {
  const { overview, base } = context;
  if (overview.types.length === 0)
    return <p class="empty">There are no piece types yet. They will appear here as soon as the manager adds one.</p>;
  const options = overview.types.map(({ id, name, description }) => ({
    value: id,
    label: name,
    hint: clip(description, HINT_LENGTH),
  }));
  // The first piece is the next thing to do, so its form is not folded away.
  return (
    <Drawer id="new-piece-fold" summary="Add a piece by type" plain={isOnlyWay}>
      {isOnlyWay && <p>You have no pieces yet. Choose one, and it will think for itself.</p>}
      <Form id="new-piece" action={`${base}/pieces`} mode="reset">
        <SelectField name="type" label="Type" hint={options[0]?.hint} options={options} />
        <SideChoice context={context} />
        <div class="pair">
          <InputField name="name" label="Name (optional)" />
          <CountField name="count" label="How many" value="1" />
        </div>
        <Submit label="New piece" />
      </Form>
    </Drawer>
  );
}

export function pieceOfferParts(context: PlayContext): Part[] {
  const { overview, mine, manager } = context;
  if (overview.game.ended) return [];
  const hasNone = mine.length === 0;
  const isOnlyWay = hasNone && overview.pieces.every(({ ownerId, side }) => ownerId !== null && !side);
  // A manager may sit down only to take the photos, and then wants the moves first.
  const comesFirst = hasNone && !manager;
  const newPiece = (
    <div class={comesFirst ? 'first-piece' : undefined}>
      <NewPiece isOnlyWay={isOnlyWay} context={context} />
    </div>
  );
  return [...sideOfferParts(context), part('piece-new', newPiece)];
}
