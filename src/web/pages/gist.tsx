// What a move shows wherever it is listed: on a sheet, in a replay and in a piece's history.
import { Words } from '../../documents/prose.tsx';
import { directionOf } from '../../game/direction.ts';
import { type Detail, factsOf, numberOf } from '../../game/turn/facts.ts';
import { lineOf } from '../../game/turn/sheet.ts';
import { isDoubted } from '../../game/turn/summary.ts';
import type { Move } from '../../game/types.ts';
import { Lines } from '../components/prose.tsx';
import { memoize } from '../live/regions.ts';
import type { Html } from '../render.ts';

export const sharedLine = memoize(lineOf);

export function Speech({ move: { answer } }: { move: Move }): Html | null {
  return answer?.speech ? (
    <q class="speech" dir={directionOf(answer.speech)}>
      {answer.speech}
    </q>
  ) : null;
}

/** What the piece does, or why it does nothing, after any tags that qualify it. */
export function Deed({ move }: { move: Move }): Html {
  const stands = move.ruling ? !move.ruling.struck : move.answer?.state === 'moved';
  const line = sharedLine(move);
  return (
    <>
      {move.benched && (
        <>
          <b class="tag">Benched</b>{' '}
        </>
      )}
      {move.answer && isDoubted(move) && (
        <>
          <b class="tag">Second look: wait</b>{' '}
        </>
      )}
      <span
        class={!move.answer ? 'pending' : stands || move.answer.state === 'off' ? 'does' : 'none'}
        dir={directionOf(line)}
      >
        {line}
      </span>
    </>
  );
}

/** The piece's number, its name, its move and its speech. */
export function Gist({ move }: { move: Move }): Html {
  return (
    <>
      <span class="number">{numberOf(move)}</span>
      <span class="words">
        <span class="gist">
          <b>
            <bdi>{move.piece.name}</bdi>
          </b>{' '}
          <Deed move={move} />
        </span>
        <Speech move={move} />
      </span>
    </>
  );
}

export function DetailLine({ detail: { kind, text } }: { detail: Detail }): Html {
  return (
    <p class={`detail ${kind}`}>
      <Words text={text} />
    </p>
  );
}

/** The rest of an answered move, less what its gist has shown. */
export function Details({ move, retryAdvice }: { move: Move; retryAdvice: string }): Html {
  const { moved, text, details } = factsOf(move, retryAdvice);
  const { ruling } = move;
  // The gist shows a ruling that replaces the move. It does not show the reason for a strike.
  const shown = details.filter(
    ({ kind }) => kind !== 'speech' && (kind !== 'ruling' || (ruling?.struck && ruling.text)),
  );
  return (
    <>
      {!moved && (
        <p>
          <Words text={text} />
        </p>
      )}
      {moved && ruling && (
        <p class="hint">
          Its own move was{' '}
          <s>
            <Words text={text} />
          </s>
        </p>
      )}
      {shown.map((detail) => (
        <DetailLine detail={detail} />
      ))}
    </>
  );
}

export function Thinking({ move: { answer } }: { move: Move }): Html | null {
  return answer?.thinking ? (
    <p class="thinking" tabindex={0}>
      <span class="label">Thinking</span> <Lines text={answer.thinking} markdown />
    </p>
  ) : null;
}
