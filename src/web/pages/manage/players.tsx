// The manager's list of players, and of pieces that have neither an owner nor a side.
import { listSome } from '../../../game/text.ts';
import type { Piece, Player } from '../../../game/types.ts';
import { Chip } from '../../components/chip.tsx';
import { Fold } from '../../components/fold.tsx';
import { ActionButton, ConfirmButton, Form, Submit } from '../../components/form.tsx';
import { type Part, part } from '../../live/regions.ts';
import type { Html } from '../../render.ts';
import { GiveForm } from '../pieces.tsx';
import type { ManageContext, ManageProps } from './context.ts';

function NewLinkForm({ context: { game, base }, player }: ManageProps & { player: Player }): Html {
  const caveat =
    game.settings.openTable && !player.discordId
      ? 'While the table is open, their address alone also leads to it: close the table to shut a lost phone out.'
      : 'The old link stops working.';
  return (
    <Fold id={`link-${player.id}-fold`} summary="New link">
      <Form id={`link-${player.id}`} action={`${base}/players/${player.id}/link`} mode="page">
        <p>This is for a lost seat. {caveat}</p>
        <Submit label="Make a new link" />
      </Form>
    </Fold>
  );
}

function PlayerCard({ context, player }: ManageProps & { player: Player }): Html {
  const { pieces, base } = context;
  const owned = pieces.filter(({ ownerId }) => ownerId === player.id).map(({ name }) => name);
  return (
    <article class="card stack tight">
      <header>
        <h3>
          <Chip player={player} />
        </h3>
        <span class="hint">{player.discordId ? 'in Discord' : 'on the web'}</span>
      </header>
      <p class="hint">{listSome(owned, 8) || 'No pieces yet'}</p>
      <div class="actions">
        <NewLinkForm context={context} player={player} />
        <ConfirmButton id={`kick-${player.id}`} action={`${base}/players/${player.id}/remove`} label="Remove">
          Their pieces will wait for a new owner, and their instructions are cleared.
        </ConfirmButton>
      </div>
    </article>
  );
}

function OwnerlessPieceCard({ context: { players, base }, piece }: ManageProps & { piece: Piece }): Html {
  const path = `${base}/pieces/${piece.id}`;
  return (
    <article class="card stack tight">
      <header>
        <h3>
          <bdi>{piece.name}</bdi>
        </h3>
        <span class="hint">has no owner</span>
      </header>
      <GiveForm piece={piece} path={path} players={players} />
      <ActionButton id={`drop-${piece.id}`} action={`${path}/remove`} label="Remove the piece" />
    </article>
  );
}

export function playerParts(context: ManageContext): Part[] {
  const seated = context.players.map((player) =>
    part(`player-${player.id}`, <PlayerCard context={context} player={player} />),
  );
  const ownerless = context.pieces
    .filter(({ ownerId, side }) => ownerId === null && !side)
    .map((piece) => part(`ownerless-${piece.id}`, <OwnerlessPieceCard context={context} piece={piece} />));
  const none = <p class="empty">Nobody has joined yet. Show your guests the code above.</p>;
  return [...(seated.length > 0 ? seated : [part('player-none', none)]), ...ownerless];
}
