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

export function showStoppedSave({ services, actor }: Context, stoppedId: number): View {
  const version = services.rulebooks.versions.find(actor, stoppedId);
  const mayEdit = version.text.length <= LONGEST_FIELD;
  return stoppedSaveView(actor.game, version, services.games.rules(actor.game), mayEdit);
}

export function versionList({ services, actor }: Context, page = 0): View {
  return versionListView(actor.game, services.rulebooks.versions.list(actor, page));
}

export function openVersion({ services, actor }: Context, id = 0): View {
  return versionView(actor.game, services.rulebooks.versions.find(actor, id), services.games.rules(actor.game));
}

function settledView({ id }: Game, content: string): View {
  return { content, components: buttons(button('All versions', ['rules-versions', id])) };
}

export function restoreVersion({ services, actor }: Context, id = 0): View {
  services.rulebooks.versions.restore(actor, id);
  const said = 'That text is now in use, and counts from the next turn. The text that it replaced is kept.';
  return settledView(actor.game, said);
}

export function keepRules({ actor }: Context): View {
  return settledView(actor.game, 'The rules stay as they are. Your text is kept among their versions.');
}
