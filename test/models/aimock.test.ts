// The adapters against a server that we did not write, in case our stand-ins share our misreadings.
import { LLMock } from '@copilotkit/aimock';
import { describe, expect, onTestFinished, test } from 'vitest';
import { openEngine } from '../support/engine.ts';

const content = 'Here I go.\nPOSITION: C2\nMOVE: C2 to C10';

describe.each(['anthropic/claude-sonnet-5-5', 'openai/gpt-6-luna', 'vllm/qwen3-vl'])('%s', (id) => {
  async function play(fixtures: (mock: LLMock) => unknown, settings = {}) {
    const mock = new LLMock({ host: '127.0.0.1', port: 0 });
    fixtures(mock);
    const url = await mock.start();
    onTestFinished(() => mock.stop());
    const prefix = id.split('/')[0].toUpperCase();
    const { newGame, store } = await openEngine({
      PIECEMIND_MODELS: id,
      [`${prefix}_BASE_URL`]: prefix === 'ANTHROPIC' ? url : `${url}/v1`,
      [`${prefix}_API_KEY`]: 'dummy',
    });
    const { answers } = await newGame({ count: 1, settings }).play();
    return {
      answer: answers[0],
      outcomes: store.sql.all<any>('SELECT outcome FROM calls').map(({ outcome }) => outcome),
    };
  }

  test('streams thinking and a move', async () => {
    const { answer } = await play((mock) => mock.onMessage(/ant/, { content, reasoning: 'The road is clear.' }));
    expect(answer).toMatchObject({
      state: 'moved',
      text: 'C2 to C10',
      position: 'C2',
      thinking: 'The road is clear.\n\nHere I go.',
    });
  });

  test('comes through a 429 and a stream that is cut', async () => {
    const { answer, outcomes } = await play((mock) => {
      mock.nextRequestError(429, { message: 'Slow down', type: 'rate_limit_error' });
      mock.on(
        { userMessage: /ant/, sequenceIndex: 0 },
        { content: 'MOVE: C2 to C1, and more' },
        { chunkSize: 7, truncateAfterChunks: 4, latency: 5 },
      );
      mock.onMessage(/ant/, { content });
    });
    expect([answer.text, outcomes]).toEqual(['C2 to C10', ['limited', 'down', 'answered']]);
  });

  test('uses both tools', async () => {
    const toolCalls = [
      { name: 'roll_dice', arguments: '{"count":3,"sides":6}' },
      { name: 'zoom', arguments: '{"left":0,"top":0,"right":300,"bottom":200}' },
    ];
    const { answer } = await play(
      (mock) =>
        mock
          .on({ predicate: ({ messages }) => messages.some(({ role }) => role === 'tool') }, { content })
          .onToolCall('zoom', { toolCalls }),
      { dice: true, zoom: true },
    );
    expect(answer).toMatchObject({ text: 'C2 to C10', rolls: [{ dice: '3d6' }], zooms: 1 });
  });
});
