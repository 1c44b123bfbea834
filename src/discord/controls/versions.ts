// Seeing and restoring the versions of a game's rules.
import type { APIButtonComponent } from 'discord.js';
import type { Game } from '../../game/types.ts';
import type { Context } from '../interactions/context.ts';
import { type Control, LONGEST_FIELD } from '../interactions/control.ts';
import { button, buttons, type View } from '../views/components.ts';
import { VERSION_CONTROLS as NAMES, stoppedSaveView, versionListView, versionView } from '../views/versions.ts';

/** For as long as an upload, or the pages, have just replaced the rules. */
export function takeBackButton({ services }: Context, game: Game): APIButtonComponent | undefined {
  const replaced = services.rulebooks.versions.justReplaced(game);
  return replaced && button('Take it back', [NAMES.restore, game.id, replaced.id]);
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

export const versionList: Control = {
  name: NAMES.list,
  run(context, gameId, page = 0) {
    const actor = context.actor(gameId);
    return context.show(versionListView(actor.game, context.services.rulebooks.versions.list(actor, page)));
  },
};

const openVersion: Control = {
  name: NAMES.open,
  run(context, gameId, id = 0) {
    const { games, rulebooks } = context.services;
    const actor = context.actor(gameId);
    return showInPlace(context, versionView(actor.game, rulebooks.versions.find(actor, id), games.rules(actor.game)));
  },
};

function showOutcome(context: Context, gameId: number, content: string): Promise<void> {
  return context.show({ content, components: buttons(button('All versions', [NAMES.list, gameId])) });
}

const restoreVersion: Control = {
  name: NAMES.restore,
  run(context, gameId = 0, id = 0) {
    context.services.rulebooks.versions.restore(context.actor(gameId), id);
    return showOutcome(
      context,
      gameId,
      'That text is now in use, and counts from the next turn. The text that it replaced is kept.',
    );
  },
};

const keepRules: Control = {
  name: NAMES.keep,
  run: (context, gameId = 0) =>
    showOutcome(context, gameId, 'The rules stay as they are. Your text is kept among their versions.'),
};

export const VERSIONS: Control[] = [versionList, openVersion, restoreVersion, keepRules];
