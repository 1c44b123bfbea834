// The playtest report as one file that needs nothing else: no script, and no address outside it.

import { html, raw } from 'hono/html';
import { mapOf } from '../../game/map/geometry.ts';
import { drawMarks, viewBox } from '../../game/map/svg.ts';
import { plural } from '../../game/text.ts';
import { factsOf } from '../../game/turn/facts.ts';
import type { Report, ReportMove, ReportTurn, TextChange, TypeFigures } from '../../game/turn/report.ts';
import { sheetOf } from '../../game/turn/sheet.ts';
import { describeCost, describeSpending, isCurrent } from '../../game/turn/summary.ts';
import type { Move, Turn } from '../../game/types.ts';

type Html = ReturnType<typeof html>;

const STYLE = `
:root { color-scheme: light dark; --line: #8886; --mark: #e9a21b2e }
body { max-width: 62rem; margin: 0 auto; padding: 1rem; font: 1rem/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
h1, h2 { font-family: Georgia, serif; margin-bottom: .3rem } h3, p { margin: .3rem 0 }
section { border-top: 2px solid var(--line); margin-top: 2rem }
.scroll { overflow-x: auto } table { border-collapse: collapse; width: 100%; overflow-wrap: normal }
th, td { padding: .35rem .6rem; border-bottom: 1px solid var(--line); text-align: right } :is(th, td):first-child { text-align: left }
svg { display: block; width: auto; height: auto; max-width: 100%; max-height: 36rem; margin: .6rem 0; border-radius: .5rem; background: #777 }
nav { display: flex; flex-wrap: wrap; gap: .2rem .9rem } h2 > a { font: .875rem system-ui, sans-serif }
article { margin: .7rem 0; padding: .5rem .8rem; border: 1px solid var(--line); border-radius: .5rem; break-inside: avoid }
.text, .move, del, ins { white-space: pre-wrap } .move { font-size: 1.2rem; font-weight: 700 }
.small { font-size: .875rem; font-weight: 400; opacity: .8 } .mark { padding: .4rem .6rem; border-radius: .4rem; background: var(--mark) }
del, ins { display: block; padding: 0 .4rem; text-decoration: none } del { background: #e5484d2e } ins { background: #30a46c2e }
del::before { content: "− " } ins::before { content: "+ " } summary { cursor: pointer }
@media (max-width: 36rem) {
  tr:first-child { display: none } tr, th { display: block } tr { padding: .4rem 0; border-bottom: 1px solid var(--line) }
  th, td { border: 0; padding: 0 .8rem 0 0 } td { display: inline-block } td::before { content: attr(data-label) ": "; opacity: .8 }
}`;

const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

const COLUMNS = ['Answers', 'Rethought', 'Overruled', 'Failed', 'Lost', 'Off the board', 'Median time', 'Cost'];

function figures(type: TypeFigures): Html {
  const share = (count: number): string =>
    count > 0 ? `${count} (${Math.round((100 * count) / type.answers)}%)` : '0';
  const time = type.medianMs === null ? 'none' : seconds(type.medianMs);
  const cells = [
    type.answers,
    ...[type.rethought, type.overruled, type.failed, type.lost, type.off].map(share),
    time,
    describeCost(type.spending),
  ];
  return html`<tr><th scope="row">${type.name}</th>${cells.map((cell, at) => html`<td data-label="${COLUMNS[at]}">${cell}</td>`)}</tr>`;
}

function change({ of, removed, added, text }: TextChange): Html {
  return html`<div class="mark"><p><b>${of === null ? 'The rules' : `The description of ${of}`} changed before this turn.</b></p>
    ${removed.map((line) => html`<del>${line}</del>`)}${added.map((line) => html`<ins>${line}</ins>`)}
    <details><summary>The whole new text</summary><p class="text">${text}</p></details></div>`;
}

function article(move: Move, entry: ReportMove): Html {
  const { moved, label, text, details, thinking } = factsOf(move, '');
  const line = (name: string, value: string): Html | '' => value && html`<p class="text"><b>${name}:</b> ${value}</p>`;
  const main = moved
    ? html`<p class="move">MOVE: ${move.replaced || move.ruling ? html`<s>${text}</s>` : text}</p>`
    : html`<p class="mark">${label}. ${text}</p>`;
  return html`<article><h3>${entry.number}. ${entry.piece} <span class="small">${entry.type} · ${entry.owner}</span></h3>
    ${main}
    ${details.map(({ kind, text }) => html`<p class="text${(kind === 'ruling' || kind === 'rethink') && ' mark'}">${text}</p>`)}
    ${entry.replacedBy && html`<p class="small">Replaced by a ${entry.replacedBy}, below.</p>`}
    ${line('Instruction', entry.instruction || 'none')}${line('Marker', entry.marker)}
    ${thinking && html`<details><summary>Thinking</summary><p class="text">${thinking}</p></details>`}
    <p class="small">${entry.model} · ${seconds(entry.tookMs)} · ${describeCost(entry.spending)}</p></article>`;
}

function figure({ photo }: ReportTurn, turn: Turn, moves: Move[]): Html | false {
  const map = mapOf(turn, moves);
  const conflicts = sheetOf(turn, moves).decisions.filter(({ kind }) => kind === 'conflict');
  return (
    (photo !== null || map.marks.length > 0) &&
    html`<svg viewBox="${viewBox(map)}" width="${map.view.width}" height="${map.view.height}" role="img" aria-label="The map of turn ${turn.number}">
      ${photo && html`<image href="${raw(photo)}" width="${map.photo.width}" height="${map.photo.height}" preserveAspectRatio="none"/>`}${raw(drawMarks(map))}</svg>
      ${conflicts.map(({ heading }) => html`<p class="mark">${heading}.</p>`)}`
  );
}

function section(entry: ReportTurn, turn: Turn, moves: Move[]): Html {
  const { number, status } = entry;
  return html`<section${status !== 'undone' && html` id="turn-${number}"`}><h2>Turn ${number}${status !== 'done' && ` (${status})`} <a href="#top">Top</a></h2>
    <p class="small">${new Date(entry.startedAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'long' })} · photo by ${entry.playedBy} · ${describeSpending(entry.spending)}</p>
    ${entry.changes.map(change)}
    ${figure(entry, turn, moves.filter(isCurrent))}
    ${entry.note && html`<p class="text"><b>Note:</b> ${entry.note}</p>`}
    ${moves.map((move, index) => article(move, entry.moves[index] as ReportMove))}</section>`;
}

/** In pieces, a turn at a time, so that a long game is never all in memory. */
export async function* reportHtml({ summary, turns }: Report): AsyncGenerator<string> {
  const { game, types, spending } = summary;
  yield String(html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="content-security-policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>${game.name}: playtest report</title><style>${raw(STYLE)}</style></head><body><main>
<h1 id="top">${game.name}: playtest report</h1>
<p>${plural(summary.turnCount, 'turn')} · ${summary.players.join(', ') || 'no players'} · ${describeSpending(spending)}</p>
${game.scripted && html`<p class="mark">This is the scripted demo. No model was called.</p>`}
<p class="small">It holds every player's instructions.${summary.photos !== 'full' && ` Photos are ${summary.photos} here, to keep the file small enough to send.`}</p>
<nav aria-label="Turns">${Array.from({ length: summary.turnCount }, (_, index) => html`<a href="#turn-${index + 1}">Turn ${index + 1}</a>`)}</nav>
<h2>By piece type</h2>
<div class="scroll"><table><tr>${['Type', ...COLUMNS].map((name) => html`<th scope="col">${name}</th>`)}</tr>
${types.map(figures)}</table></div>
<p class="small">A type that is often rethought or overruled is misreading a rule, or the board: the reasons are marked below.
One that is often lost cannot find itself in the photo.
Undone turns count only towards cost. Cache warm-ups and roll calls are in the game's cost and in no type's.</p>
<details><summary>The rules at the first turn</summary><p class="text">${summary.firstRules}</p></details>`);
  for await (const { entry, turn, moves } of turns) yield String(section(entry, turn, moves));
  yield '</main></body></html>\n';
}

export async function* reportJson({ summary, turns }: Report): AsyncGenerator<string> {
  yield `${JSON.stringify(summary).slice(0, -1)},"turns":[`;
  let gap = '';
  for await (const { entry } of turns) {
    yield `${gap}\n${JSON.stringify(entry)}`;
    gap = ',';
  }
  yield '\n]}\n';
}
