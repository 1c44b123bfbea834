import { APOLOGY, UserError } from '../../game/errors.ts';
import { describeHeld } from '../../game/turn/summary.ts';
import type { Held } from '../../services/turns/turns.ts';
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

export function heldView({ heldId, replaces }: Held): View {
  const { notice, label } = describeHeld(replaces);
  return { content: notice, components: buttons(button(label, ['photo', heldId], 'main')) };
}

export function confirmView(held: Held): View {
  if (held.replaces) return heldView(held);
  return {
    content: 'Is this the board? Press **Play** for the next turn.',
    components: buttons(button('Play', ['photo', held.heldId], 'main')),
  };
}

/** Offers the photo of an earlier message. `playedAs` is the turn that it has played already, if any. */
export function pickedView(held: Held, playedAs: number | undefined): View {
  if (held.replaces) return heldView(held);
  return {
    content: playedAs
      ? `That photo was played as turn ${playedAs}. Play it again, as the next turn?`
      : 'Is that photo how the board stands now?',
    components: buttons(button('Play this photo', ['photo', held.heldId], 'main')),
  };
}

export function missedView({ heldId }: Held): View {
  return {
    content: 'This photo came while I was offline, so it was not played. Is it still how the board stands?',
    components: buttons(button('Play this photo', ['photo', heldId], 'main')),
  };
}

/** Hands a person's text back whole: to read if it is short, and otherwise as a file. */
export function returnedTextView(text: string, title?: string): View {
  const description = escapeText(text);
  if (weigh(description) < DESCRIPTION_WEIGHT / 2 && !text.includes('|')) return { embeds: [{ title, description }] };
  return { files: [{ name: 'your-text.txt', data: Buffer.from(text) }] };
}
