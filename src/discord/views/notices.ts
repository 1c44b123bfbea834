import { APOLOGY, UserError } from '../../game/errors.ts';
import { describeHeld } from '../../game/turn/summary.ts';
import type { Held, PlayResult } from '../../services/turns/turns.ts';
import { NotInvitedError } from '../connection/portal.ts';
import { button, buttons, type View } from './components.ts';
import { DESCRIPTION_WEIGHT, escapeText, excerpt, weigh } from './markdown.ts';

export function errorView(error: unknown, gameId: number | undefined): View {
  if (!(error instanceof UserError)) return { content: APOLOGY };
  const content = excerpt(error.message, 1500);
  if (error instanceof NotInvitedError) return { content: `${content} <${error.link}>` };
  if (error.kind !== 'not-joined' || gameId === undefined) return { content };
  return {
    content: `${content} Press **Join** (or use \`/join\`), then try again.`,
    components: buttons(button('Join', ['join', gameId], 'main')),
  };
}

function offerView({ heldId }: Held, content: string, label = 'Play this photo'): View {
  return { content, components: buttons(button(label, ['photo', heldId], 'main')) };
}

export function heldView(held: Held): View {
  const { notice, label } = describeHeld(held.replaces);
  return offerView(held, notice, label);
}

export function playedView(result: PlayResult): View {
  if (result.outcome === 'held') return heldView(result);
  return { content: 'The pieces are thinking. Their moves will be posted in the game channel.' };
}

export function confirmView(held: Held): View {
  return held.replaces
    ? heldView(held)
    : offerView(held, 'Is this the board? Press **Play** for the next turn.', 'Play');
}

/** Offers the photo of an earlier message. `playedAs` is the turn that it has played already, if any. */
export function pickedView(held: Held, playedAs: number | undefined): View {
  if (held.replaces) return heldView(held);
  if (playedAs) return offerView(held, `That photo was played as turn ${playedAs}. Play it again, as the next turn?`);
  return offerView(held, 'Is that photo how the board stands now?');
}

export function missedView(held: Held): View {
  return offerView(
    held,
    'This photo came while I was offline, so it was not played. Is it still how the board stands?',
  );
}

/** Hands a person's text back whole: to read if it is short, and otherwise as a file. */
export function returnedTextView(text: string, title?: string): View {
  const description = escapeText(text);
  if (weigh(description) < DESCRIPTION_WEIGHT / 2 && !text.includes('|')) return { embeds: [{ title, description }] };
  return { files: [{ name: 'your-text.txt', data: Buffer.from(text) }] };
}
