// The report's opening: what the designer can act on.
import type { JSX } from 'hono/jsx/jsx-runtime';
import { groupBy } from '../../game/lists.ts';
import { plural } from '../../game/text.ts';
import { mostlyStayed, type Objection, type PieceFigures } from '../../game/turn/findings.ts';
import type { ReportSummary } from '../../game/turn/report.ts';
import { describeCost, describeSpending } from '../../game/turn/summary.ts';
import { Paragraph, Words } from '../prose.tsx';

const MOST_TURNS = 5;
const VERBS = { rethink: 'asked for a rethink', ruling: 'ruled', strike: 'struck it' };

/** The largest group comes first. */
function grouped<Thing, Key>(things: Thing[], keyOf: (thing: Thing) => Key): [Key, Thing[]][] {
  return [...groupBy(things, keyOf)].sort(([, a], [, b]) => b.length - a.length);
}

function countKinds(objections: Objection[]): string {
  const rethinks = objections.filter(({ kind }) => kind === 'rethink').length;
  const rulings = objections.length - rethinks;
  return [rethinks && plural(rethinks, 'rethink'), rulings && plural(rulings, 'ruling')].filter(Boolean).join(' and ');
}

function TurnLink({ turn }: { turn: number }): JSX.Element {
  return <a href={`#turn-${turn}`}>turn {turn}</a>;
}

function ObjectionItem({ objection: { turn, piece, kind, move, by, reason } }: { objection: Objection }): JSX.Element {
  return (
    <li>
      {reason && <Paragraph class="text reason" text={reason} />}
      <p class="small">
        In <TurnLink turn={turn} />, <bdi>{piece}</bdi>{' '}
        {move ? (
          <>
            chose “<Words text={move} />”
          </>
        ) : (
          'had no move'
        )}
        , and <bdi>{by}</bdi> {VERBS[kind]}.
      </p>
    </li>
  );
}

function Objections({ summary: { objections, types } }: { summary: ReportSummary }): JSX.Element {
  if (objections.length === 0) return <p>Nobody asked for a rethink or made a ruling.</p>;
  const turns = grouped(objections, ({ turn }) => turn).slice(0, MOST_TURNS);
  return (
    <>
      <p>
        There {objections.length === 1 ? 'was' : 'were'} {countKinds(objections)}, most of all in{' '}
        {turns.map(([turn, { length }], index) => (
          <>
            {index > 0 && ', '}
            <TurnLink turn={turn} /> ({length})
          </>
        ))}
        . A reason that comes up twice often points at a rule to reword.
      </p>
      {grouped(objections, ({ type }) => type).map(([type, own]) => (
        <>
          <h3>
            <bdi>{type}</bdi>: {countKinds(own)} in{' '}
            {plural(types.find(({ name }) => name === type)?.answers ?? 0, 'answer')}
          </h3>
          <ul>
            {own.map((objection) => (
              <ObjectionItem objection={objection} />
            ))}
          </ul>
        </>
      ))}
    </>
  );
}

function Outcomes({ summary: { outcomes } }: { summary: ReportSummary }): JSX.Element {
  const { chosen, made, notMade, otherwise, unknown } = outcomes;
  if (chosen === 0) return <p>No piece pointed to a place to go to.</p>;
  const lead = `The pieces chose ${plural(chosen, 'move')} to another place.`;
  if (unknown === chosen)
    return <p>{lead} No later photo could be matched to theirs, so it is not known which were made.</p>;
  return (
    <>
      <p>{lead} The later photos show this:</p>
      <ul>
        <li>Made as chosen: {made}</li>
        <li>Not made: {notMade}</li>
        <li>The piece ended up somewhere else: {otherwise}</li>
        {unknown > 0 && <li>No photo tells, as for each piece's last move: {unknown}</li>}
      </ul>
    </>
  );
}

function Stayers({ pieces }: { pieces: PieceFigures[] }): JSX.Element {
  const idle = pieces.filter(mostlyStayed).sort((a, b) => b.stayed / b.moves - a.stayed / a.moves);
  if (idle.length === 0) return <p>No piece stood idle in most of its turns.</p>;
  return (
    <>
      <p>In most of their turns, these went nowhere and aimed at nothing. The rules may give them too little to do.</p>
      <ul>
        {grouped(idle, ({ type }) => type).map(([type, own]) => (
          <li>
            <b>
              <bdi>{type}</bdi>, {own.length} of {pieces.filter((piece) => piece.type === type).length}:
            </b>{' '}
            {own.map(({ name, stayed, moves }) => `${name} (${stayed} of ${moves} turns)`).join(', ')}
          </li>
        ))}
      </ul>
    </>
  );
}

function SideLosses({ side, pieces }: { side: string; pieces: PieceFigures[] }): JSX.Element {
  const gone = pieces
    .flatMap(({ name, capturedIn }) => (capturedIn === null ? [] : { name, capturedIn }))
    .sort((a, b) => a.capturedIn - b.capturedIn);
  return (
    <li>
      <b>
        <bdi>{side}</bdi> lost {gone.length || 'none'} of {pieces.length}
      </b>
      {gone.map(({ name, capturedIn }, index) => (
        <>
          {index > 0 ? ', ' : ': '}
          <bdi>{name}</bdi> (<TurnLink turn={capturedIn} />)
        </>
      ))}
    </li>
  );
}

function Captures({ pieces }: { pieces: PieceFigures[] }): JSX.Element {
  if (pieces.every(({ capturedIn }) => capturedIn === null)) return <p>No piece left the board.</p>;
  return (
    <ul>
      {grouped(pieces, ({ side, owner }) => side || owner).map(([side, own]) => (
        <SideLosses side={side} pieces={own} />
      ))}
    </ul>
  );
}

function Cost({ summary: { spending, turnCount } }: { summary: ReportSummary }): JSX.Element {
  const isPriced = turnCount > 1 && spending.usd > 0 && spending.unpricedCalls === 0;
  return (
    <p>
      {plural(spending.calls, 'call')}: {describeSpending(spending)}.
      {isPriced && ` That is ${describeCost({ ...spending, usd: spending.usd / turnCount })} a turn.`}
    </p>
  );
}

export function Findings({ summary }: { summary: ReportSummary }): JSX.Element {
  return (
    <>
      <h2>Rethinks and rulings</h2>
      <Objections summary={summary} />
      <h2>Moves that were made</h2>
      <Outcomes summary={summary} />
      <h2>Pieces that mostly stayed</h2>
      <Stayers pieces={summary.pieces} />
      <h2>Captures</h2>
      <Captures pieces={summary.pieces} />
      <p class="small">A piece that is missing in its last photo counts as captured.</p>
      <h2>Cost</h2>
      <Cost summary={summary} />
    </>
  );
}
