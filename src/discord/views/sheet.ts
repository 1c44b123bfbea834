import type { APIEmbed } from 'discord.js';
import { stripeColour } from '../../game/colours.ts';
import { chunk } from '../../game/lists.ts';
import { clip, listSome, plural } from '../../game/text.ts';
import { lineOf, numberOf } from '../../game/turn/facts.ts';
import { type SeenTurn, sheetOf } from '../../game/turn/sheet.ts';
import { awaitsBench, canRetry, isStray, missedRollCall } from '../../game/turn/status.ts';
import { describeProgress } from '../../game/turn/summary.ts';
import type { Move, Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { answerRows } from './answers.ts';
import { button, buttons, choice, GREY, MOST_CHOICES, MOST_EMBEDS, menu, type Row, type View } from './components.ts';
import { bold, CONTENT_WEIGHT, DESCRIPTION_WEIGHT, EMBEDS_WEIGHT, escapeText, excerpt, weigh } from './markdown.ts';

/** One embed: what needs a decision, or one owner's pieces. */
interface Section {
  colour: number;
  rows: (MoveView | string)[];
}

const AMBER = 0xf0b232;
const MOST_ROWS = 5;
/** One embed is kept for the map. */
const MOST_SECTIONS = MOST_EMBEDS - 1;
/**
 * What a line may say after its name. The first fills two rows on a phone; the rest are for a sheet that would not fit.
 */
const LINE_LENGTHS = [64, 44, 28];

/** Only the move or the ruling is shortened. Without its author's name, a ruling would read as the piece's own move. */
function shortLine(move: Move, length: number): string {
  return escapeText(lineOf(move, (text) => clip(text, length)));
}

export function sheetLine(move: Move, length: number): string {
  const state = `${move.ticked ? ' ✓' : ''}${move.benched ? ' (benched)' : ''}`;
  return `\`${numberOf(move)}\` ${bold(clip(move.piece.name, Math.max(24, length / 2)))}${state} ${shortLine(move, length)}`;
}

/** The decisions come first here, so that they are the last to lose room. */
function sectionsOf(seen: SeenTurn): Section[] {
  const { decisions, owners } = sheetOf(seen);
  const sections = owners.map(
    ({ name, colour, moves }): Section => ({
      colour: stripeColour(colour),
      rows: [`__${escapeText(name)}__`, ...moves],
    }),
  );
  const rows = decisions
    .filter(({ kind }) => kind !== 'off' && kind !== 'stray')
    .flatMap(({ heading, moves }) => [`⚠️ ${excerpt(heading, 200)}`, ...moves]);
  if (rows.length > 0) sections.unshift({ colour: AMBER, rows });
  const rest = sections.length > MOST_SECTIONS ? sections.splice(MOST_SECTIONS - 1) : [];
  return rest.length > 0 ? [...sections, { colour: GREY, rows: rest.flatMap((section) => section.rows) }] : sections;
}

/** Shortens the lines to fit, and only then leaves the last ones out. */
function fitSections(sections: Section[], room: number): { embeds: APIEmbed[]; left: number } {
  const total = sections.flatMap(({ rows }) => rows).filter((row) => typeof row !== 'string').length;
  let best = { embeds: [] as APIEmbed[], left: total };
  for (const length of LINE_LENGTHS) {
    let [free, shown] = [room, 0];
    const embeds = sections.flatMap(({ colour, rows }) => {
      const lines: string[] = [];
      let [used, pending] = [0, ''];
      for (const row of rows) {
        // A heading is shown only together with its first line.
        const text = pending + (typeof row === 'string' ? `${row}\n` : sheetLine(row, length));
        pending = typeof row === 'string' ? text : '';
        if (pending) continue;
        const weight = weigh(`${text}\n`);
        used += weight;
        free = used > DESCRIPTION_WEIGHT ? -1 : free - weight;
        if (free < 0) break;
        lines.push(text);
        shown++;
      }
      return lines.length > 0 ? { color: colour, description: lines.join('\n') } : [];
    });
    best = { embeds, left: total - shown };
    if (best.left === 0) break;
  }
  return best;
}

/** A menu reaches 25 pieces. If there is no room for enough menus, one has those that need a decision, and Whole sheet has the rest. */
function menusOf(moves: MoveView[], inSheetOrder: MoveView[], bare: boolean, room: number): Row[] {
  const all = moves.length <= MOST_CHOICES * room;
  const offered = all ? moves : inSheetOrder.slice(0, MOST_CHOICES);
  const each = Math.ceil(offered.length / Math.ceil(offered.length / MOST_CHOICES));
  return chunk(offered, each).flatMap((some, index) => {
    const range = each < offered.length ? ` ${index * each + 1} to ${index * each + some.length}` : '';
    const options = some.map((move) =>
      bare
        ? choice(`Piece ${numberOf(move)}`, move.id)
        : choice(`${numberOf(move)} · ${move.piece.name}`, move.id, move.line),
    );
    return menu(`Open a piece${range}`, ['pick', index], options);
  });
}

/**
 * `style` 1 does without embeds, and 2 without anything that people or models wrote. `mapFile` names the attached
 * map, and `notice` says why there is none.
 */
export function sheetView(
  seen: SeenTurn & { turn: Turn },
  style = 0,
  { mapFile = '', notice = '', autoBench = false, nextSide = '', warning = '' } = {},
): View {
  const { turn, moves } = seen;
  const title = `🗺️ **Turn ${turn.number}’s moves**`;
  const whole = button('Whole sheet', ['sheet', turn.id]);
  const head = style > 1 ? title : `${title} · ${escapeText(describeProgress(turn, moves))}.`;
  if (turn.status === 'undone')
    return { content: head, components: buttons(button('Restore', ['restore', turn.id]), whole) };

  const gone = sheetOf(seen).decisions.find(({ kind }) => kind === 'off')?.moves ?? [];
  const names = listSome(
    gone.map((move) => `\`${numberOf(move)}\` ${bold(clip(move.piece.name, 24))}`),
    12,
  );
  const leftLine = gone.length > 0 && style < 2 ? `Left the board: ${names}` : '';
  const sections = sectionsOf(seen);
  const inSheetOrder = sections.flatMap(({ rows }) => rows).filter((row) => typeof row !== 'string');
  const nextLine = nextSide && style < 2 ? `▶️ ${bold(clip(nextSide, 40))} plays next.` : '';
  const news = [leftLine, nextLine, warning && `⚠️ ${escapeText(warning)}`].filter(Boolean).join('\n');
  const mapTitle = `Map of turn ${turn.number}`;
  const map = style === 0 &&
    mapFile && { title: mapTitle, description: news || undefined, image: { url: `attachment://${mapFile}` } };
  const room = [EMBEDS_WEIGHT - weigh(mapTitle + news), CONTENT_WEIGHT - weigh(head + notice + news) - 600][style] ?? 0;
  const { embeds: fitted, left } = fitSections(sections, room);
  const embeds = sections[0]?.colour === AMBER ? [...fitted.slice(1), ...fitted.slice(0, 1)] : fitted;
  const hasLost = moves.some(({ status }) => status === 'lost');
  const needsPointing = hasLost && !moves.some(missedRollCall);
  const rows = [
    ...answerRows(moves, style > 1),
    ...buttons(
      (hasLost || moves.some(awaitsBench)) &&
        button('Point it out', ['point-lost', turn.id], needsPointing ? 'main' : 'plain'),
      moves.some(canRetry) && button('Retry', ['retry', turn.id], 'main'),
      moves.some(awaitsBench) && !autoBench && !moves.some(isStray) && button('Bench', ['bench-off', turn.id], 'main'),
      moves.some(({ actions }) => actions.includes('bring-back')) &&
        button('Bring back', ['bring-back-taken', turn.id]),
      button('My pieces', ['my-pieces', turn.gameId]),
      whole,
      button('Undo', ['ask-undo', turn.id]),
    ),
  ];
  const lines = [
    head,
    !map && news,
    notice && `-# ${notice}`,
    ...(style === 1 ? embeds.map(({ description }) => description) : []),
    left > 0 && `-# ${plural(left, 'line')} could not be shown here. Press **Whole sheet**.`,
  ];
  return {
    content: lines.filter(Boolean).join('\n'),
    embeds: style === 0 ? [...embeds, ...(map ? [map] : [])] : [],
    components: [...rows, ...menusOf(moves, inSheetOrder, style > 1, MOST_ROWS - rows.length)],
  };
}
