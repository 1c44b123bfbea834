// One piece's game: its trail, and then each of its turns, the latest first.

import { raw } from 'hono/html';
import { MapFigure } from '../../documents/map-figure.tsx';
import { drawMarks } from '../../game/map/svg.ts';
import type { Trail } from '../../game/map/trail.ts';
import { clip, oneLine } from '../../game/text.ts';
import { numberOf } from '../../game/turn/facts.ts';
import type { History, HistoryEntry } from '../../services/moves/histories.ts';
import { pieceClass } from '../assets.ts';
import { Fold } from '../components/fold.tsx';
import { LinkButton } from '../components/form.tsx';
import { BackLink, Layout, Title } from '../components/layout.tsx';
import { Lines } from '../components/prose.tsx';
import { closeUpPath, picturePath } from '../pictures.ts';
import type { Html } from '../render.ts';
import { Deed, Details, originNotes, Speech, Thinking } from './gist.tsx';
import type { Seated } from './play-context.ts';

/** An instruction shows whole in the turn that it was given, and is shortened to this while it holds. */
const REPEATED_LENGTH = 100;

const NO_TRAIL =
  'Its path cannot be drawn, because Piecemind could not match these photos to each other. It helps to show the whole board and some of the table in each.';

function TrailMap({ trail: { turn, since, map }, reader }: { trail: Trail; reader: Seated }): Html {
  const photo = picturePath('photos', reader.game, turn, reader.seat);
  return (
    <figure class="trail stack tight">
      <MapFigure map={map} photo={photo} label="Its path on the board. Each turn below gives a step in words.">
        {raw(drawMarks(map))}
      </MapFigure>
      <figcaption class="hint">
        Its path since turn {since}, on the photo of turn {turn.number}. The numbers are turns.
      </figcaption>
    </figure>
  );
}

function Told({ label, text }: { label: string; text: string }): Html | null {
  return text ? (
    <p class="told prose">
      <span class="label">{label}</span> <Lines text={text} />
    </p>
  ) : null;
}

function TurnCard({ entry, before, reader }: { entry: HistoryEntry; before?: HistoryEntry; reader: Seated }): Html {
  const { turn, move } = entry;
  const { game, base, seat } = reader;
  const { instruction } = move.piece;
  const isRepeated = instruction === before?.move.piece.instruction;
  return (
    <article class={`card piece-card stack tight ${pieceClass(move)}`}>
      <div class="step-head">
        <div class="stack tight">
          <h2>Turn {turn.number}</h2>
          <p class="deed">
            <Deed move={move} />
          </p>
          <Speech move={move} />
        </div>
        {move.answer?.at && (
          <img
            src={closeUpPath(game, move, seat)}
            alt={`Its move on the board at turn ${turn.number}`}
            loading="lazy"
          />
        )}
      </div>
      <Told label="Instruction" text={isRepeated ? clip(oneLine(instruction), REPEATED_LENGTH) : instruction} />
      <Told label="Note" text={turn.note} />
      {move.answer && <Details move={move} />}
      <div class="actions">
        {move.thinking && (
          <Fold id={`thinking-${move.id}-fold`} summary="Thinking">
            <Thinking move={move} />
          </Fold>
        )}
        <LinkButton href={`${base}?turn=${turn.number}#moves`} label={`All of turn ${turn.number}`} />
        {move.actions.includes('prompt') && <LinkButton href={`${base}/moves/${move.id}/prompt`} label="Prompt" />}
      </div>
      {originNotes(move)}
    </article>
  );
}

export function historyPage({ piece, entries, trail }: History, reader: Seated): Html {
  const last = entries.at(-1)?.move;
  const about = [
    last && `No. ${numberOf(last)}`,
    piece.typeName,
    piece.side,
    last?.ownerNow,
    piece.benched && 'benched',
  ];
  const nav = <BackLink href={`${reader.base}#moves`} to="the moves" />;
  return (
    <Layout title={`${piece.name} · history`} class="history" nav={nav}>
      <div class="stack tight">
        <Title text={piece.name} />
        <p class="hint">{about.filter(Boolean).map((fact, index) => [index > 0 && ' · ', <bdi>{fact}</bdi>])}</p>
      </div>
      {typeof trail === 'object' && <TrailMap trail={trail} reader={reader} />}
      {trail === 'unaligned' && <p class="hint">{NO_TRAIL}</p>}
      {entries.length === 0 && <p class="empty">It has not played yet. Its story begins with its first turn.</p>}
      {entries.map((entry, index) => <TurnCard entry={entry} before={entries[index - 1]} reader={reader} />).reverse()}
    </Layout>
  );
}
