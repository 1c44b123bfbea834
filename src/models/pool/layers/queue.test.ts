import { expect, test } from 'vitest';
import { elapse, modelUnder, SETUP, SPARE, useFakeClock } from '../../../../test/stand-ins/pool.ts';
import { queue } from './queue.ts';

useFakeClock();

const setup = { ...SETUP, concurrency: 2 };

test('a provider holds only so many conversations, and does not hold up another provider', async () => {
  const model = modelUnder(queue());
  model.askMany(3, { setup });
  model.ask('same provider', { setup, model: 'anthropic/other' });
  model.ask('spare', SPARE);
  await elapse();
  expect(model.labels()).toEqual(['a1', 'a2', 'spare']);
});

test('a place is freed by an answer, a fault or a cancel, and goes to each game in turn', async () => {
  const model = modelUnder(queue());
  const big = model.askMany(6, { setup });
  model.ask('small', { setup, gameId: 2 });
  await elapse();
  for (const end of [model.sent[0].answer, () => model.sent[1].fail(new Error('No')), big[2].cancel]) {
    end();
    await elapse();
  }
  expect(model.labels()).toEqual(['a1', 'a2', 'a3', 'small', 'a4']);
});
