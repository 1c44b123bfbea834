// The sheet has a line for each piece. On a player's page, a line opens to show the rest of the move.

import { randomUUID } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { Child, PropsWithChildren } from 'hono/jsx';
import { Paragraph } from '../../documents/prose.tsx';
import { directionOf } from '../../game/direction.ts';
import { withoutEmphasis } from '../../game/emphasis.ts';
import { describeAskedAgain } from '../../game/turn/facts.ts';
import { type Decision, sheetOf } from '../../game/turn/sheet.ts';
import { isThinking } from '../../game/turn/status.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { owns } from '../../game/view/viewer.ts';
import type { Overview } from '../../services/games/games.ts';
import type { TurnView } from '../../services/moves/views.ts';
import { pieceClass } from '../assets.ts';
import { Chip } from '../components/chip.tsx';
import { useFeedback } from '../components/feedback.tsx';
import { Fold } from '../components/fold.tsx';
import { LinkButton } from '../components/form.tsx';
import { thinkingTail } from '../live/live.ts';
import { memoize, type Part, part, shortHash } from '../live/regions.ts';
import { classes, type Html, render } from '../render.ts';
import type { WebTable } from '../table.ts';
import { Details, Gist, originNotes, Thinking } from './gist.tsx';
import { leftPart, plainLeftPart } from './left-board.tsx';
import { lineId } from './map.tsx';
import { MoveActions, MoveShortcut } from './move-actions.tsx';
import type { PlayContext } from './play-context.ts';

interface Section {
  heading: Part;
  moves: MoveView[];
  /** What the table has to settle, or nothing for an owner's pieces. */
  kind?: Decision['kind'];
}

const sectionsOf = memoize((view: TurnView): Section[] => {
  const { decisions, owners } = sheetOf(view);
  return [
    ...decisions.map(({ kind, heading, moves }) => ({
      heading: part(`decision-${moves[0].slot}`, <h3 class="decision">{heading}</h3>),
      moves,
      kind,
    })),
    ...owners.map((owner, index) => ({
      heading: part(
        `owner-${index}`,
        <h3>
          <Chip player={owner} />
        </h3>,
      ),
      moves: owner.moves,
    })),
  ];
});

/** These need no answer, so their pieces share one line. */
function isFolded(kind: Section['kind']): boolean {
  return kind === 'off' || kind === 'stray';
}

const sharedGist = memoize((move: MoveView) => render(<Gist move={move} />));

interface LineProps {
  turn: Turn;
  move: MoveView;
  needsDecision: boolean;
}

function Line({ turn, move, needsDecision, children }: PropsWithChildren<LineProps>): Html {
  const { ticked, ownerId, answer, piece, line } = move;
  const isAmended = Boolean(move.overturned ?? move.broughtBackBy);
  return (
    <div
      class={classes('line', pieceClass(move), needsDecision && 'flagged', ticked && 'ticked', isAmended && 'amended')}
      data-of-turn={turn.number}
      data-owner={ownerId ?? ''}
      data-announce={answer ? `${piece.name}: ${line}` : ''}
    >
      {children}
    </div>
  );
}

/** What an open line shows above and below its buttons. Players who share a view share this. */
const sharedDetails = memoize((move: MoveView) => render(<Details move={move} />));
const sharedNotes = memoize((move: MoveView) => [render(<Thinking move={move} />), ...originNotes(move)]);

function StillThinking({ move, soFar }: { move: MoveView; soFar: string }): Html {
  return (
    <>
      {move.reasked && <Paragraph class="detail rethink" text={describeAskedAgain(move, '')} />}
      <p class="thinking streaming" id={`thinking-${move.id}`} dir={directionOf(soFar)}>
        {withoutEmphasis(soFar)}
      </p>
    </>
  );
}

/** Draws a line whose forms post under `base`. */
function playerLine(props: LineProps, base: string, { services }: WebTable): Html {
  const { move } = props;
  const answered = (): Child => [sharedDetails(move), <MoveActions move={move} base={base} />, sharedNotes(move)];
  return (
    <Line {...props}>
      <Fold id={`${lineId(move)}-fold`} class="" summary={sharedGist(move)}>
        {isThinking(move) ? <StillThinking move={move} soFar={thinkingTail(services, move)} /> : answered()}
      </Fold>
      <MoveShortcut move={move} base={base} />
    </Line>
  );
}

/** Stands for a page's path in markup that pages share. It is random, so that nobody's text contains it. */
const BASE_PLACEHOLDER = randomUUID();

/** A move's rendered lines, by their keys. */
const renderedLines = memoize((_: Move) => new Map<string, string>());

/**
 * Every answer sends a line to every open page. Lines with the same key differ only in the path that their forms post
 * under, so the line is rendered once, and each page's path is filled in.
 */
function drawPlayerLine(key: string, props: LineProps, { base, table }: PlayContext): Html {
  const { move } = props;
  // The key covers neither the thinking so far nor a form's feedback.
  if (isThinking(move) || useFeedback()) return playerLine(props, base, table);
  const lines = renderedLines(move);
  const markup = lines.get(key) ?? String(playerLine(props, BASE_PLACEHOLDER, table));
  lines.set(key, markup);
  const escapedBase = String(html`${base}`);
  return raw(markup.replaceAll(BASE_PLACEHOLDER, () => escapedBase));
}

/** A move's id and version do not identify it: a restored backup gives them out again, while a page may be open. */
export const moveKey = memoize(({ id, version, askedAt, ruling, benched }: Move) =>
  shortHash([id, version, askedAt, ruling, benched]),
);

/** A line's key. Most pages share a view of a move, so it is worked out once for them all. */
const lineKey = memoize((move: MoveView, needsDecision: boolean, retryWords: string): string =>
  shortHash([moveKey(move), move.ticked, needsDecision, retryWords, move.actions]),
);

/** Adds the button that leads through all the lost pieces that this player may point out. */
function lostHeading(heading: Part, moves: MoveView[], turn: Turn, base: string): Part {
  const count = moves.filter(({ actions }) => actions.includes('point')).length;
  // A lone piece's own button is right under the heading.
  if (count === 0 || moves.length === 1) return heading;
  const label =
    count === moves.length ? `Point out all ${count}` : count > 1 ? `Point out my ${count}` : 'Point out mine';
  const draw = (): Html => (
    <div class="lost-head spread">
      {heading.draw()}
      <LinkButton href={`${base}/turns/${turn.id}/point`} label={label} variant="primary" />
    </div>
  );
  return { id: heading.id, key: shortHash([heading.key, turn.id, label]), draw };
}

/** The sheet on a player's page. Their own pieces come straight after the decisions. */
export function sheetParts(view: TurnView, context: PlayContext): Part[] {
  const { turn, retryWords, moves: seen } = view.seenBy(context);
  const line = (move: MoveView, needsDecision: boolean): Part => {
    const key = lineKey(move, needsDecision, retryWords);
    return { id: lineId(move), key, draw: () => drawPlayerLine(key, { turn, move, needsDecision }, context) };
  };
  const [decisions, own, others]: [Part[], Part[], Part[]] = [[], [], []];
  for (const { heading, moves: shared, kind } of sectionsOf(view)) {
    const moves = shared.map((move) => seen[move.slot] ?? move);
    const parts = kind ? decisions : moves.some((move) => owns(context, move)) ? own : others;
    const lines = moves.map((move) => line(move, kind !== undefined && !isFolded(kind)));
    if (isFolded(kind)) parts.push(leftPart(turn, moves, lines, context));
    else parts.push(kind === 'lost' ? lostHeading(heading, moves, turn, context.base) : heading, ...lines);
  }
  return decisions.concat(own, others);
}

/** The sheet on the shared screen, where no line opens. */
export function plainSheetParts(view: TurnView, overview: Overview): Part[] {
  return sectionsOf(view).flatMap(({ heading, moves, kind }) => {
    if (isFolded(kind)) return plainLeftPart(view.turn, moves, overview);
    const needsDecision = kind !== undefined;
    const lines = moves.map((move) => ({
      id: lineId(move),
      key: lineKey(move, needsDecision, view.retryWords),
      draw: () => (
        <Line turn={view.turn} move={move} needsDecision={needsDecision}>
          {sharedGist(move)}
        </Line>
      ),
    }));
    return [heading, ...lines];
  });
}
