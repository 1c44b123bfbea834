// Making a game, and changing its rules and piece types.
import { ChannelType } from 'discord.js';
import { combineRules, readRulesFile } from '../../documents/rulebook/rules-file.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import { cleanText, clip, formatNumber } from '../../game/text.ts';
import type { Game, PieceType } from '../../game/types.ts';
import { requireEditor } from '../../services/actor.ts';
import type { Origin } from '../../services/games.ts';
import { missingPermissions, permissionAdvice } from '../connection/permissions.ts';
import { NotInvitedError } from '../connection/portal.ts';
import { downloadDocument } from '../incoming/attachments.ts';
import type { Context } from '../interactions/context.ts';
import { type Field, type Form, LONGEST_FIELD } from '../interactions/control.ts';
import { button, buttons, choice, MOST_CHOICES, type View } from '../views/components.ts';
import { bold, escapeText } from '../views/markdown.ts';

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
  return { table: 'discord', userId: user.id, place: { channelId, guildId, heardId: id } };
}

export function arrivalView(context: Context, game: Game, ...notes: string[]): View {
  const missing = missingPermissions(context.interaction.appPermissions);
  const bare = context.services.types.list(game).length === 0;
  const lines = [
    `${bold(game.name)} is ready, with the code **${game.code}**. You are its manager.`,
    ...notes.map(escapeText),
    bare ? 'Next, add a piece type, such as "red pawn".' : 'Guests get their pieces from the panel.',
    missing.length > 0 && `⚠️ ${permissionAdvice(missing)} Until then, some things will not work.`,
  ];
  return {
    content: lines.filter(Boolean).join('\n'),
    components: buttons(bare && button('Add a piece type', [typeForm.name, game.id], 'main')),
  };
}

export async function gatherRules(
  context: Context,
  typed: string | undefined,
  file: { url: string } | undefined,
): Promise<ReturnType<typeof combineRules>> {
  if (file) await context.defer();
  return combineRules(typed, file && (await readRulesFile(await downloadDocument(file))));
}

export function channelName({ interaction: { channel } }: Context): string {
  return clip((channel && 'name' in channel && channel.name) || 'New game', LIMITS.name);
}

const nameField: Field = { id: 'name', kind: 'line', label: 'Name', max: LIMITS.name, required: true };
const rulesField: Field = {
  id: 'rules',
  kind: 'paragraph',
  label: 'Rules',
  help: `Every piece reads these. For more than ${formatNumber(LONGEST_FIELD)} characters, use a file.`,
  max: LIMITS.rules,
};
const rulesFileField: Field = {
  id: 'rules_file',
  kind: 'file',
  label: 'Or a rules file',
  help: 'Text, Markdown, PDF, Word, OpenDocument or HTML.',
};

export const newGameForm: Form = {
  name: 'new-game',
  open: () => ({ title: 'New game', fields: [nameField, rulesField, rulesFileField] }),
  async submit(context, { values, files }) {
    const origin = originHere(context);
    const { rules, receipt } = await gatherRules(context, values.rules, files.rules_file);
    if (!rules?.trim()) throw new UserError('A game needs rules. Type them, or add them as a file.');
    const game = context.services.games.create(
      { name: values.name ?? '', rules, settings: {}, pieceTypes: [] },
      origin,
    );
    await context.show(arrivalView(context, game, receipt));
  },
};

export async function editGame(
  context: Context,
  changes: { name?: string; rules?: string; file?: { url: string } },
  gameId?: number,
  shownRulebookId?: number,
): Promise<void> {
  const { games } = context.services;
  const actor = context.actor(gameId);
  requireEditor(actor);
  // Rules that come back as the form showed them are no change, even if someone has saved others meanwhile.
  const shown = games.rules({ ...actor.game, rulebookId: shownRulebookId ?? actor.game.rulebookId });
  const typed = cleanText(changes.rules ?? '') === shown ? undefined : changes.rules;
  const { rules, receipt } = await gatherRules(context, typed, changes.file);
  const game = games.edit(actor, { name: changes.name, rules });
  await context.show(`${escapeText(receipt)} Saved ${bold(game.name)}. Changes count from the next turn.`.trim());
}

export const editGameForm: Form = {
  name: 'edit-game',
  open(context, gameId) {
    const actor = context.actor(gameId);
    requireEditor(actor);
    const rules = context.services.games.rules(actor.game);
    const help = 'The rules are too long for a form. A file replaces them; with none, they stay as they are.';
    const rulesFields =
      rules.length <= LONGEST_FIELD
        ? [{ ...rulesField, value: rules }, rulesFileField]
        : [{ ...rulesFileField, label: 'New rules file', help }];
    return { title: 'Edit the game', fields: [{ ...nameField, value: actor.game.name }, ...rulesFields] };
  },
  submit: (context, { values, files }, gameId, rulebookId) =>
    editGame(context, { name: values.name, rules: values.rules, file: files.rules_file }, gameId, rulebookId),
};

export function typeSavedView(type: PieceType, added: boolean): View {
  const content = added
    ? `Added the piece type ${bold(type.name)}. Players can now take one with **New piece**.`
    : `Saved the piece type ${bold(type.name)}. Changes count from the next turn.`;
  return {
    content,
    components: buttons(
      added && button('Add another type', [typeForm.name, type.gameId]),
      added && button('Add a side', ['side-form', type.gameId]),
    ),
  };
}

/** With a type's id it edits that type, and without one it adds a type. */
export const typeForm: Form = {
  name: 'type-form',
  open(context, gameId, typeId) {
    const { types, games } = context.services;
    const actor = context.actor(gameId);
    requireEditor(actor);
    const type = typeId ? types.find(actor.game, typeId) : undefined;
    const fields: Field[] = [
      { ...nameField, placeholder: 'red pawn', value: type?.name },
      {
        id: 'description',
        kind: 'paragraph',
        label: 'Description',
        help: 'What it looks like, what it can and cannot do, and its personality.',
        max: LIMITS.description,
        required: true,
        value: type?.description,
      },
    ];
    if (games.models.length > 1 && games.models.length < MOST_CHOICES) {
      const options = [choice("The game's model", 'default'), ...games.models.map((model) => choice(model, model))];
      fields.push({ id: 'model', kind: 'choice', label: 'Model', options, value: type?.model ?? 'default' });
    }
    return { title: type ? `Edit ${type.name}` : 'New piece type', fields };
  },
  async submit(context, { values: { name = '', description = '', model } }, gameId, typeId) {
    const { types } = context.services;
    const actor = context.actor(gameId);
    // Nothing is chosen when the type names a model that this host does not list.
    const input = { name, description, model: model || undefined };
    await context.show(typeSavedView(typeId ? types.edit(actor, typeId, input) : types.add(actor, input), !typeId));
  },
};
