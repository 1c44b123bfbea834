// Having a rulebook's pages read, and checking them.
import type { APIButtonComponent } from 'discord.js';
import type { Rulebook } from '../../documents/rulebook/rulebook.ts';
import { UserError } from '../../game/errors.ts';
import { PAGE_VERBS, type PageVerb, pageActions, rulebookActions } from '../../game/pages/actions.ts';
import type { Game } from '../../game/types.ts';
import type { Actor } from '../../services/people/actor.ts';
import { downloadDocument } from '../incoming/attachments.ts';
import type { Context } from '../interactions/context.ts';
import {
  type Control,
  type Field,
  type Form,
  LONGEST_FIELD,
  MOST_FIELDS,
  MOST_FILES,
  type Outcome,
  ofGame,
} from '../interactions/control.ts';
import { button, type View } from '../views/components.ts';
import { pageView, rulebookView } from '../views/rulebook.ts';
import { follow } from './follow.ts';
import { confirm } from './game.ts';
import { showStoppedSave, takeBackButton } from './versions.ts';

type Scope = keyof typeof PAGE_VERBS;

export async function openFiles(
  context: Context,
  files: { url: string }[],
  game?: Game,
): Promise<Rulebook | undefined> {
  if (files.length === 0) return undefined;
  await context.defer();
  const loaders = files.map((file) => () => downloadDocument(file));
  return context.services.rulebooks.open(loaders, game);
}

/** The ways to give piece types to a game that has rules and none yet. */
export function waysToTypes({ services }: Context, game: Game): APIButtonComponent[] {
  if (services.types.list(game).length > 0 || !services.games.rules(game)) return [];
  const canDraft = services.rulebooks.canRead(game);
  const add = button('Add a piece type', ['type-form', game.id], canDraft ? 'plain' : 'main');
  return canDraft ? [button('Draft the pieces', ['draft-open', game.id], 'main'), add] : [add];
}

function editor(context: Context): Actor {
  return context.editor("see to the rulebook's pages");
}

/** Undefined if the game has no pages for a model to read. */
export function pagesView(context: Context, gameId: number, opening = ''): View | undefined {
  const game = context.services.access.byId(gameId);
  const view = context.services.rulebooks.view(game);
  const next = [takeBackButton(context, game) ?? [], waysToTypes(context, game)].flat();
  return view && rulebookView(gameId, view, opening, next);
}

/** Shows the pages, and keeps that message current for as long as they are being read. */
export function showPages(context: Context): Promise<undefined> {
  const { game } = editor(context);
  const content = 'This game has no pages for a model to read. `/game edit` takes a rulebook, or photos of its pages.';
  return follow(context, () => pagesView(context, game.id) ?? { content }, context.services.rulebooks.finished(game));
}

export function showPage(context: Context, pageId = 0): Outcome {
  const { rulebooks } = context.services;
  const actor = editor(context);
  const [page, view] = [rulebooks.page(actor, pageId), rulebooks.view(actor.game)];
  if (!view) return showPages(context);
  return pageView(actor.game.id, view, page, rulebooks.jpeg(actor, pageId));
}

/** Cuts at line ends, and leaves each field room to grow. */
function inFields(text: string): string[] {
  const fields: string[][] = [[]];
  for (const line of text.split('\n')) {
    const last = fields.at(-1) ?? [];
    if (last.length > 0 && [...last, line].join('\n').length > LONGEST_FIELD * 0.8) fields.push([line]);
    else last.push(line);
  }
  return fields.map((lines) => lines.join('\n'));
}

export const correctForm: Form = {
  open(context, pageId = 0) {
    const { label, text, offline } = context.services.rulebooks.page(editor(context), pageId);
    const values = inFields(text ?? offline);
    if (values.length > MOST_FIELDS || values.some(({ length }) => length > LONGEST_FIELD))
      throw new UserError("That text is too long for a form. Correct it on the game's manage page: see /game link.");
    const fields = values.map(
      (value, at): Field => ({
        id: `text-${at}`,
        kind: 'paragraph',
        label: at === 0 ? 'Text' : `Text, part ${at + 1}`,
        max: LONGEST_FIELD,
        value,
      }),
    );
    return { title: label, fields };
  },
  submit(context, { values }, pageId = 0, base) {
    const text = Object.values(values).join('\n');
    const { stoppedId } = context.services.rulebooks.correct(editor(context), pageId, text, base);
    return stoppedId ? showStoppedSave(context, stoppedId) : showPage(context, pageId);
  },
};

export const addForm: Form = {
  open(context) {
    editor(context);
    const help = `Up to ${MOST_FILES} at a time. They go after the others.`;
    return {
      title: 'Add pages',
      fields: [{ id: 'pages', kind: 'file', label: 'Photos of pages', help, several: true, required: true }],
    };
  },
  async submit(context, { files }) {
    const actor = editor(context);
    await context.deferInPlace();
    const rulebook = await openFiles(context, files.pages ?? [], actor.game);
    if (rulebook?.rules)
      throw new UserError(
        'Only photos and scans can be added as pages. To replace the rules with a file, use /game edit.',
      );
    if (rulebook) context.services.rulebooks.give(actor, rulebook);
    await showPages(context);
  },
};

function act(context: Context, verb: PageVerb, pageId?: number): Outcome {
  context.services.rulebooks.act(editor(context), verb, pageId);
  return verb === 'earlier' || verb === 'later' ? showPage(context, pageId) : showPages(context);
}

function askFirst(context: Context, scope: Scope, verb: PageVerb, ids: number[]): Outcome {
  const [pageId] = ids;
  const { rulebooks } = context.services;
  const actor = editor(context);
  const view = rulebooks.view(actor.game);
  const actions = view && (pageId ? pageActions(view, rulebooks.page(actor, pageId)) : rulebookActions(view));
  const action = actions?.find((each) => each.verb === verb);
  if (!action?.warning) return showPages(context);
  return confirm(`${action.label}? ${action.warning}`, action.label, [`${scope}-${verb}`, actor.game.id, ...ids]);
}

/** Each action has a control that does it, and one that asks first. Both take a page's id if the action is on one. */
export function actionControls(scope: Scope): [string, Control | Form][] {
  return PAGE_VERBS[scope].flatMap((verb): [string, Control | Form][] => [
    [`${scope}-${verb}`, ofGame((context, pageId) => act(context, verb, pageId))],
    [`${scope}-ask-${verb}`, ofGame((context, ...ids) => askFirst(context, scope, verb, ids))],
  ]);
}
