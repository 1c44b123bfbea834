// Shares a message's room among its embeds, most important text first.
import { DESCRIPTION_WEIGHT, fit, weigh } from './markdown.ts';

/** One line or paragraph of a description. */
export interface Part {
  /** The text, already escaped. */
  text: string;
  /** Markup around it, which is never cut. */
  before?: string;
  after?: string;
  /** Lower ranks get all the room they want before higher ranks get any. */
  rank: number;
  /** The weight that the part is given whatever its rank, and the most that it takes. */
  least: number;
  most: number;
  shorten?: typeof fit;
}

/** A part that is cut to less than this weight is not worth showing. */
const SCRAP = 60;

function markupWeight({ before = '', after = '' }: Part): number {
  return weigh(`${before}${after}\n`);
}

/** The room that parts need to show in full, up to each one's `most`. */
export function wantedWeight(parts: Part[]): number {
  return parts.reduce((sum, part) => sum + markupWeight(part) + Math.min(weigh(part.text), part.most), 0);
}

export function layOut(embeds: Part[][], room: number): { description: string; cut: boolean }[] {
  let left = room;
  const laid = embeds.map((parts) => {
    const embed = { left: DESCRIPTION_WEIGHT };
    return parts.map((part) => {
      const whole = weigh(part.text);
      const given = Math.min(whole, part.least);
      embed.left -= given + markupWeight(part);
      left -= given + markupWeight(part);
      return { part, embed, whole, given, wants: Math.min(whole, part.most) - given };
    });
  });
  // Within a rank the modest go first, and what they leave is split evenly among the rest.
  const queue = laid.flat().sort((a, b) => a.part.rank - b.part.rank || a.wants - b.wants);
  for (const [index, slot] of queue.entries()) {
    const peers = queue.slice(index).filter(({ part }) => part.rank === slot.part.rank).length;
    const extra = Math.max(0, Math.min(slot.wants, slot.embed.left, Math.floor(left / peers)));
    slot.given += extra;
    slot.embed.left -= extra;
    left -= extra;
  }
  return laid.map((slots) => ({
    cut: slots.some(({ given, whole }) => given < whole),
    description: slots
      .filter(({ given, whole }) => given >= Math.min(whole, SCRAP))
      .map(({ part, given }) => `${part.before ?? ''}${(part.shorten ?? fit)(part.text, given)}${part.after ?? ''}`)
      .join('\n'),
  }));
}
