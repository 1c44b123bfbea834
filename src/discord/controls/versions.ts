// Seeing and restoring the versions of a game's rules.
import type { APIButtonComponent } from 'discord.js';
import type { Game } from '../../game/types.ts';
import type { Context } from '../interactions/context.ts';
import { LONGEST_FIELD } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { stoppedSaveView, versionListView, versionView } from '../views/versions.ts';

/** For as long as an upload, or the pages, have just replaced the rules. */
export function takeBackButton({ services }: Context, game: Game): APIButtonComponent | undefined {
  const replaced = services.rulebooks.versions.justReplaced(game);
  return replaced && button('Take it back', ['rules-restore', game.id, replaced.id]);
}

/** Unlike `show`, this also takes the place of the button's message when the view has files. */
export async function showInPlace(context: Context, view: View): Promise<void> {
  await context.deferInPlace();
  await context.reply(view);
}

export function showStoppedSave(context: Context, gameId: number | undefined, stoppedId: number): Promise<void> {
  const { games, rulebooks } = context.services;
  const actor = context.actor(gameId);
  const version = rulebooks.versions.find(actor, stoppedId);
  const mayEdit = version.text.length <= LONGEST_FIELD;
  return showInPlace(context, stoppedSaveView(actor.game, version, games.rules(actor.game), mayEdit));
}

export function versionList(context: Context, gameId?: number, page = 0): Promise<void> {
  const actor = context.actor(gameId);
  return context.show(versionListView(actor.game, context.services.rulebooks.versions.list(actor, page)));
}

export function openVersion(context: Context, gameId?: number, id = 0): Promise<void> {
  const { games, rulebooks } = context.services;
  const actor = context.actor(gameId);
  return showInPlace(context, versionView(actor.game, rulebooks.versions.find(actor, id), games.rules(actor.game)));
}

function showOutcome(context: Context, gameId: number, content: string): Promise<void> {
  return context.show({ content, components: buttons(button('All versions', ['rules-versions', gameId])) });
}

export function restoreVersion(context: Context, gameId = 0, id = 0): Promise<void> {
  context.services.rulebooks.versions.restore(context.actor(gameId), id);
  return showOutcome(
    context,
    gameId,
    'That text is now in use, and counts from the next turn. The text that it replaced is kept.',
  );
}

export function keepRules(context: Context, gameId = 0): Promise<void> {
  return showOutcome(context, gameId, 'The rules stay as they are. Your text is kept among their versions.');
}
