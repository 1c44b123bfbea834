// One adapter and its stand-in, with no pool to try again for it and no game above it.
import { expect, onTestFinished } from 'vitest';
import { readConfig } from '../../src/host/config.ts';
import { splitModel } from '../../src/models/catalogue.ts';
import { createBackends } from '../../src/models/pool/backends.ts';
import { plainRequest } from '../../src/models/provider.ts';
import { SharedPhoto } from '../../src/models/shared-photo.ts';
import { Anthropic } from '../stand-ins/anthropic.ts';
import { OpenAi } from '../stand-ins/openai.ts';
import { Responses } from '../stand-ins/responses.ts';
import { quarters } from './photos.ts';

export const JPEG = await quarters(64, 48).jpeg().toBuffer();
export const PROMPT = { system: 'Rules.', shared: 'The board.', own: '<name>\nant\n</name>' };

/** The adapter of the first model in these settings. `heard` is what it has said of its latest call. */
export async function openAdapter(env) {
  const { pool, providers } = readConfig(env);
  const [id] = pool.models;
  const { provider: prefix, model: name } = splitModel(id);
  const backends = await createBackends(providers);
  const { provider } = backends[id] ?? backends[prefix];
  const photo = new SharedPhoto(1, () => JPEG);
  const heard = { text: '', usage: undefined as any, usd: undefined };
  const call = ({ fileId, signal = new AbortController().signal, ...changes }: any) => {
    const request = { ...plainRequest(PROMPT, [photo]), effort: pool.effort, ...changes };
    request.fileIds = fileId && new Map([[photo, fileId]]);
    Object.assign(heard, { text: '', usage: undefined });
    const send = (url, init) =>
      fetch(
        url,
        SharedPhoto.fillIn(request.photos, init, () => {}),
      );
    const onText = (delta) => Object.assign(heard, { text: heard.text + delta });
    const onUsage = (usage, usd) => Object.assign(heard, { usage, usd });
    return [request, { signal, fetch: send, onText, onUsage }] as const;
  };
  const ask = (changes = {}, model = name) => provider.stream(model, ...call(changes));
  return {
    provider,
    heard,
    ask,
    faultOf: (changes = {}) =>
      ask(changes).then(
        ({ text }) => expect.fail(`It answered: ${text}`),
        (fault) => fault,
      ),
    warm: (changes = {}) => provider.warm?.(name, ...call(changes)),
    check: (model = name) => provider.check(model),
    traits: async () => provider.traits?.(name),
  };
}

/** The adapter for a provider, and that provider's stand-in. `env` may be a function of the stand-in's address. */
export async function adapterOn(provider: string, env: object | ((url: string) => object) = {}) {
  const own = { anthropic: Anthropic, openai: Responses }[provider];
  const model = (await (own ? own.start() : OpenAi.start(provider))) as Anthropic & OpenAi;
  onTestFinished(async () => {
    await model.close();
    expect(model.violations).toEqual([]);
  });
  const changes = typeof env === 'function' ? env(model.url) : env;
  return { model, ...(await openAdapter({ ...model.env, PIECEMIND_MODELS: model.id, ...changes })) };
}
