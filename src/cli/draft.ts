// `piecemind draft`. Only the game file goes to standard output, so that it can be redirected to a file.
import { parse } from 'node:path';
import { writeGameFile } from '../documents/game-file/game-file.ts';
import { documentTooLarge, readRulesFile } from '../documents/rulebook/rules-file.ts';
import { additionsOf } from '../game/draft/additions.ts';
import { UserError } from '../game/errors.ts';
import { LIMITS } from '../game/limits.ts';
import { cleanName, clip, plural } from '../game/text.ts';
import { describeSpending } from '../game/turn/summary.ts';
import type { Config } from '../host/config.ts';
import { photoTooLarge } from '../photos/photo.ts';
import type { Actor } from '../services/actor.ts';
import type { ReadyDraft } from '../services/drafts/drafts.ts';
import { UNNAMED } from '../services/games.ts';
import { readTypedFile } from './read-file.ts';
import { withThrowawayEngine } from './throwaway.ts';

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

export async function draft(config: Config, paths: string[], setupPath: string | undefined): Promise<number> {
  const files = paths.map((path) => readTypedFile(path, LIMITS.documentBytes, documentTooLarge));
  const photo = setupPath === undefined ? undefined : readTypedFile(setupPath, LIMITS.photoBytes, photoTooLarge);
  return withThrowawayEngine({ ...config, logLevel: 'error' }, async ({ services }) => {
    const { access, games, drafts, setupPhotos, runner } = services;
    const { id } = games.create({ name: UNNAMED, rules: '', settings: {}, pieceTypes: [] }, { table: 'web' });
    const host = (): Actor => ({ game: access.byId(id), player: undefined, manager: true, name: 'The host' });
    // A missing key or a bad photo is refused before anything is paid for.
    runner.setupCalls.requireReady(host().game);
    if (photo) await setupPhotos.keep(host(), async () => photo);
    const read = await Promise.all(files.map(readRulesFile));
    games.edit(host(), { rules: read.map(({ rules }) => rules).join('\n\n') });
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
