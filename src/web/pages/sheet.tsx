// The sheet has a line for each piece. On a player's page, a line opens to show the rest of the move.

import { randomUUID } from 'node:crypto';
import { html, raw } from 'hono/html';
import type { PropsWithChildren } from 'hono/jsx';
import { colourOfPiece } from '../../game/colours.ts';
import { directionOf } from '../../game/direction.ts';
import { withoutEmphasis } from '../../game/emphasis.ts';
import { factsOf } from '../../game/turn/facts.ts';
import { type Decision, sheetOf } from '../../game/turn/sheet.ts';
import { describeOrigin, isDoubted, isThinking } from '../../game/turn/summary.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { Overview } from '../../services/games/games.ts';
import { type MovePermissions, movePermissions, retryWords } from '../../services/moves/move-permissions.ts';
import { mayHandle, owns } from '../../services/people/actor.ts';
import type { TurnView } from '../../services/turns/turns.ts';
import { colourClass } from '../assets.ts';
import { Chip } from '../components/chip.tsx';
import { memoize, type Part, part, shortHash } from '../live/regions.ts';
import { classes, type Html, render } from '../render.ts';
import { DetailLine, Details, Gist, sharedLine, Thinking } from './gist.tsx';
import { leftPart, plainLeftPart } from './left-board.tsx';
import { lineId } from './map.tsx';
import { MoveActions, type MoveProps, MoveShortcut } from './move-actions.tsx';
import type { PlayContext } from './play-context.ts';

interface Section {
  heading: Part;
  moves: Move[];
  /** What the table has to settle, or nothing for an owner's pieces. */
  kind?: Decision['kind'];
}

const sectionsOf = memoize(({ turn, moves }: TurnView, overview: Overview): Section[] => {
  const { decisions, owners } = sheetOf(turn, moves, retryWords(overview, turn));
  return [
    ...decisions.map(({ kind, heading, moves }) => ({
      heading: part(`decision-${moves[0].slot}`, <h3 class="decision">{heading}</h3>),
      moves,
      kind,
    })),
    ...owners.map((owner, index) => ({
      heading: {
        id: `owner-${index}`,
        key: shortHash([owner.name, owner.colour]),
        draw: () => (
          <h3 class="owner">
            <Chip player={owner} />
          </h3>
        ),
      },
      moves: owner.moves,
    })),
  ];
});

const sharedGist = memoize((move: Move) => render(<Gist move={move} />));

interface LineProps {
  turn: Turn;
  move: Move;
  needsDecision: boolean;
}

function Line({ turn, move, needsDecision, children }: PropsWithChildren<LineProps>): Html {
  return (
    <div
      class={classes(
        'line',
        colourClass(colourOfPiece(move.piece)),
        needsDecision && 'flagged',
        move.ticked && 'ticked',
      )}
      data-of-turn={turn.number}
      data-owner={move.ownerId ?? ''}
      data-announce={move.answer ? `${move.piece.name}: ${sharedLine(move)}` : ''}
    >
      {children}
    </div>
  );
}

/** What an open line shows above and below its buttons. It is the same for every player. */
const sharedDetails = memoize((move: Move, retryAdvice: string): { above: Html; below: Html } => ({
  above: render(<Details move={move} retryAdvice={retryAdvice} />),
  below: render(
    <>
      <Thinking move={move} />
      {describeOrigin(move).map((note) => (
        <p class="hint origin">{note}</p>
      ))}
    </>,
  ),
}));

function StillThinking({ move, soFar }: { move: Move; soFar: string }): Html {
  const asked = move.reasked && factsOf(move).details.find(({ kind }) => kind === 'rethink');
  return (
    <>
      {asked && <DetailLine detail={asked} />}
      <p class="thinking streaming" id={`thinking-${move.id}`} dir={directionOf(soFar)}>
        {withoutEmphasis(soFar)}
      </p>
    </>
  );
}

function Answered({ retryAdvice, ...props }: MoveProps & { retryAdvice: string }): Html {
  const { above, below } = sharedDetails(props.move, retryAdvice);
  return (
    <>
      {above}
      <MoveActions {...props} />
      {below}
    </>
  );
}

interface PlayerLineProps extends LineProps, MoveProps {
  soFar: string;
  retryAdvice: string;
}

function PlayerLine({ turn, needsDecision, soFar, retryAdvice, ...props }: PlayerLineProps): Html {
  const { move, context } = props;
  const id = lineId(move);
  return (
    <Line turn={turn} move={move} needsDecision={needsDecision}>
      <details id={`${id}-fold`} open={context.forms.concerns(`${context.base}/moves/${move.id}/`)}>
        <summary id={`${id}-summary`}>{sharedGist(move)}</summary>
        <div class="stack tight">
          {isThinking(move) ? (
            <StillThinking move={move} soFar={soFar} />
          ) : (
            <Answered {...props} retryAdvice={retryAdvice} />
          )}
        </div>
      </details>
      <MoveShortcut {...props} />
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
function drawPlayerLine(key: string, props: PlayerLineProps): Html {
  const { move, context } = props;
  // The key covers neither the thinking so far nor a form's feedback.
  if (isThinking(move) || context.forms.hasFeedback) return <PlayerLine {...props} />;
  const lines = renderedLines(move);
  const markup = lines.get(key) ?? String(<PlayerLine {...props} context={{ ...context, base: BASE_PLACEHOLDER }} />);
  lines.set(key, markup);
  const escapedBase = String(html`${context.base}`);
  return raw(markup.replaceAll(BASE_PLACEHOLDER, () => escapedBase));
}

/** A move's id and version do not identify it: a restored backup gives them out again, while a page may be open. */
export const moveKey = memoize(({ id, version, askedAt, ruling }: Move) => shortHash([id, version, askedAt, ruling]));

/** The move's key, and then the flags as the bits of one number: true, false, true gives "….5". */
function lineKey(move: Move, ...more: boolean[]): string {
  const flags = [move.ticked, move.benched, isDoubted(move), ...more].reduce(
    (bits, flag) => bits * 2 + Number(flag),
    0,
  );
  return `${moveKey(move)}.${flags}`;
}

/** What a line offers this player, and its key. */
function offerOf(
  move: Move,
  turn: Turn,
  needsDecision: boolean,
  { actor, overview }: PlayContext,
): { can: MovePermissions; key: string } {
  const can = movePermissions(actor, overview, turn, move);
  return { can, key: lineKey(move, needsDecision, retryWords(overview, turn) !== '', ...Object.values(can)) };
}

/** It is the same for everyone who may not handle the piece. */
const onlookersOffer = memoize(offerOf);

/** Adds the button that leads through all the lost pieces that this player may point out. */
function lostHeading({ heading, moves }: Section, turn: Turn, { actor, overview, base }: PlayContext): Part {
  const count = moves.filter((move) => movePermissions(actor, overview, turn, move).pointOut).length;
  // A lone piece's own button is right under the heading.
  if (count === 0 || moves.length === 1) return heading;
  const label =
    count === moves.length ? `Point out all ${count}` : count > 1 ? `Point out my ${count}` : 'Point out mine';
  const draw = (): Html => (
    <div class="lost-head">
      {heading.draw()}
      <a class="button" href={`${base}/turns/${turn.id}/point`}>
        {label}
      </a>
    </div>
  );
  return { id: heading.id, key: shortHash([heading.key, turn.id, label]), draw };
}

/** The sheet on a player's page. Their own pieces come straight after the decisions. */
export function sheetParts(view: TurnView, soFar: (move: Move) => string, context: PlayContext): Part[] {
  const { actor, overview } = context;
  const { turn } = view;
  const retryAdvice = retryWords(overview, turn);
  const mine = new Set<number | null>(overview.pieces.filter((piece) => mayHandle(actor, piece)).map(({ id }) => id));
  const line = (move: Move, needsDecision: boolean): Part => {
    const isOnlooker = !mayHandle(actor, move) && !mine.has(move.pieceId);
    const { can, key } = (isOnlooker ? onlookersOffer : offerOf)(move, turn, needsDecision, context);
    const draw = (): Html =>
      drawPlayerLine(key, { turn, move, needsDecision, can, context, soFar: soFar(move), retryAdvice });
    return { id: lineId(move), key, draw };
  };
  const [decisions, own, others]: [Part[], Part[], Part[]] = [[], [], []];
  for (const section of sectionsOf(view, overview)) {
    const { heading, moves, kind } = section;
    const parts = kind ? decisions : moves.some((move) => owns(actor, move)) ? own : others;
    const lines = moves.map((move) => line(move, kind !== undefined && kind !== 'off'));
    if (kind === 'off') parts.push(leftPart(turn, moves, lines, context));
    else parts.push(kind === 'lost' ? lostHeading(section, turn, context) : heading, ...lines);
  }
  return decisions.concat(own, others);
}

/** The sheet on the shared screen, where no line opens. */
export function plainSheetParts(view: TurnView, overview: Overview): Part[] {
  return sectionsOf(view, overview).flatMap(({ heading, moves, kind }) => {
    if (kind === 'off') return plainLeftPart(view.turn, moves, overview);
    const needsDecision = kind !== undefined;
    const lines = moves.map((move) => ({
      id: lineId(move),
      key: lineKey(move, needsDecision),
      draw: () => (
        <Line turn={view.turn} move={move} needsDecision={needsDecision}>
          {sharedGist(move)}
        </Line>
      ),
    }));
    return [heading, ...lines];
  });
}
