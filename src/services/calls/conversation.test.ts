import { expect, test } from 'vitest';
import { plainRequest } from '../../models/provider.ts';
import { converse } from './conversation.ts';

const ROLL = { id: 'call-1', name: 'roll', input: {} };
const says = (text: string, ...toolCalls) => ({ text, thinking: '', toolCalls, native: null });

/** The model gives these replies in turn, and from then on the last. A reply will do if it is a number. */
async function talk(...script) {
  const requests: any[] = [];
  let rolls = 0;
  const conversation = await converse(async (request) => script[requests.push(request) - 1] ?? script.at(-1), {
    request: plainRequest({ system: '', shared: '', own: 'How many?' }, []),
    read: (text) => Number.parseInt(text, 10),
    reminder: (number) => (Number.isNaN(number) ? 'Give a number.' : undefined),
    useTools: async (calls) => calls.map(({ id }) => ({ callId: id, text: `Roll ${++rolls}` })),
  });
  return { ...conversation, requests, rolls, saidBack: requests.at(-1).rounds.map(({ response }) => response) };
}

test('a reply that will do ends the conversation', async () => {
  expect(await talk(says('7'))).toMatchObject({ reading: 7, requests: [{ rounds: [] }], replies: [{ text: '7' }] });
});

test('a reply that will not do is sent back with a reminder', async () => {
  const { reading, requests, replies } = await talk(says('Many.'), says('7'));
  expect([reading, replies.map(({ text }) => text)]).toEqual([7, ['Many.', '7']]);
  expect(requests.map(({ rounds }) => rounds)).toEqual([[], [{ reply: says('Many.'), response: 'Give a number.' }]]);
});

test('there is no second reminder', async () => {
  expect(await talk(says('Many.'))).toMatchObject({ reading: Number.NaN, requests: { length: 2 } });
});

test('an answer that comes with a tool call does not count, and a round of tools does not use up the reminder', async () => {
  expect(await talk(says('12', ROLL), says('Many.'), says('7'))).toMatchObject({
    reading: 7,
    saidBack: [[{ callId: 'call-1', text: 'Roll 1' }], 'Give a number.'],
  });
});

test('tools close after three rounds, and a server that goes on calling them is refused once and then stopped', async () => {
  const { reading, rolls, requests, saidBack } = await talk(says('12', ROLL));
  expect([reading, rolls]).toEqual([Number.NaN, 3]);
  expect(requests.map(({ toolsClosed }) => toolsClosed)).toEqual([false, false, false, true, true]);
  expect(saidBack.at(-1)).toEqual([{ callId: 'call-1', text: 'No more tools. Give a number.', isError: true }]);
});
