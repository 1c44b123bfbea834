// The sheet: one line a piece, which on a player's page opens to the rest of the move.

import { html } from 'hono/html';
import { factsOf, numberOf } from '../../game/turn/facts.ts';
import { lineOf, sheetOf } from '../../game/turn/sheet.ts';
import { hasFailedRethink, isThinking, isUnsettled } from '../../game/turn/summary.ts';
import type { Move } from '../../game/types.ts';
import { owns } from '../../services/actor.ts';
import type { Overview } from '../../services/games.ts';
import { type MovePermissions, movePermissions, retryWords } from '../../services/move-permissions.ts';
import type { TurnView } from '../../services/turns.ts';
import { colourClass } from '../assets.ts';
import { type Html, keyOf, oncePer, type Part, part } from '../live/regions.ts';
import { fold } from './forms.ts';
import { chip } from './layout.ts';
import { lineId } from './map.ts';
import type { PlayContext } from './play-context.ts';

interface Section {
  heading: Part;
  moves: Move[];
  needsDecision: boolean;
}

export const sharedLine = oncePer(lineOf);

const sectionsOf = oncePer(({ turn, moves }: TurnView, overview: Overview): Section[] => {
  const { decisions, owners } = sheetOf(turn, moves, retryWords(overview, turn));
  return [
    ...decisions.map(({ heading, moves }) => ({
      heading: part(`decision-${moves[0].slot}`, html`<h3 class="decision">${heading}</h3>`),
      moves,
      needsDecision: true,
    })),
    ...owners.map((owner, index) => ({
      heading: part(`owner-${index}`, html`<h3 class="owner">${chip(owner)}</h3>`),
      moves: owner.moves,
      needsDecision: false,
    })),
  ];
});

const gist = oncePer((move: Move): Html => {
  const isPlain = move.ruling ? !move.ruling.struck : move.answer?.state === 'moved';
  return html`<span class="number">${numberOf(move)}</span><span class="gist"><b><bdi>${move.piece.name}</bdi></b>${move.benched && html` <b class="tag">Benched</b>`} <span class="${!move.answer ? 'pending' : isPlain ? 'does' : 'none'}">${sharedLine(move)}</span></span>`;
});

function frame({ turn }: TurnView, move: Move, needsDecision: boolean, content: Html): Html {
  const said = move.answer ? `${move.piece.name}: ${sharedLine(move)}` : '';
  return html`<div class="line ${colourClass(move.piece.colour)}${needsDecision && ' flagged'}${move.ticked && ' ticked'}" data-of-turn="${turn.number}" data-announce="${said}">${content}</div>`;
}

function pointLink(path: string): Html {
  return html`<a class="button quiet" href="${path}/point">Point it out</a>`;
}

function actions(move: Move, can: MovePermissions, { forms, base }: PlayContext): Html {
  const path = `${base}/moves/${move.id}`;
  const rethink = (): Html =>
    forms.form(
      { id: `rethink-${move.id}`, action: `${path}/rethink`, mode: 'reset' },
      (fields) =>
        html`${fields.line({ name: 'reason', label: 'Why should it choose again?', placeholder: 'That square is taken.', required: true })}<button>Ask it again</button>`,
    );
  const ruling = (): Html =>
    forms.form(
      { id: `ruling-${move.id}`, action: `${path}/ruling`, mode: 'reset' },
      (fields) => html`${fields.text({ name: 'text', label: 'What really happened?', value: move.ruling?.text }, 2)}
        <div class="row"><button name="kind" value="record">Record ruling</button><button class="quiet" name="kind" value="strike">Strike the move</button>
        ${move.ruling && html`<button class="quiet" name="kind" value="withdraw">Take it back</button>`}</div>`,
    );
  return html`<div class="actions">
    ${can.rethink && hasFailedRethink(move) && forms.button(`retry-${move.id}`, `${base}/turns/${move.turnId}/retry`, 'Retry', '')}
    ${can.rethink && fold(`rethink-${move.id}-fold`, 'Rethink', forms.concerns(`${path}/rethink`), rethink())}
    ${can.rethink && move.answer?.state !== 'lost' && pointLink(path)}
    ${can.rule && fold(`ruling-${move.id}-fold`, 'Ruling', forms.concerns(`${path}/ruling`), ruling())}
    ${can.bench && !isOffBoard(move) && forms.button(`bench-${move.id}`, `${path}/bench`, 'Bench')}
    ${can.unbench && forms.button(`unbench-${move.id}`, `${path}/unbench`, 'Unbench')}
    ${can.prompt && html`<a class="button quiet" href="${path}/prompt">Prompt</a>`}
  </div>`;
}

function isOffBoard(move: Move): boolean {
  return move.answer?.state === 'off' && isUnsettled(move);
}

/** The one thing that can be done without opening the line. */
function shortcut(move: Move, can: MovePermissions, { forms, base }: PlayContext): Html | false {
  const path = `${base}/moves/${move.id}`;
  if (can.rethink && isUnsettled(move) && move.answer?.state === 'lost')
    return html`<div class="lone">${pointLink(path)}</div>`;
  if (isUnsettled(move))
    return can.bench && isOffBoard(move) && forms.button(`bench-${move.id}`, `${path}/bench`, 'Bench');
  return (
    can.rule &&
    forms.form(
      { id: `tick-${move.id}`, action: `${path}/${move.ticked ? 'untick' : 'tick'}`, className: 'lone' },
      () =>
        html`<button id="tick-${move.id}-go" class="check" aria-pressed="${String(move.ticked)}" aria-label="${move.piece.name} is carried out"></button>`,
    )
  );
}

/** What an open line shows above its buttons, and below them. */
const told = oncePer((move: Move, again: string): [Html, Html] => {
  const { moved, text, details, origin, thinking } = factsOf(move, again);
  const { ruling } = move;
  // The line itself has the move, or the ruling that has taken its place, but not the reason for a strike.
  const more = details.filter(({ kind }) => kind !== 'ruling' || (ruling?.struck && ruling.text));
  return [
    html`${!moved ? html`<p>${text}</p>` : ruling && html`<p class="hint">Its own move was <s>${text}</s></p>`}
      ${more.map(({ kind, text }) => html`<p class="detail ${kind}">${text}</p>`)}`,
    html`${thinking && html`<p class="thinking" tabindex="0"><span class="label">Thinking</span> ${thinking}</p>`}
      ${origin.map((note) => html`<p class="hint origin">${note}</p>`)}`,
  ];
});

function opened(move: Move, soFar: string, again: string, can: MovePermissions, context: PlayContext): Html {
  if (isThinking(move)) {
    const asked = move.reasked && factsOf(move).details.find(({ kind }) => kind === 'rethink');
    return html`${asked && html`<p class="detail rethink">${asked.text}</p>`}<p class="thinking streaming" id="thinking-${move.id}">${soFar}</p>`;
  }
  const [above, below] = told(move, again);
  return html`${above}${actions(move, can, context)}${below}`;
}

/** An id and a version are given out again once a backup is restored, while a page may still be open. */
export const moveKey = oncePer(({ id, version, askedAt, ruling }: Move) => keyOf([id, version, askedAt, ruling]));

function lineKey(move: Move, ...more: boolean[]): string {
  const flags = more.reduce((bits, flag) => bits * 2 + Number(flag), Number(move.ticked) * 2 + Number(move.benched));
  return `${moveKey(move)}.${flags}`;
}

/** For a player. Their own pieces come straight after the decisions. */
export function sheetParts(view: TurnView, soFar: (move: Move) => string, context: PlayContext): Part[] {
  const { actor, overview, forms, base } = context;
  const again = retryWords(overview, view.turn);
  const line = (move: Move, needsDecision: boolean): Part => {
    const can = movePermissions(actor, overview, view.turn, move);
    const id = lineId(move);
    const draw = (): Html =>
      frame(
        view,
        move,
        needsDecision,
        html`<details id="${id}-fold"${forms.concerns(`${base}/moves/${move.id}/`) && html` open`}><summary id="${id}-summary">${gist(move)}</summary>
          <div class="stack tight">${opened(move, soFar(move), again, can, context)}</div></details>${shortcut(move, can, context)}`,
      );
    return { id, key: lineKey(move, needsDecision, again !== '', ...Object.values(can)), draw };
  };
  const [decisions, own, others]: [Part[], Part[], Part[]] = [[], [], []];
  for (const { heading, moves, needsDecision } of sectionsOf(view, overview)) {
    const parts = needsDecision ? decisions : moves.some((move) => owns(actor, move)) ? own : others;
    parts.push(heading);
    for (const move of moves) parts.push(line(move, needsDecision));
  }
  return decisions.concat(own, others);
}

/** For the shared screen, where nothing opens. */
export function plainSheetParts(view: TurnView, overview: Overview): Part[] {
  return sectionsOf(view, overview).flatMap(({ heading, moves, needsDecision }) => [
    heading,
    ...moves.map((move) => ({
      id: lineId(move),
      key: lineKey(move, needsDecision),
      draw: () => frame(view, move, needsDecision, gist(move)),
    })),
  ]);
}
