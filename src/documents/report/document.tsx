// The report's page around its turns: the head, the summary and the figures for each piece type.

import { raw } from 'hono/html';
import type { PropsWithChildren } from 'hono/jsx';
import type { JSX } from 'hono/jsx/jsx-runtime';
import { plural } from '../../game/text.ts';
import type { TypeFigures } from '../../game/turn/findings.ts';
import type { ReportSummary } from '../../game/turn/report.ts';
import { describeCost } from '../../game/turn/summary.ts';
import { Findings } from './findings.tsx';
import { FoldedText, formatSeconds } from './parts.tsx';
import { STYLE } from './style.ts';

const COLUMNS = ['Answers', 'Rethought', 'Overruled', 'Failed', 'Lost', 'Median time', 'Cost'];

function TypeRow({ type }: { type: TypeFigures }): JSX.Element {
  const share = (count: number): string =>
    count > 0 ? `${count} (${Math.round((100 * count) / type.answers)}%)` : '0';
  const cells = [
    type.answers,
    ...[type.rethought, type.overruled, type.failed, type.lost].map(share),
    type.medianMs === null ? 'none' : formatSeconds(type.medianMs),
    describeCost(type.spending),
  ];
  return (
    <tr>
      <th scope="row">{type.name}</th>
      {cells.map((cell, index) => (
        <td data-label={COLUMNS[index]}>{cell}</td>
      ))}
    </tr>
  );
}

function TypeTable({ types }: { types: TypeFigures[] }): JSX.Element {
  return (
    <>
      <h2>By piece type</h2>
      <div class="scroll">
        <table>
          <tr>
            {['Type', ...COLUMNS].map((name) => (
              <th scope="col">{name}</th>
            ))}
          </tr>
          {types.map((type) => (
            <TypeRow type={type} />
          ))}
        </table>
      </div>
      <p class="small">
        A type that is often lost cannot find itself in the photo: say more of its looks. Undone turns count only
        towards cost. Roll calls, cache warm-ups, page readings and drafts are in the game's cost and in no type's.
      </p>
    </>
  );
}

export function Document({ summary, children }: PropsWithChildren<{ summary: ReportSummary }>): JSX.Element {
  const { game, players, photos, turnCount } = summary;
  const title = `${game.name}: playtest report`;
  const turnNumbers = Array.from({ length: turnCount }, (_, index) => index + 1);
  return (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta
          http-equiv="content-security-policy"
          content={raw("default-src 'none'; img-src data:; style-src 'unsafe-inline'")}
        />
        <title>{title}</title>
        <style>{raw(STYLE)}</style>
      </head>
      <body>
        <main>
          <h1 id="top">{title}</h1>
          <p>
            {plural(turnCount, 'turn')} · {players.join(', ') || 'no players'}
          </p>
          {game.scripted && <p class="mark">This is the scripted demo. No model was called.</p>}
          <p class="small">
            It holds every player's instructions.
            {photos !== 'full' && ` Photos are ${photos} here, to keep the file small enough to send.`}
          </p>
          <Findings summary={summary} />
          <TypeTable types={summary.types} />
          <h2 class="contents">The turns</h2>
          <nav aria-label="Turns">
            {turnNumbers.map((number) => (
              <a href={`#turn-${number}`}>Turn {number}</a>
            ))}
          </nav>
          <FoldedText summary="The rules at the first turn" text={summary.firstRules} />
          {children}
        </main>
      </body>
    </html>
  );
}
