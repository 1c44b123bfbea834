// Having a rulebook's pages read, and checking them.
import { setTimeout as sleep } from 'node:timers/promises';
import type { APIButtonComponent } from 'discord.js';
import type { Rulebook } from '../../documents/rulebook/rulebook.ts';
import { UserError } from '../../game/errors.ts';
import { describeUse, REMOVE_QUESTION, REPLACE_QUESTION, REREAD_QUESTION } from '../../game/pages/progress.ts';
import type { Game } from '../../game/types.ts';
import { type Actor, requireEditor } from '../../services/people/actor.ts';
import { downloadDocument } from '../incoming/attachments.ts';
import type { Context } from '../interactions/context.ts';
import {
  type Control,
  type Field,
  type Form,
  LONGEST_FIELD,
  MOST_FIELDS,
  MOST_FILES,
} from '../interactions/control.ts';
import { button, buttons, type Row, type View } from '../views/components.ts';
import { DRAFT_BUTTON } from '../views/panel.ts';
import { PAGE_CONTROLS as NAMES, pageView, rulebookView } from '../views/rulebook.ts';
import { confirm } from './game.ts';
import { showStoppedSave, takeBackButton } from './versions.ts';

/** Progress is shown no more often than this, to stay within Discord's rate limit. */
const PROGRESS_MS = 2000;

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
function waysToTypes({ services }: Context, game: Game): APIButtonComponent[] {
  if (services.types.list(game).length > 0 || !services.games.rules(game)) return [];
  const canDraft = services.rulebooks.canRead(game);
  const add = button('Add a piece type', ['type-form', game.id], canDraft ? 'plain' : 'main');
  return canDraft ? [button('Draft the pieces', [DRAFT_BUTTON, game.id], 'main'), add] : [add];
}

export function firstTypeButtons(context: Context, game: Game): Row[] {
  return buttons(...waysToTypes(context, game));
}

function editor(context: Context, gameId: number | undefined): Actor {
  const actor = context.actor(gameId);
  requireEditor(actor, "see to the rulebook's pages");
  return actor;
}

/** Undefined if the game has no pages for a model to read. */
export function pagesView(context: Context, gameId: number, opening = ''): View | undefined {
  const game = context.services.access.byId(gameId);
  const view = context.services.rulebooks.view(game);
  const next = [takeBackButton(context, game) ?? [], waysToTypes(context, game)].flat();
  return view && rulebookView(gameId, view, opening, next);
}

function listView(context: Context, gameId: number): View {
  const content = 'This game has no pages for a model to read. `/game edit` takes a rulebook, or photos of its pages.';
  return pagesView(context, gameId) ?? { content };
}

/** Shows the pages, and keeps that message current for as long as they are being read. */
export async function showPages(context: Context, gameId?: number): Promise<void> {
  const { game } = editor(context, gameId);
  const { rulebooks } = context.services;
  let shown = listView(context, game.id);
  let isReading = rulebooks.view(game)?.isReading ?? false;
  const finished = rulebooks.finished(game).then(() => false);
  await context.show(shown);
  while (isReading) {
    isReading = await Promise.race([finished, sleep(PROGRESS_MS, true, { ref: false })]);
    if (!context.table.client.isReady()) return;
    const view = listView(context, game.id);
    if (JSON.stringify(view) !== JSON.stringify(shown)) await context.revise(view);
    shown = view;
  }
}

async function showPage(context: Context, gameId = 0, pageId = 0): Promise<void> {
  const { rulebooks } = context.services;
  const actor = editor(context, gameId);
  const [page, view] = [rulebooks.page(actor, pageId), rulebooks.view(actor.game)];
  const shown = view ? pageView(gameId, view, page, rulebooks.jpeg(actor, pageId)) : listView(context, gameId);
  await context.deferInPlace();
  await context.reply(shown);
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

const correctForm: Form = {
  name: NAMES.correct,
  open(context, gameId, pageId = 0) {
    const { label, text, offline } = context.services.rulebooks.page(editor(context, gameId), pageId);
    const values = inFields(text ?? offline);
    if (values.length > MOST_FIELDS || values.some(({ length }) => length > LONGEST_FIELD))
      throw new UserError("That text is too long for a form. Correct it on the game's manage page: see /game link.");
    const fields = values.map((value, at): Field => {
      return {
        id: `text-${at}`,
        kind: 'paragraph',
        label: at === 0 ? 'Text' : `Text, part ${at + 1}`,
        max: LONGEST_FIELD,
        value,
      };
    });
    return { title: label, fields };
  },
  submit(context, { values }, gameId, pageId = 0, base) {
    const text = Object.values(values).join('\n');
    const { stoppedId } = context.services.rulebooks.correct(editor(context, gameId), pageId, text, base);
    return stoppedId ? showStoppedSave(context, gameId, stoppedId) : showPage(context, gameId, pageId);
  },
};

const addForm: Form = {
  name: NAMES.add,
  open(context, gameId) {
    editor(context, gameId);
    const help = `Up to ${MOST_FILES} at a time. They go after the others.`;
    return {
      title: 'Add pages',
      fields: [{ id: 'pages', kind: 'file', label: 'Photos of pages', help, several: true, required: true }],
    };
  },
  async submit(context, { fileLists }, gameId) {
    const actor = editor(context, gameId);
    await context.deferInPlace();
    const rulebook = await openFiles(context, fileLists.pages ?? [], actor.game);
    if (rulebook?.rules)
      throw new UserError(
        'Only photos and scans can be added as pages. To replace the rules with a file, use /game edit.',
      );
    if (rulebook) context.services.rulebooks.give(actor, rulebook);
    await showPages(context, gameId);
  },
};

const LISTING_VERBS = ['readAll', 'reread', 'cancel', 'use', 'replace', 'discard', 'remove'] as const;

/** A button that does something to the pages, and then lists them. */
function listing(verb: (typeof LISTING_VERBS)[number]): Control {
  return {
    name: NAMES[verb],
    run(context, gameId, pageId = 0) {
      context.services.rulebooks[verb](editor(context, gameId), pageId);
      return showPages(context, gameId);
    },
  };
}

/** Reads the pages that need it, or one page. It asks before a correction is lost. */
const read: Control = {
  name: NAMES.read,
  run(context, gameId = 0, pageId) {
    const { rulebooks } = context.services;
    const actor = editor(context, gameId);
    if (pageId !== undefined && rulebooks.page(actor, pageId).isCorrected)
      return confirm(context, REREAD_QUESTION, 'Read it again', [NAMES.reread, gameId, pageId]);
    rulebooks.read(actor, pageId);
    return showPages(context, gameId);
  },
};

const askUse: Control = {
  name: NAMES.askUse,
  run(context, gameId = 0) {
    const view = context.services.rulebooks.view(editor(context, gameId).game);
    return view
      ? confirm(context, describeUse(view), 'Use this text', [NAMES.use, gameId])
      : showPages(context, gameId);
  },
};

function asking(name: string, question: string, label: string, then: string): Control {
  return { name, run: (context, ...ids) => confirm(context, question, label, [then, ...ids]) };
}

function moving(name: string, step: -1 | 1): Control {
  return {
    name,
    run(context, gameId, pageId = 0) {
      context.services.rulebooks.move(editor(context, gameId), pageId, step);
      return showPage(context, gameId, pageId);
    },
  };
}

export const RULEBOOK_CONTROLS: (Control | Form)[] = [
  { name: NAMES.list, run: showPages },
  { name: NAMES.open, run: showPage },
  { name: NAMES.pick, run: (context, gameId, _menu, pageId) => showPage(context, gameId, pageId) },
  ...LISTING_VERBS.map(listing),
  read,
  askUse,
  asking(NAMES.askReplace, REPLACE_QUESTION, 'Replace the rules', NAMES.replace),
  asking(NAMES.askDiscard, 'Discard the pages? The rules stay as they are now.', 'Discard the pages', NAMES.discard),
  asking(NAMES.askRemove, REMOVE_QUESTION, 'Remove', NAMES.remove),
  moving(NAMES.earlier, -1),
  moving(NAMES.later, 1),
  correctForm,
  addForm,
];
