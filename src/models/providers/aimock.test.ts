// The adapters against a server that we did not write, in case our stand-ins share our misreadings.
import { LLMock } from '@copilotkit/aimock';
import { describe, expect, onTestFinished, test } from 'vitest';
import { JPEG, openAdapter } from '../../../test/support/adapter.ts';

const content = 'Here I go.\nPOSITION: C2\nMOVE: C2 to C10';

describe.each(['anthropic/claude-sonnet-5-5', 'openai/gpt-6-luna', 'vllm/qwen3-vl'])('%s', (id) => {
  async function adapter(fixtures: (mock: LLMock) => unknown) {
    const mock = new LLMock({ host: '127.0.0.1', port: 0 });
    fixtures(mock);
    const url = await mock.start();
    onTestFinished(() => mock.stop());
    const prefix = id.split('/')[0].toUpperCase();
    return openAdapter({
      PIECEMIND_MODELS: id,
      [`${prefix}_BASE_URL`]: prefix === 'ANTHROPIC' ? url : `${url}/v1`,
      [`${prefix}_API_KEY`]: 'dummy',
    });
  }

  test('streams thinking and a move', async () => {
    const { ask } = await adapter((mock) => mock.onMessage(/ant/, { content, reasoning: 'The road is clear.' }));
    expect(await ask()).toMatchObject({ text: content, thinking: 'The road is clear.' });
  });

  test('knows a 429 and a stream that is cut', async () => {
    const { ask, faultOf } = await adapter((mock) => {
      mock.nextRequestError(429, { message: 'Slow down', type: 'rate_limit_error' });
      mock.on(
        { userMessage: /ant/, sequenceIndex: 0 },
        { content: 'MOVE: C2 to C1, and more' },
        { chunkSize: 7, truncateAfterChunks: 4, latency: 5 },
      );
      mock.onMessage(/ant/, { content });
    });
    expect([(await faultOf()).kind, (await faultOf()).kind, (await ask()).text]).toEqual(['limited', 'down', content]);
  });

  test('uses both tools', async () => {
    const toolCalls = [
      { name: 'roll_dice', arguments: '{"count":3,"sides":6}' },
      { name: 'zoom', arguments: '{"left":0,"top":0,"right":300,"bottom":200}' },
    ];
    const { ask } = await adapter((mock) =>
      mock
        .on({ predicate: ({ messages }) => messages.some(({ role }) => role === 'tool') }, { content })
        .onToolCall('zoom', { toolCalls }),
    );
    const tools = toolCalls.map(({ name }) => ({ name, description: 'A tool.', schema: { type: 'object' } }));
    const reply = await ask({ tools });
    expect(reply.toolCalls).toMatchObject(
      toolCalls.map((call) => ({ name: call.name, input: JSON.parse(call.arguments) })),
    );
    const response = reply.toolCalls.map(({ id, name }) => ({
      callId: id,
      text: 'Done.',
      image: name === 'zoom' ? JPEG.toString('base64') : undefined,
    }));
    expect((await ask({ tools, rounds: [{ reply, response }] })).text).toBe(content);
  });
});
