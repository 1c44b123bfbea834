// How a command in another terminal asks the running host to do something, so that the database keeps one writer.
// A request is an empty file whose name says it all, because one that root has made may not be readable by the host.
import { randomUUID } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readFileSync, renameSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { APOLOGY, orRefuse, UserError } from '../../game/errors.ts';

const PREFIX = 'piecemind.request.';
const LOOK_MS = 200;
const LOOKS = 50;

/** Only one side can remove a request: the host, to act on it, or the asker, to take it back. */
function take(file: string): boolean {
  try {
    unlinkSync(file);
    return true;
  } catch {
    return false;
  }
}

/** In a folder that is shared, such as the system's temporary one, other users can make files too. */
function isFromHost(file: string): boolean {
  const owner = lstatSync(file, { throwIfNoEntry: false })?.uid;
  return owner !== undefined && [0, process.getuid?.()].includes(owner);
}

/** Answers requests, in the process that holds the folder's lock. Returns a function that stops the answering. */
export function answerRequests(
  folder: string,
  answer: (words: string[]) => unknown,
  onError: (error: unknown) => void,
): () => void {
  const fileOf = (name: string): string => join(folder, PREFIX + name);
  const names = (): string[] =>
    (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) =>
      name.startsWith(PREFIX) ? name.slice(PREFIX.length) : [],
    );
  const outcomeOf = (words: string[]): object => {
    try {
      return { result: answer(words) };
    } catch (error) {
      if (!(error instanceof UserError)) onError(error);
      return { refusal: error instanceof UserError ? error.message : APOLOGY };
    }
  };
  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      onError(error);
    }
  };
  const look = (): void => {
    for (const name of names()) {
      const [kind, id, ...words] = name.split('.');
      if (kind !== 'ask' || !isFromHost(fileOf(name)) || !take(fileOf(name))) continue;
      writeFileSync(fileOf(`partial.${id}`), JSON.stringify(outcomeOf(words)), { mode: 0o600, flag: 'wx' });
      renameSync(fileOf(`partial.${id}`), fileOf(`answer.${id}`));
    }
  };
  // Whoever asked the last process has given up by now.
  guarded(() => {
    for (const name of names()) take(fileOf(name));
  });
  const timer = setInterval(() => guarded(look), LOOK_MS).unref();
  return () => clearInterval(timer);
}

/** Each word of the request must be letters or digits only, because it becomes a part of a file's name. */
export async function askHost(folder: string, words: string[]): Promise<unknown> {
  const id = randomUUID();
  const request = join(folder, PREFIX + ['ask', id, ...words].join('.'));
  const answer = join(folder, `${PREFIX}answer.${id}`);
  const silent = (outcome: string): string =>
    `The Piecemind that is using ${folder} does not answer. ${outcome} Try again, or stop it first.`;
  orRefuse(() => writeFileSync(request, '', { mode: 0o600 }), silent('Nothing was changed.'));
  for (let looks = 0; looks < LOOKS && !existsSync(answer); looks++) await sleep(LOOK_MS);
  if (!existsSync(answer))
    throw new UserError(silent(take(request) ? 'Nothing was changed.' : 'It may have done as you asked.'));
  const { result, refusal } = JSON.parse(readFileSync(answer, 'utf8'));
  take(answer);
  if (refusal) throw new UserError(refusal);
  return result;
}
