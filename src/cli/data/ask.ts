import { startEngine } from '../../app.ts';
import { isInUse, requireDatabase, requireWritable } from '../../db/folder/folder.ts';
import { askHost } from '../../db/folder/requests.ts';
import { urlOf } from '../../game/links.ts';
import type { Config } from '../../host/config.ts';
import { type Answers, answerHost } from '../../host/requests.ts';

/** Asks the running Piecemind, or opens its data folder if there is none. */
export async function ask<Request extends keyof Answers>(
  config: Config,
  ...words: [request: Request, ...details: string[]]
): Promise<Answers[Request]> {
  requireDatabase(config.dataDir);
  requireWritable(config.dataDir);
  if (isInUse(config.dataDir)) return (await askHost(config.dataDir, words)) as Answers[Request];
  const { host, port, publicUrl } = config.web;
  const url = publicUrl ?? urlOf(host, port);
  const { services, stop } = await startEngine(config);
  try {
    return answerHost(services, { url, port }, words) as Answers[Request];
  } finally {
    await stop();
  }
}
