import { getEventListeners } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PROVIDERS } from '../catalogue.ts';
import { send } from './wire.ts';

const SAID = { message: 'That is not supported.', code: 'unsupported_parameter', param: 'reasoning.summary' };

test.each([[{ error: SAID }], [[{ error: SAID }]], [{ detail: SAID }], [SAID]])(
  'the words, code and field are read from %j',
  async (body) => {
    const fetch = async () => Response.json(body, { status: 400 });
    const sent = send({ ...PROVIDERS.openai, key: 'dummy' }, 'http://127.0.0.1/v1/responses', {
      fetch,
      signal: new AbortController().signal,
    });
    await expect(sent).rejects.toMatchObject({
      failure: { ...SAID, status: 400, code: expect.stringContaining(SAID.code) },
    });
  },
);

test("the caller's signal goes to fetch, and the SDK leaves no listener on it", async () => {
  const { signal } = new AbortController();
  const fetch = async (_, init) => Response.json(init.signal === signal);
  const response = await send({ ...PROVIDERS.openai, key: 'dummy' }, 'http://127.0.0.1/v1/models', { fetch, signal });
  expect([await response.json(), getEventListeners(signal, 'abort')]).toEqual([true, []]);
});

test.each([
  ['OPENAI', 'for-openai'],
  ['VLLM', null],
])("OpenAI's own headers from the environment go only to OpenAI (%s)", async (prefix, seen) => {
  vi.stubEnv('OPENAI_CUSTOM_HEADERS', 'x-gateway-key: for-openai');
  vi.stubEnv('OPENAI_ORG_ID', 'for-openai');
  onTestFinished(() => void vi.unstubAllEnvs());
  let headers = new Headers();
  const fetch = async (_, init) => {
    headers = new Headers(init.headers);
    return new Response('{}');
  };
  await send({ prefix, key: 'own' } as any, 'http://127.0.0.1:1/v1', { signal: new AbortController().signal, fetch });
  expect(['x-gateway-key', 'openai-organization'].map((name) => headers.get(name))).toEqual([seen, seen]);
  expect(headers.get('authorization')).toBe('Bearer own');
});
