import { Paragraph, Words } from '../../documents/prose.tsx';
import { directionOf } from '../../game/direction.ts';
import { numberOf } from '../../game/turn/facts.ts';
import { isDoubted, stands } from '../../game/turn/status.ts';
import type { Move } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { Lines } from '../components/prose.tsx';
import type { Html } from '../render.ts';

type Listed = Move & Pick<MoveView, 'line' | 'status'>;

export function Speech({ move: { answer } }: { move: Move }): Html | null {
  return answer?.speech ? (
    <q class="speech" dir={directionOf(answer.speech)}>
      {answer.speech}
    </q>
  ) : null;
}

/** A word that qualifies what follows it. */
export function Tag({ text }: { text: string }): Html {
  return (
    <>
      <b class="tag">{text}</b>{' '}
    </>
  );
}

/** What the piece does, or why it does nothing, after any tags that qualify it. */
export function Deed({ move }: { move: Listed }): Html {
  const { line, status } = move;
  return (
    <>
      {move.benched && <Tag text="Benched" />}
      {move.answer && isDoubted(move) && <Tag text="Second look: wait" />}
      <span
        class={status === 'thinking' ? 'pending' : stands(move) || status === 'off' ? 'does' : 'none'}
        dir={directionOf(line)}
      >
        {line}
      </span>
    </>
  );
}

/** The piece's number, its name, its move and its speech. */
export function Gist({ move }: { move: Listed }): Html {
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

/** The rest of an answered move, less what its gist has shown. */
export function Details({ move: { moved, text, details, ruling, line } }: { move: MoveView }): Html {
  // The gist shows a ruling that replaces the move, and who took one back. It does not show the reason for a strike.
  const shown = details.filter(
    ({ kind, text }) =>
      kind !== 'speech' && !line.includes(`(${text})`) && (kind !== 'ruling' || (ruling?.struck && ruling.text)),
  );
  return (
    <>
      {!moved && <Paragraph text={text} />}
      {moved && ruling && (
        <p class="hint">
          Its own move was{' '}
          <s>
            <Words text={text} />
          </s>
        </p>
      )}
      {shown.map((detail) => (
        <Paragraph class={`detail ${detail.kind}`} text={detail.text} />
      ))}
    </>
  );
}

export function Thinking({ move: { thinking } }: { move: MoveView }): Html | null {
  return thinking ? (
    <p class="thinking" tabindex={0}>
      <span class="label">Thinking</span> <Lines text={thinking} markdown />
    </p>
  ) : null;
}

/** Small print on how the answer came about. */
export function originNotes({ origin }: MoveView): Html[] {
  return origin.map((note) => <i class="hint">{note}</i>);
}
