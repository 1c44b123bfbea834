import { expect, test } from 'vitest';
import { PROVIDERS } from '../../catalogue.ts';
import { ResponsesClient } from './client.ts';
import { failureOf } from './failures.ts';

const SAID = { message: 'That is not supported.', code: 'unsupported_parameter', param: 'reasoning.summary' };

test.each([{ error: SAID }, { detail: SAID }, SAID])('the words, code and field are read from %j', async (body) => {
  const setup = { ...PROVIDERS.openai, url: 'http://127.0.0.1/v1', key: 'dummy' };
  const client = new ResponsesClient(setup, async () => Response.json(body, { status: 400 }));
  expect(await client.responses.create({}).catch(failureOf)).toMatchObject({
    ...SAID,
    status: 400,
    code: expect.stringContaining(SAID.code),
  });
});
