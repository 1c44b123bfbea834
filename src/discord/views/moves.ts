import { colourOfPiece, stripeColour } from '../../game/colours.ts';
import { spansOf, withoutEmphasis } from '../../game/emphasis.ts';
import { clip, inOneLine, listSome, oneLine } from '../../game/text.ts';
import { type Detail, numberOf } from '../../game/turn/facts.ts';
import { describeRuling } from '../../game/turn/rulings.ts';
import { groupFailures } from '../../game/turn/summary.ts';
import type { Turn } from '../../game/types.ts';
import type { MoveView } from '../../game/view/move-view.ts';
import { button, buttons, GREY, MOST_EMBEDS, type View } from './components.ts';
import { hasIsolates } from './isolates.ts';
import { layOut, type Part, wantedWeight } from './layout.ts';
import { CONTENT_WEIGHT, EMBEDS_WEIGHT, escapeText, fit, fitEnds, WEIGHT_PER_CHARACTER, weigh } from './markdown.ts';

/** One piece's move, or one fault and all the pieces that it struck. */
type Group = [MoveView, ...MoveView[]];

const CUT_NOTE = 'Shortened: see its button';
const characters = (count: number): number => count * WEIGHT_PER_CHARACTER;

/** A turn of more pieces than this gets compact embeds. */
const MOST_IN_FULL = 12;
/** Two rows on a phone. */
const THINKING_COMPACT = 80;
/** A small turn's pieces share this many characters of thinking, so that it is not mostly spoilers. */
const THINKING_A_TURN = 9600;
const THINKING_MOST = 2000;
/** Moves share a message only while each keeps this much of its thinking. */
const THINKING_SHARED = characters(250);
/** This much room is left free when a message is filled, for the rulings that may come. */
const SPARE_PER_EMBED = characters(80);

const MARKUP: Record<Detail['kind'], [before: string, after: string]> = {
  ruling: ['⚖️ **', '**'],
  speech: ['', ''],
  dice: ['🎲 ', ''],
  rethink: ['↩️ ', ''],
  position: ['-# ', ''],
};

/** How much each embed shows. */
export interface Density {
  /** How long a spoiler may be, as a weight. */
  thinking: number;
  /** Leaves out what the channel shows elsewhere: the turn's number, and the position, which is on the map. */
  compact: boolean;
}

export function densityFor(pieces: number): Density {
  const compact = pieces > MOST_IN_FULL;
  const share = Math.min(THINKING_MOST, Math.floor(THINKING_A_TURN / pieces));
  return { thinking: characters(compact ? THINKING_COMPACT : share), compact };
}

/** Shows what a piece *stresses* or *acts out* in italics. A cut could strand a mark, so shortened speech has none. */
function speechText(speech: string): Pick<Part, 'text' | 'shorten'> {
  const spans = spansOf(speech);
  if (!spans.some(({ style }) => style === 'italic')) return { text: escapeText(speech) };
  const plain = escapeText(withoutEmphasis(speech));
  if (hasIsolates(plain)) return { text: plain };
  const text = spans
    .map(({ text, style }) => (style === 'italic' ? `*${escapeText(text)}*` : escapeText(text)))
    .join('');
  return { text, shorten: (whole, weight) => (weigh(whole) <= weight ? whole : fit(plain, weight)) };
}

function smallPart({ kind, text }: Detail): Part {
  const [before, after] = MARKUP[kind];
  const words = kind === 'speech' ? speechText(inOneLine(text)) : { text: escapeText(inOneLine(text)) };
  return { before, ...words, after, rank: 1, least: characters(40), most: characters(400) };
}

/** Why the move no longer counts, if it does not. */
function fateOf(turn: Turn, { replaced }: MoveView): string {
  if (turn.status === 'undone') return `Undone by ${turn.stoppedBy}`;
  if (replaced?.how === 'second-look') return 'A second look did not find it there, so this does not count';
  if (replaced?.how === 'pin') return `${replaced.by} pointed it out`;
  return replaced ? `${replaced.by} asked for a ${replaced.how}` : '';
}

function detailsOf(turn: Turn, group: Group): Detail[] {
  const rulings = group.flatMap(({ piece, ruling }) =>
    ruling ? `${group.length > 1 ? `${piece.name}: ` : ''}${describeRuling(ruling)}` : [],
  );
  const fate = fateOf(turn, group[0]);
  const others = group[0].details.filter(({ kind }) => kind !== 'ruling' && !(fate && kind === 'rethink'));
  return [{ kind: 'ruling', text: rulings.join('\n') }, { kind: 'rethink', text: fate }, ...others];
}

function partsOf(turn: Turn, group: Group, density: Density): Part[] {
  const [move] = group;
  const { moved, label, text, thinking: markdown } = move;
  const thinking = withoutEmphasis(markdown);
  const repeats = ({ kind }: Detail): boolean => density.compact && kind === 'position' && Boolean(move.answer?.at);
  const strike = move.replaced || move.ruling || turn.status === 'undone' ? '~~' : '';
  const [before, after] = moved ? [`${strike}**${label}: `, `**${strike}`] : [`⚠️ **${label}.** `, ''];
  const parts: Part[] = [
    {
      before,
      after,
      text: escapeText(inOneLine(text)),
      rank: 0,
      least: characters(20),
      most: Number.POSITIVE_INFINITY,
    },
    ...detailsOf(turn, group)
      .filter((detail) => !repeats(detail))
      .map(smallPart),
    {
      before: '||',
      after: '||',
      // Paragraphs would make a short excerpt tall.
      text: escapeText(
        density.thinking < characters(600) ? oneLine(thinking) : thinking.replace(/\n{3,}/g, '\n\n').trim(),
      ),
      rank: 2,
      least: 0,
      most: density.thinking,
      shorten: fitEnds,
    },
  ];
  return parts.filter((part) => part.text);
}

function titleOf(group: Group, { compact }: Density): string {
  const { name, ownerName } = group[0].piece;
  const names = group.map(({ piece }) => clip(piece.name, 24));
  const words = group.length > 1 ? [listSome(names, 3)] : [name, ownerName];
  const number = compact && group.length === 1 ? ` · No. ${numberOf(group[0])}` : '';
  return fit(words.map(escapeText).join(' · '), characters(240)) + number;
}

function footerOf(turn: Turn, [move, ...others]: Group, { compact }: Density, cut: boolean): string {
  const origin = move.origin.map((note) => clip(note, 150));
  if (compact) return origin.join(' · ');
  return [
    `Turn ${turn.number}`,
    ...(others.length === 0 ? [`No. ${numberOf(move)}`] : []),
    ...origin,
    ...(cut ? [CUT_NOTE] : []),
  ].join(' · ');
}

function frameWeight(turn: Turn, group: Group, density: Density): number {
  return weigh(titleOf(group, density) + footerOf(turn, group, density, true));
}

function buttonsOf(groups: Group[]): View['components'] {
  return buttons(...groups.map(([move]) => button(move.piece.name, ['move', move.id])));
}

/** The waiting moves that one message can carry, from the front of the line. At least one. */
export function fillMessage(
  turn: Turn,
  waiting: MoveView[],
  density = densityFor(1),
  mostEmbeds = MOST_EMBEDS,
): MoveView[] {
  const taken: MoveView[] = [];
  let used = 0;
  for (const group of groupFailures(waiting).slice(0, mostEmbeds)) {
    used +=
      frameWeight(turn, group, density) +
      wantedWeight(partsOf(turn, group, { ...density, thinking: Math.min(THINKING_SHARED, density.thinking) })) +
      SPARE_PER_EMBED;
    if (taken.length > 0 && used > EMBEDS_WEIGHT) break;
    taken.push(...group);
  }
  return taken;
}

export function movesView(turn: Turn, moves: MoveView[], density = densityFor(1)): View {
  const groups = groupFailures(moves);
  const room = EMBEDS_WEIGHT - groups.reduce((sum, group) => sum + frameWeight(turn, group, density), 0);
  const laid = layOut(
    groups.map((group) => partsOf(turn, group, density)),
    room,
  );
  const footers = groups.map((group, index) => footerOf(turn, group, density, laid[index]?.cut ?? false));
  return {
    embeds: groups.map((group, index) => ({
      title: titleOf(group, density),
      description: laid[index]?.description,
      color:
        group.length > 1 || group[0].status === 'superseded' || turn.status === 'undone'
          ? GREY
          : stripeColour(colourOfPiece(group[0].piece)),
      footer: footers[index] ? { text: footers[index] } : undefined,
    })),
    components: buttonsOf(groups),
  };
}

/** The moves as plain text, for when Discord will not take the embeds. */
export function plainMovesView(turn: Turn, moves: MoveView[]): View {
  const groups = groupFailures(moves);
  const ending = `-# Turn ${turn.number} · Thinking, and anything shortened, is behind each piece's button.`;
  const density = { thinking: 0, compact: false };
  const lines = groups.flatMap((group) => {
    const [main, ...rest] = partsOf(turn, group, density);
    const name = fit(titleOf(group, density), characters(45));
    const ruling = rest.filter(({ before }) => before?.startsWith('⚖️'));
    return main ? [{ ...main, before: `${name} — ${main.before}` }, ...ruling] : [];
  });
  const [laid] = layOut([lines], CONTENT_WEIGHT - weigh(ending));
  return { content: `${laid?.description}\n${ending}`, components: buttonsOf(groups) };
}

/** Only the moves' buttons, for when Discord will not take the words either, as under an AutoMod rule. */
export function bareMovesView(turn: Turn, moves: MoveView[]): View {
  const groups = groupFailures(moves);
  return {
    content: `Discord would not show this part of turn ${turn.number} here. Press a button to read it.`,
    components: buttons(...groups.map(([move], index) => button(`Move ${index + 1}`, ['move', move.id]))),
  };
}
