import { setTimeout as sleep } from 'node:timers/promises';
import { scriptedAnswer } from '../../../game/demo/demo.ts';
import type { ProviderSetup } from '../../catalogue.ts';
import type { Checked, Connection, ModelRequest, Provider, Reply } from '../../provider.ts';

/** Not in the catalogue, so a host cannot list it and no real game can reach it. */
export const SCRIPTED_SETUP: ProviderSetup = {
  api: 'scripted',
  label: 'The scripted model',
  prefix: 'SCRIPTED',
  url: '',
  key: undefined,
  concurrency: 100,
  timeoutFactor: 1,
};

const WORD_MS = 90;

/** Reads the demo's script out a word at a time. It never looks at the photo. */
export class ScriptedProvider implements Provider {
  async stream(_model: string, { prompt }: ModelRequest, connection: Connection): Promise<Reply> {
    const { thinking, text } = scriptedAnswer(prompt.shared, prompt.own);
    for (const word of thinking.split(/(?<= )/)) {
      await sleep(WORD_MS, undefined, { signal: connection.signal });
      connection.onText(word);
    }
    return { thinking, text, toolCalls: [], native: null };
  }

  async check(): Promise<Checked> {
    return { isListed: true };
  }
}
