// `piecemind draft`. Only the game file goes to standard output, so that it can be redirected to a file.

import { parse } from 'node:path';
import { writeGameFile } from '../../documents/game-file/game-file.ts';
import { documentTooLarge } from '../../documents/rulebook/rules-file.ts';
import { additionsOf } from '../../game/draft/additions.ts';
import type { Draft } from '../../game/draft/draft.ts';
import { UserError } from '../../game/errors.ts';
import { LIMITS } from '../../game/limits.ts';
import {
  allUnread,
  countPages,
  describeOffer,
  describePrice,
  describeReading,
  toRead,
} from '../../game/pages/progress.ts';
import { cleanName, cleanText, clip, plural } from '../../game/text.ts';
import { describeSpending } from '../../game/turn/summary.ts';
import type { Config } from '../../host/config.ts';
import { photoTooLarge } from '../../photos/photo.ts';
import type { ReadyDraft } from '../../services/drafts/drafts.ts';
import { UNNAMED } from '../../services/games/games.ts';
import type { Actor } from '../../services/people/actor.ts';
import type { Services } from '../../services/services.ts';
import { readTypedFile } from './read-file.ts';
import { withThrowawayEngine } from './throwaway.ts';

const READING_ROUNDS = 2;

const NO_COUNTS = 'With --setup and a photo of the set-up, the model counts the pieces.';

/** What to check in the draft. An open count is one that a photo could settle. */
function warningsOf({ draft, cautions }: ReadyDraft, hasPhoto: boolean): string[] {
  const isOpen = draft.sides.some(({ counts }) => counts.includes(null));
  return isOpen && !hasPhoto ? [...cautions, NO_COUNTS] : cautions;
}

function comments({ questions }: Draft, warnings: string[]): string {
  const lines = [
    'A model drafted this, so check it, the counts above all.',
    ...warnings,
    questions.length > 0 && 'The rules leave these questions open. To settle one, add its answer to the rules.',
    questions.length > 0 && 'Put it under a line that says "House rules", so that it wins over a description.',
    ...questions.flatMap(({ question, quote, suggestion }, at) => [
      `Question ${at + 1}: ${question}`,
      quote && `  The rules say: ${quote}`,
      suggestion && `  Suggestion: ${suggestion}`,
    ]),
  ];
  return lines
    .filter(Boolean)
    .map((line) => `# ${line}\n`)
    .join('');
}

function printDraft({ draft, base }: ReadyDraft, standInName: string, warnings: string[]): void {
  const { pieceTypes, sides } = additionsOf(draft, base);
  const settings = { takeTurns: draft.takeTurns };
  const file = writeGameFile({ ...base, name: draft.name || standInName, settings, pieceTypes, sides });
  process.stdout.write(`${comments(draft, warnings)}\n${file}`);
  const made = `${plural(pieceTypes.length, 'piece type')} and ${plural(sides.length, 'side')}`;
  console.error([`Drafted ${made}, with ${plural(draft.questions.length, 'question')}.`, ...warnings].join('\n'));
}

/** Running the command is the consent to have pages read. One that fails is tried once more. Resolves with whether any was. */
async function readPages({ rulebooks }: Services, host: Actor, allPages: boolean): Promise<boolean> {
  const wanted = allPages ? allUnread : toRead;
  let view = rulebooks.view(host.game);
  if (!view || wanted(view).length === 0) return false;
  const pages = wanted(view);
  console.error(
    `Reading${allPages ? ` ${countPages(pages)}. ${describePrice(view, pages)}` : `. ${describeOffer(view)}`}`,
  );
  for (let round = 0; round < READING_ROUNDS && view && wanted(view).length > 0; round++) {
    rulebooks.act(host, allPages ? 'read-all' : 'read');
    await rulebooks.finished(host.game);
    view = rulebooks.view(host.game);
  }
  if (!view) return false;
  // With some of a scan missing, a draft would pass off half of the rules as all of them.
  if (view.use !== 'used') {
    // What was read has been paid for, and this database is about to go.
    for (const { label, text } of view.pages) if (text) console.error(`\n${label}:\n${cleanText(text)}\n`);
    throw new UserError(`${describeReading(view)} Nothing was drafted.`);
  }
  console.error(cleanText(describeReading(view)));
  return true;
}

export async function draft(
  config: Config,
  paths: string[],
  { setup, 'all-pages': allPages = false }: { setup?: string; 'all-pages'?: boolean },
): Promise<void> {
  const files = paths.map((path) => async () => readTypedFile(path, LIMITS.photoBytes, documentTooLarge));
  const photo = setup === undefined ? undefined : readTypedFile(setup, LIMITS.photoBytes, photoTooLarge);
  return withThrowawayEngine({ ...config, logLevel: 'error' }, async ({ services }) => {
    const { access, games, drafts, rulebooks, setupPhotos, setupCalls } = services;
    const { id } = games.create({ name: UNNAMED, rules: '', settings: {}, pieceTypes: [] }, { table: 'web' });
    const host = (): Actor => ({ game: access.byId(id), player: undefined, manager: true, name: 'The host' });
    // A missing key or a bad photo is refused before anything is paid for.
    setupCalls.requireReady(host().game);
    if (photo) await setupPhotos.keep(host(), async () => photo);
    console.error(cleanText(rulebooks.give(host(), await rulebooks.open(files, host().game))));
    const wasRead = await readPages(services, host(), allPages);
    console.error(`Drafting. ${drafts.requireOffer(host()).terms}`);
    await drafts.start(host());
    await drafts.settled(host().game, (delay) => delay && console.error(delay));
    const state = drafts.state(host().game);
    console.error(`Used ${describeSpending(games.spending(host().game))}.`);
    const name = clip(cleanName(parse(paths[0] ?? '').name), LIMITS.name) || UNNAMED;
    if (state.stage === 'ready') return printDraft(state, name, warningsOf(state, photo !== undefined));
    const problem = state.stage === 'failed' ? state.problem : 'The draft was stopped.';
    if (!wasRead) throw new UserError(problem);
    // The reading was paid for, and this database is about to go.
    process.stdout.write(writeGameFile({ ...games.blueprint(host().game), name }));
    throw new UserError(`${problem} The game file has the rules that were read, and no piece types.`);
  });
}
