// `piecemind draft`. Only the game file goes to standard output, so that it can be redirected to a file.

import { parse } from 'node:path';
import { writeGameFile } from '../documents/game-file/game-file.ts';
import { documentTooLarge } from '../documents/rulebook/rules-file.ts';
import { additionsOf } from '../game/draft/additions.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { describeOffer, describeReading, toRead } from '../game/pages/progress.ts';
import { cleanName, cleanText, clip, plural } from '../game/text.ts';
import { describeSpending } from '../game/turn/summary.ts';
import type { Config } from '../host/config.ts';
import { photoTooLarge } from '../photos/photo.ts';
import type { Actor } from '../services/actor.ts';
import type { ReadyDraft } from '../services/drafts/drafts.ts';
import { UNNAMED } from '../services/games.ts';
import type { Services } from '../services/services.ts';
import { readTypedFile } from './read-file.ts';
import { withThrowawayEngine } from './throwaway.ts';

const READING_ROUNDS = 2;

function comments({ draft, cautions }: ReadyDraft): string[] {
  const questions = draft.questions.flatMap(({ question, quote, suggestion }, at) => [
    `Question ${at + 1}: ${question}`,
    quote && `  The rules say: ${quote}`,
    suggestion && `  Suggestion: ${suggestion}`,
  ]);
  const lines = [
    'A model drafted this, so check it, the counts above all.',
    ...cautions,
    questions.length > 0 && 'The rules leave these questions open. To settle one, add its answer to the rules.',
    ...questions,
  ];
  return lines.filter(Boolean).map((line) => `# ${line}\n`);
}

function gameFileOf(state: ReadyDraft, standInName: string): string {
  const { draft, base } = state;
  const { pieceTypes, sides } = additionsOf(draft, base);
  const settings = { takeTurns: draft.takeTurns };
  const file = writeGameFile({ ...base, name: draft.name || standInName, settings, pieceTypes, sides });
  return `${comments(state).join('')}\n${file}`;
}

/** Running the command is the consent to have pages read. One that fails is tried once more. */
async function readRulebook({ rulebooks }: Services, host: Actor, files: (() => Promise<Buffer>)[]): Promise<void> {
  console.error(cleanText(rulebooks.give(host, await rulebooks.open(files, host.game))));
  let view = rulebooks.view(host.game);
  if (!view || toRead(view).length === 0) return;
  console.error(`Reading. ${describeOffer(view)}`);
  for (let round = 0; round < READING_ROUNDS && view && toRead(view).length > 0; round++) {
    rulebooks.read(host);
    view = await rulebooks.finished(host.game);
  }
  if (!view) return;
  // With some of a scan missing, a draft would pass off half of the rules as all of them.
  if (view.use !== 'used') throw new UserError(`${describeReading(view)} Nothing was drafted.`);
  console.error(cleanText(describeReading(view)));
}

export async function draft(config: Config, paths: string[], setupPath: string | undefined): Promise<number> {
  const files = paths.map((path) => async () => readTypedFile(path, LIMITS.photoBytes, documentTooLarge));
  const photo = setupPath === undefined ? undefined : readTypedFile(setupPath, LIMITS.photoBytes, photoTooLarge);
  return withThrowawayEngine({ ...config, logLevel: 'error' }, async ({ services }) => {
    const { access, games, drafts, setupPhotos, runner } = services;
    const { id } = games.create({ name: UNNAMED, rules: '', settings: {}, pieceTypes: [] }, { table: 'web' });
    const host = (): Actor => ({ game: access.byId(id), player: undefined, manager: true, name: 'The host' });
    // A missing key or a bad photo is refused before anything is paid for.
    runner.setupCalls.requireReady(host().game);
    if (photo) await setupPhotos.keep(host(), async () => photo);
    await readRulebook(services, host(), files);
    console.error(`Drafting. ${drafts.requireOffer(host()).terms}`);
    await drafts.start(host());
    await drafts.settled(host().game);
    const state = drafts.state(host().game);
    console.error(`Used ${describeSpending(games.spending(host().game))}.`);
    if (state.stage !== 'ready')
      throw new UserError(state.stage === 'failed' ? state.problem : 'The draft was stopped.');
    process.stdout.write(gameFileOf(state, clip(cleanName(parse(paths[0] ?? '').name), LIMITS.name) || UNNAMED));
    const { types, sides, questions } = state.draft;
    console.error(
      `Drafted ${plural(types.length, 'piece type')} and ${plural(sides.length, 'side')}, with ${plural(questions.length, 'question')}.`,
    );
    return 0;
  });
}
