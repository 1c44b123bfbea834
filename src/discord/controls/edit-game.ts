// Changing a game's name and rules.
import { cleanText } from '../../game/text.ts';
import type { Context } from '../interactions/context.ts';
import { type Form, LONGEST_FIELD, type Result } from '../interactions/control.ts';
import { buttons } from '../views/components.ts';
import { bold, escapeText } from '../views/markdown.ts';
import { nameField, rulesField, rulesFileField } from './fields.ts';
import { openFiles, pagesView } from './rulebook.ts';
import { showStoppedSave, takeBackButton } from './versions.ts';

/** `base` is the version of the rules that the form showed. The command's own options have none. */
export async function editGame(
  context: Context,
  { name, rules, files }: { name?: string; rules?: string; files: { url: string }[] },
  base?: number,
): Promise<Result> {
  const { access, games, rulebooks } = context.services;
  const actor = context.editor();
  const rulebook = await openFiles(context, files, actor.game);
  games.edit(actor, { name });
  const isUntouched = base !== undefined && cleanText(rules ?? '') === games.rules({ ...actor.game, rulebookId: base });
  const typed = isUntouched ? undefined : rules;
  // A form's text is the whole of the rules, to which photos are added. Any other typed text follows the upload.
  const isWhole = !rulebook || (base !== undefined && !rulebook.rules && Boolean(typed?.trim()));
  const saved = isWhole && typed !== undefined ? rulebooks.versions.save(actor, typed, base) : undefined;
  const receipt = rulebook ? rulebooks.give(actor, rulebook, isWhole ? '' : typed) : '';
  const game = access.byId(actor.game.id);
  const done = `Saved ${bold(game.name)}. Changes count from the next turn.`;
  const pages = rulebook && pagesView(context, game.id, saved?.stoppedId ? '' : done);
  if (saved?.stoppedId) {
    await context.show(showStoppedSave(context, saved.stoppedId));
    return pages;
  }
  const components = buttons(rulebook && takeBackButton(context, game));
  return pages ?? { content: `${escapeText(receipt)} ${done}`.trim(), components };
}

/** Its ids are the game, the version that is in use, and the version whose text it shows if that is another. */
export const editGameForm: Form = {
  open(context, base, shownId) {
    const actor = context.editor();
    const rules = context.services.rulebooks.versions.find(actor, shownId ?? base ?? actor.game.rulebookId).text;
    const help = 'The rules are too long for a form. A file replaces them, and photos are added to them.';
    const rulesFields =
      rules.length <= LONGEST_FIELD
        ? [{ ...rulesField, value: rules }, rulesFileField]
        : [{ ...rulesFileField, label: 'New rules file', help }];
    return { title: 'Edit the game', fields: [{ ...nameField, value: actor.game.name }, ...rulesFields] };
  },
  submit: (context, { values: { name, rules }, files }, base) =>
    editGame(context, { name, rules, files: files.rules_file ?? [] }, base),
};
