// Making a game, and changing its rules and piece types.

import { ChannelType } from 'discord.js';
import type { readGameFile } from '../../documents/game-file/game-file.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { toRead } from '../../game/pages/progress.ts';
import { clip, optionalText } from '../../game/text.ts';
import type { Game, PieceType } from '../../game/types.ts';
import type { Origin } from '../../services/games/games.ts';
import { missingPermissions, permissionAdvice } from '../connection/permissions.ts';
import { NotInvitedError } from '../connection/portal.ts';
import type { Context } from '../interactions/context.ts';
import type { Form } from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, type View } from '../views/components.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { returnedTextView } from '../views/notices.ts';
import { nameField, rulesField, rulesFileField, typeFields } from './fields.ts';
import { openFiles, pagesView, waysToTypes } from './rulebook.ts';

/** This channel as a home for a game, if it can be one. */
export function originHere(context: Context): Extract<Origin, { table: 'discord' }> {
  const { channel, channelId, guildId, guild, applicationId, appPermissions, id, user } = context.interaction;
  if (!guild && !channel) throw new NotInvitedError(applicationId);
  if (!channelId || !guildId || channel?.type !== ChannelType.GuildText) {
    throw new UserError(
      'A game needs an ordinary text channel, where each piece can have its thread. Go to one and try again.',
    );
  }
  context.services.games.requireFreeChannel(channelId);
  const missing = missingPermissions(appPermissions);
  if (missing.includes('View Channel') || missing.includes('Send Messages')) {
    throw new UserError(`${permissionAdvice(missing)} Then try again.`);
  }
  return { table: 'discord', userId: user.id, channel: { channelId, guildId, heardId: id } };
}

export function showArrival(context: Context, game: Game, ...notes: string[]): View {
  const missing = missingPermissions(context.interaction.appPermissions);
  const { types, rulebooks } = context.services;
  const firstType = rulebooks.canRead(game) ? 'have the pieces drafted, or add' : 'add';
  const next =
    types.list(game).length === 0
      ? `Next, ${firstType} a piece type, such as "red pawn".`
      : 'Guests get their pieces from the panel.';
  const pages = rulebooks.view(game);
  const lines = [
    `${bold(game.name)} is ready, with the code **${game.code}**. You are its manager.`,
    ...notes.map(escapeText),
    !(pages && toRead(pages).length > 0) && next,
    missing.length > 0 && `⚠️ ${permissionAdvice(missing)} Until then, some things will not work.`,
  ];
  const content = lines.filter(Boolean).join('\n');
  const components = buttons(...waysToTypes(context, game));
  return pagesView(context, game.id, content) ?? { content, components };
}

/** Makes a game here. The rules from `files` replace those of `base`, and `typed` ones follow them. */
export async function makeGame(
  context: Context,
  { name, typed, files }: { name: string | undefined; typed: string | undefined; files: { url: string }[] },
  base?: ReturnType<typeof readGameFile>,
): Promise<View> {
  const { games, rulebooks, access } = context.services;
  const origin = originHere(context);
  const rulebook = await openFiles(context, files);
  // Text that is too long is refused before there is a game to take the channel.
  if (rulebook) optionalText('rules', `${rulebook.rules}\n\n${typed ?? ''}`);
  const from = base?.blueprint ?? { name: channelName(context), rules: '', settings: {}, pieceTypes: [] };
  const rules = rulebook ? '' : (typed ?? from.rules);
  const { id } = games.create({ ...from, name: name ?? from.name, rules }, origin);
  const receipt = rulebook ? rulebooks.give(context.actor, rulebook, typed) : '';
  const game = access.byId(id);
  const notes = [base?.receipt ?? '', games.unofferedModels(from), rulebooks.view(game) ? '' : receipt];
  return showArrival(context, game, ...notes);
}

export function channelName({ interaction: { channel } }: Context): string {
  return clip((channel && 'name' in channel && channel.name) || 'New game', LIMITS.name);
}

export const newGameForm: Form = {
  open: () => ({ title: 'New game', fields: [{ ...nameField, required: false }, rulesField, rulesFileField] }),
  submit(context, { values: { name = '', rules: typed }, files: { rules_file: files = [] } }) {
    if (files.length === 0 && !typed?.trim())
      throw new UserError('A game needs rules. Type them, or add them as a file.');
    return makeGame(context, { name: name.trim() || undefined, typed, files });
  },
};

export function typeSavedView(type: PieceType, added: boolean): View {
  if (!added) return { content: `Saved the piece type ${bold(type.name)}. Changes count from the next turn.` };
  return {
    content: `Added the piece type ${bold(type.name)}. Players can now take one with **New piece**.`,
    components: buttons(
      button('Add another type', ['type-form', type.gameId]),
      button('Add a side', ['side-edit', type.gameId]),
    ),
  };
}

export function removeType(context: Context, typeId = 0): View {
  const type = context.services.types.remove(context.actor, typeId);
  const content = `Removed the piece type ${bold(type.name)}. In case you want it back, this was its description.`;
  return { content, ...returnedTextView(type.description) };
}

/** With a type's id it edits that type, and without one it adds a type. */
export const typeForm: Form = {
  open(context, typeId) {
    const { types, games } = context.services;
    const actor = context.editor();
    const type = typeId ? types.find(actor.game, typeId) : undefined;
    const fields = typeFields(type);
    if (games.models.length > 1 && games.models.length < MOST_CHOICES) {
      const options = [choice("The game's model", 'default'), ...games.models.map((model) => choice(model, model))];
      fields.push({ id: 'model', kind: 'choice', label: 'Model', options, value: type?.model ?? 'default' });
    }
    return { title: type ? `Edit ${type.name}` : 'New piece type', fields };
  },
  submit({ services: { types }, actor }, { values: { name = '', description = '', model } }, typeId) {
    // Nothing is chosen when the type names a model that this host does not list.
    const input = { name, description, model: model || undefined };
    return typeSavedView(typeId ? types.edit(actor, typeId, input) : types.add(actor, input), !typeId);
  },
};
