import { expect, test } from 'vitest';
import { elapse, MODEL, modelUnder, SETUP, SPARE, useFakeClock } from '../../../../test/stand-ins/pool.ts';
import { creditFault, cutOffFault, downFault, limitedFault, refusalFault } from '../../faults.ts';
import { Fallback } from './fallback.ts';

useFakeClock();

const DOWN = downFault(SETUP, 'is overloaded');

function start() {
  const fallback = new Fallback();
  const model = modelUnder(fallback.layer);
  const ask = (label = '') => model.ask(label, { fallback: SPARE });
  const fail = async (index: number, error: unknown = DOWN) => {
    model.sent[index].fail(error);
    await elapse();
  };
  return { model, ask, fail, isBypassed: () => fallback.isBypassed(MODEL.model) };
}

test.each([DOWN, limitedFault(SETUP, 1000)])('after "$problem" the fallback is asked', async (fault) => {
  const { model, ask, fail, isBypassed } = start();
  const { end, told } = ask();
  await fail(0, fault);
  const [first, second] = model.sent;
  expect(second.job).toMatchObject({ ...SPARE, fallback: undefined });
  expect([isBypassed(), first.job.isBypassed(), second.job.isBypassed]).toEqual([true, true, undefined]);
  second.answer();
  await elapse();
  expect([end.value, told.settled.flat().map((call) => call.model)]).toEqual(['answer 2', [MODEL.model, SPARE.model]]);
});

test('a model is bypassed for a minute, which later faults do not lengthen', async () => {
  const { ask, fail, isBypassed } = start();
  ask();
  ask();
  await fail(0);
  await elapse(59_000);
  await fail(1);
  expect(isBypassed()).toBe(true);
  await elapse(1000);
  expect(isBypassed()).toBe(false);
});

test.each([
  ['a refusal', refusalFault('cyber'), SPARE],
  ['spent credit', creditFault(SETUP), SPARE],
  ['an outage with no fallback', DOWN, undefined],
])('%s is passed up, and the model is not bypassed', async (_, fault, fallback) => {
  const { model, fail, isBypassed } = start();
  const { end } = model.ask('', { fallback });
  await fail(0, fault);
  expect([end.error, model.sent.length, isBypassed()]).toEqual([fault, 1, false]);
});

test('one unlucky piece does not condemn a model that has answered since that piece began', async () => {
  const { model, ask, fail, isBypassed } = start();
  ask('lucky');
  ask('unlucky');
  await elapse(100);
  model.sent[0].answer();
  await elapse(100);
  await fail(1);
  expect([model.sent[2].job.model, isBypassed()]).toEqual([SPARE.model, false]);
  model.sent[2].answer();
  ask('later');
  await fail(3);
  expect(isBypassed()).toBe(true);
});

test.each([
  ['is down too', DOWN, false],
  ['has no credit', creditFault(SETUP), false],
  ['refuses', refusalFault('cyber'), true],
  ['runs out of room', cutOffFault(), true],
  ['is cancelled', new Error('Cancelled'), true],
])('the first model is asked again only if the fallback is out of order: it %s', async (_, error, staysBypassed) => {
  const { ask, fail, isBypassed } = start();
  const { end } = ask();
  await fail(0);
  await fail(1, error);
  expect([end.error, isBypassed()]).toEqual([error, staysBypassed]);
});
