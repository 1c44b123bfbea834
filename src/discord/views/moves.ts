import { colourOfPiece, stripeColour } from '../../game/colours.ts';
import { clip, inOneLine, listSome, oneLine } from '../../game/text.ts';
import { type Detail, factsOf, numberOf } from '../../game/turn/facts.ts';
import { describeRuling, groupFailures, isCurrent } from '../../game/turn/summary.ts';
import type { Move, Turn } from '../../game/types.ts';
import { type Address, button, buttons, GREY, MOST_EMBEDS, type View } from './components.ts';
import { layOut, type Part, wantedWeight } from './layout.ts';
import { CONTENT_WEIGHT, EMBEDS_WEIGHT, escapeText, fit, fitEnds, WEIGHT_PER_CHARACTER, weigh } from './markdown.ts';

/** One piece's move, or one fault and all the pieces that it struck. */
type Group = [Move, ...Move[]];

const CUT_NOTE = 'Shortened: see its button';
const characters = (count: number): number => count * WEIGHT_PER_CHARACTER;

/** A turn's pieces share this many characters of thinking, so that a big turn is not mostly spoilers. */
const THINKING_A_TURN = 9600;
const THINKING_LEAST = 120;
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

/** How long each spoiler may be in a turn of this many pieces, as a weight. */
export function excerptFor(pieces: number): number {
  return characters(Math.max(THINKING_LEAST, Math.min(THINKING_MOST, Math.floor(THINKING_A_TURN / pieces))));
}

function smallPart({ kind, text }: Detail): Part {
  const [before, after] = MARKUP[kind];
  return { before, text: escapeText(inOneLine(text)), after, rank: 1, least: characters(40), most: characters(400) };
}

/** Why the move no longer counts, if it does not. */
function fateOf(turn: Turn, { replaced }: Move): string {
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
  const others = factsOf(group[0]).details.filter(({ kind }) => kind !== 'ruling' && !(fate && kind === 'rethink'));
  return [{ kind: 'ruling', text: rulings.join('\n') }, { kind: 'rethink', text: fate }, ...others];
}

function partsOf(turn: Turn, group: Group, thinkingMost: number): Part[] {
  const [move] = group;
  const { moved, label, text, thinking } = factsOf(move);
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
    ...detailsOf(turn, group).map(smallPart),
    {
      before: '||',
      after: '||',
      // Paragraphs would make a short excerpt tall.
      text: escapeText(thinkingMost < characters(600) ? oneLine(thinking) : thinking.replace(/\n{3,}/g, '\n\n').trim()),
      rank: 2,
      least: 0,
      most: thinkingMost,
      shorten: fitEnds,
    },
  ];
  return parts.filter((part) => part.text);
}

function titleOf(group: Group): string {
  const { name, ownerName } = group[0].piece;
  const names = group.map(({ piece }) => clip(piece.name, 24));
  return fit(escapeText(group.length > 1 ? listSome(names, 3) : `${name} · ${ownerName}`), characters(250));
}

function footerOf(turn: Turn, [move, ...others]: Group, cut: boolean): string {
  return [
    `Turn ${turn.number}`,
    ...(others.length === 0 ? [`No. ${numberOf(move)}`] : []),
    ...factsOf(move).origin.map((note) => clip(note, 150)),
    ...(cut ? [CUT_NOTE] : []),
  ].join(' · ');
}

function frameWeight(turn: Turn, group: Group): number {
  return weigh(titleOf(group) + footerOf(turn, group, true));
}

export function moveAddress(moveId: number): Address {
  return ['move', moveId];
}

function buttonsOf(groups: Group[]): View['components'] {
  return buttons(...groups.map(([move]) => button(move.piece.name, moveAddress(move.id))));
}

/** The waiting moves that one message can carry, from the front of the line. At least one. */
export function fillMessage(
  turn: Turn,
  waiting: Move[],
  thinkingMost = excerptFor(1),
  mostEmbeds = MOST_EMBEDS,
): Move[] {
  const taken: Move[] = [];
  let used = 0;
  for (const group of groupFailures(waiting).slice(0, mostEmbeds)) {
    used +=
      frameWeight(turn, group) +
      wantedWeight(partsOf(turn, group, Math.min(THINKING_SHARED, thinkingMost))) +
      SPARE_PER_EMBED;
    if (taken.length > 0 && used > EMBEDS_WEIGHT) break;
    taken.push(...group);
  }
  return taken;
}

export function movesView(turn: Turn, moves: Move[], thinkingMost = excerptFor(1)): View {
  const groups = groupFailures(moves);
  const room = EMBEDS_WEIGHT - groups.reduce((sum, group) => sum + frameWeight(turn, group), 0);
  const laid = layOut(
    groups.map((group) => partsOf(turn, group, thinkingMost)),
    room,
  );
  return {
    embeds: groups.map((group, index) => ({
      title: titleOf(group),
      description: laid[index]?.description,
      color:
        group.length > 1 || !isCurrent(group[0]) || turn.status === 'undone'
          ? GREY
          : stripeColour(colourOfPiece(group[0].piece)),
      footer: { text: footerOf(turn, group, laid[index]?.cut ?? false) },
    })),
    components: buttonsOf(groups),
  };
}

/** The moves as plain text, for when Discord will not take the embeds. */
export function plainMovesView(turn: Turn, moves: Move[]): View {
  const groups = groupFailures(moves);
  const ending = `-# Turn ${turn.number} · Thinking, and anything shortened, is behind each piece's button.`;
  const lines = groups.flatMap((group) => {
    const [main, ...rest] = partsOf(turn, group, 0);
    const name = fit(titleOf(group), characters(45));
    const ruling = rest.filter(({ before }) => before?.startsWith('⚖️'));
    return main ? [{ ...main, before: `${name} — ${main.before}` }, ...ruling] : [];
  });
  const [laid] = layOut([lines], CONTENT_WEIGHT - weigh(ending));
  return { content: `${laid?.description}\n${ending}`, components: buttonsOf(groups) };
}

/** Only the moves' buttons, for when Discord will not take the words either, as under an AutoMod rule. */
export function bareMovesView(turn: Turn, moves: Move[]): View {
  const groups = groupFailures(moves);
  return {
    content: `Discord would not show this part of turn ${turn.number} here. Press a button to read it.`,
    components: buttons(...groups.map(([move], index) => button(`Move ${index + 1}`, moveAddress(move.id)))),
  };
}
