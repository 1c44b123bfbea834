// A player's own pieces, each as a card with its instruction.

import { Words } from '../../documents/prose.tsx';
import { sideColour } from '../../game/colours.ts';
import { commonInstruction } from '../../game/pieces.ts';
import { clip, oneLine } from '../../game/text.ts';
import type { Piece, Player } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { colourClass } from '../assets.ts';
import { InputField, SelectField, TextAreaField } from '../components/fields.tsx';
import { Fold } from '../components/fold.tsx';
import { ActionButton, ConfirmButton, Form, Submit } from '../components/form.tsx';
import { Prose } from '../components/prose.tsx';
import { memoize, type Part, part, shortHash } from '../live/regions.ts';
import type { Html } from '../render.ts';
import { Tag } from './gist.tsx';
import { HistoryLink } from './move-actions.tsx';
import type { PlayContext } from './play-context.ts';
import { moveKey } from './sheet.tsx';

interface PieceProps {
  piece: Piece;
  /** The path that the piece's forms post under. */
  path: string;
}

export function GiveForm({ piece, path, players }: PieceProps & { players: Player[] }): Html | null {
  const others = players.filter(({ id }) => id !== piece.ownerId);
  if (others.length === 0) return null;
  return (
    <Form id={`give-${piece.id}`} action={`${path}/give`} class="inline">
      <SelectField
        name="player"
        label="Give it to"
        options={others.map(({ id, name }) => ({ value: id, label: name }))}
      />
      <Submit label="Give" variant="quiet" />
    </Form>
  );
}

function InstructionForm({ piece: { id, instruction }, path }: PieceProps): Html {
  return (
    <Form
      id={`advise-${id}`}
      action={`${path}/advise`}
      mode="autosave"
      class="advice"
      status={instruction ? 'Saved' : ''}
    >
      <TextAreaField
        name="instruction"
        label="Instruction"
        placeholder="Stay near the others, and take no risks."
        value={instruction}
        rows={2}
      />
      <Submit label="Save" />
    </Form>
  );
}

function RenameForm({ piece, path }: PieceProps): Html {
  return (
    <Form id={`rename-${piece.id}`} action={`${path}/rename`} mode="edit">
      <InputField name="name" label="Name" value={piece.name} required />
      <InputField
        name="marker"
        label="Marker"
        placeholder="blue sticker on top"
        hint="A mark that it can be known by in the photo. It needs none."
        value={piece.marker}
      />
      <Submit label="Save name and marker" variant="quiet" />
    </Form>
  );
}

function PieceCard({ piece, lastMove, context }: { piece: Piece; lastMove?: MoveView; context: PlayContext }): Html {
  const { player, overview, mine, base } = context;
  const path = `${base}/pieces/${piece.id}`;
  const props = { piece, path };
  const bench = piece.benched ? 'Unbench' : 'Bench';
  const summary = (
    <span class="piece-gist">
      <span class="clipped">
        <bdi>{piece.name}</bdi> {piece.benched && <Tag text="Benched" />}
        <span class="last">{lastMove && <Words text={lastMove.line} />}</span>
      </span>
      <span class="hint clipped">
        <Words text={clip(oneLine(piece.instruction), 120) || 'No instruction'} />
      </span>
    </span>
  );
  return (
    <Fold
      id={`piece-${piece.id}-fold`}
      class={`card drawer piece-card ${colourClass(sideColour(piece.side, piece.sideColour) ?? player.colour)}`}
      summary={summary}
      open={mine.length === 1}
    >
      <InstructionForm {...props} />
      <div class="actions">
        <ActionButton id={`rest-${piece.id}`} action={`${path}/${bench.toLowerCase()}`} label={bench} />
        <HistoryLink pieceId={piece.id} base={base} />
        <Fold id={`piece-more-${piece.id}`} summary="More">
          <Prose text={overview.types.find(({ id }) => id === piece.typeId)?.description ?? ''} />
          <RenameForm {...props} />
          <GiveForm {...props} players={overview.players} />
          <ConfirmButton id={`remove-${piece.id}`} action={`${path}/remove`} label="Remove">
            It leaves the game for good. Its past moves are kept.
          </ConfirmButton>
        </Fold>
      </div>
    </Fold>
  );
}

function haveTheirOwn(mine: Piece[]): boolean {
  return !commonInstruction(mine) && mine.some(({ instruction }) => instruction);
}

function InstructAllForm({ context: { mine, base } }: { context: PlayContext }): Html {
  return (
    <Form id="advise-all" action={`${base}/advise-all`} mode="autosave" class="card inline">
      <TextAreaField
        name="instruction"
        label={`One instruction for all ${mine.length}`}
        placeholder={haveTheirOwn(mine) ? 'Replaces what each was told.' : 'Keep together.'}
        value={commonInstruction(mine)}
        rows={1}
      />
      <Submit label="Tell all" />
    </Form>
  );
}

/** The key can be cached by piece: its inputs change only with the game, and then a page's pieces are read anew. */
const cardKey = memoize((piece: Piece, { mine, overview: { players, types } }: PlayContext) =>
  shortHash([
    piece,
    types.find(({ id }) => id === piece.typeId)?.description,
    players.map(({ id, name }) => [id, name]),
    mine.length === 1,
  ]),
);

const instructAllKey = memoize((mine: Piece[]) =>
  shortHash([mine.length, commonInstruction(mine), haveTheirOwn(mine)]),
);

/** This runs for every answer of a turn, so a card is rendered only if its key changes. */
export function pieceParts(latest: TurnView | undefined, context: PlayContext): Part[] {
  const { mine } = context;
  if (context.overview.game.ended) return [part('no-pieces', <p class="empty">The pieces are back in their box.</p>)];
  const cards = mine.map((piece): Part => {
    const lastMove = latest?.moves.find(({ pieceId }) => pieceId === piece.id);
    return {
      id: `piece-${piece.id}`,
      key: `${cardKey(piece, context)}.${lastMove ? moveKey(lastMove) : ''}`,
      draw: () => <PieceCard piece={piece} lastMove={lastMove} context={context} />,
    };
  });
  if (mine.length < 2) return cards;
  return [{ id: 'piece-all', key: instructAllKey(mine), draw: () => <InstructAllForm context={context} /> }, ...cards];
}
