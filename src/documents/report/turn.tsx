// One turn of the report: what changed before it, its map and its moves.

import { raw } from 'hono/html';
import type { JSX } from 'hono/jsx/jsx-runtime';
import { colourOfPiece, cssColour } from '../../game/colours.ts';
import { directionOf } from '../../game/direction.ts';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks } from '../../game/map/svg.ts';
import { wasNotAsked } from '../../game/roster/whereabouts.ts';
import type { Detail } from '../../game/turn/facts.ts';
import { isCorrection } from '../../game/turn/findings.ts';
import type { ReportMove, ReportTurn, TextChange } from '../../game/turn/report.ts';
import { sheetOf } from '../../game/turn/sheet.ts';
import { isCurrent } from '../../game/turn/status.ts';
import { describeCost, describeReplaced, describeSpending, describeUnplaced } from '../../game/turn/summary.ts';
import type { Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { MapFigure } from '../map-figure.tsx';
import { Emphasised, Paragraph, Words } from '../prose.tsx';
import { FoldedText, formatSeconds } from './parts.tsx';

const OUTCOMES = {
  made: 'A later photo shows that this move was made.',
  'not-made': 'A later photo shows that this move was not made.',
  otherwise: 'A later photo shows the piece somewhere else.',
};

interface TurnProps {
  entry: ReportTurn;
  turn: Turn;
  moves: MoveView[];
}

function LabelledText({ label, text }: { label: string; text: string }): JSX.Element | null {
  return text ? (
    <p class="text">
      <b>{label}:</b> <Words text={text} />
    </p>
  ) : null;
}

function TextDiff({ change: { of, removed, added, text } }: { change: TextChange }): JSX.Element {
  return (
    <div class="mark">
      <p>
        <b>{of === null ? 'The rules' : `The description of ${of}`} changed before this turn.</b>
      </p>
      {removed.map((line) => (
        <del>{line}</del>
      ))}
      {added.map((line) => (
        <ins>{line}</ins>
      ))}
      <FoldedText summary="The whole new text" text={text} />
    </div>
  );
}

/** What a designer seldom needs, and what is not printed. */
function MoveOrigin({ entry, thinking }: { entry: ReportMove; thinking: string }): JSX.Element {
  return (
    <details>
      <summary>Thinking</summary>
      <p class="text" dir={directionOf(thinking)}>
        <Emphasised text={thinking} />
      </p>
      <LabelledText label="Position" text={entry.position} />
      <LabelledText label="Marker" text={entry.marker} />
      <p class="small">
        {entry.model} · {formatSeconds(entry.tookMs)} · {describeCost(entry.spending)}
      </p>
    </details>
  );
}

function MoveCard({ move, entry }: { move: MoveView; entry: ReportMove }): JSX.Element {
  const { moved, label, text, details, thinking } = move;
  const isObjected = isCorrection(move.ruling, entry.state);
  const words = <Words text={text} />;
  const classOf = (kind: Detail['kind']): string =>
    kind === 'speech' ? 'text speech' : kind === 'rethink' || (kind === 'ruling' && isObjected) ? 'text mark' : 'text';
  return (
    <article style={`border-color: ${cssColour(colourOfPiece(move.piece))}`}>
      <h3>
        {entry.number}. <bdi>{entry.piece}</bdi>{' '}
        <span class="small">{[entry.type, entry.side, entry.owner].filter(Boolean).join(' · ')}</span>
      </h3>
      {moved ? (
        <p class="move">MOVE: {move.replaced || isObjected ? <s>{words}</s> : words}</p>
      ) : (
        <p class={entry.state === 'off' ? undefined : 'mark'}>
          {label}. {text}
        </p>
      )}
      {details.map(({ kind, text }) => kind !== 'position' && <Paragraph class={classOf(kind)} text={text} />)}
      {entry.outcome && <p class="small">{OUTCOMES[entry.outcome]}</p>}
      {move.replaced && (
        <p class="small">
          {describeReplaced(move)}
          {move.replaced.how === 'second-look' ? '. The one that does is below.' : ', below.'}
        </p>
      )}
      <LabelledText label="Instruction" text={entry.instruction} />
      {!wasNotAsked(move) && <MoveOrigin entry={entry} thinking={thinking} />}
    </article>
  );
}

function TurnMap({ entry: { photo }, turn, moves }: TurnProps): JSX.Element | null {
  const map = mapOf(turn, moves);
  if (photo === null && map.marks.length === 0) return null;
  const conflicts = sheetOf({ turn, moves, retryWords: '' }).decisions.filter(({ kind }) => kind === 'conflict');
  return (
    <>
      <MapFigure map={map} photo={photo} label={`The map of turn ${turn.number}`}>
        {raw(drawMarks(map))}
      </MapFigure>
      {conflicts.map(({ heading }) => (
        <p class="mark">{heading}.</p>
      ))}
    </>
  );
}

export function TurnSection({ entry, turn, moves }: TurnProps): JSX.Element {
  const { number, status } = entry;
  const started = new Date(entry.startedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'long' });
  // An undone turn's number is used again, so only the turn that counts gets the anchor.
  return (
    <section id={status === 'undone' ? undefined : `turn-${number}`}>
      <h2>
        Turn {number}
        {entry.side && ` · ${entry.side}`}
        {status !== 'done' && ` (${status})`} <a href="#top">Top</a>
      </h2>
      <p class="small">
        {started} · photo by {entry.playedBy} · {describeSpending(entry.spending)}
      </p>
      {entry.changes.map((change) => (
        <TextDiff change={change} />
      ))}
      <TurnMap entry={entry} turn={turn} moves={moves.filter(isCurrent)} />
      <LabelledText label="Roll call" text={describeUnplaced(moves.filter(isCurrent))} />
      <LabelledText label="Note" text={entry.note} />
      <div class="moves">
        {moves.map((move, index) => (
          <MoveCard move={move} entry={entry.moves[index] as ReportMove} />
        ))}
      </div>
    </section>
  );
}
