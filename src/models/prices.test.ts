import { expect, test } from 'vitest';
import { readConfig } from '../host/config.ts';
import { PROVIDERS, splitModel } from './catalogue.ts';
import { costOf, describeGuess, estimateCost, guessedFrom, TYPICAL_USAGE } from './prices.ts';

test.each([
  ['openai/gpt-6.2-sol', 'gpt-6.1-sol'],
  ['openai/gpt-6.1-terra', 'gpt-5.6-terra'],
  ['openai/gpt-6.1-luna-2027-01-15', 'gpt-6-luna'],
  ['openai/gpt-7-nova', 'gpt-6.1-sol'],
  ['openai/gpt-5.9', 'gpt-5.5'],
  ['anthropic/claude-fable-5-2', 'claude-fable-5-1'],
  ['anthropic/claude-haiku-6', 'claude-haiku-5-5'],
  ['anthropic/claude-sonnet-latest', 'claude-sonnet-5-5'],
  ['gemini/gemini-3.9-flash', 'gemini-3.8-flash'],
  ['gemini/models/gemini-4-flash-lite-preview-01-20', 'gemini-3.5-flash-lite'],
  ['gemini/gemini-4-pro', 'gemini-3.1-pro-preview'],
  ['openrouter/anthropic/claude-opus-5.6', 'anthropic/claude-opus-5.5'],
  ['openrouter/qwen/qwen4-vl-8b-instruct', 'qwen/qwen3-vl-8b-instruct'],
  ['anthropic/claude-sonnet-5-5', undefined],
  ['gemini/models/gemini-2.5-flash', undefined],
  ['openrouter/qwen/qwen4-vl:free', undefined],
  ['ollama/gpt-6.2-sol', undefined],
])('the price of %s is guessed from %s', (id, like) => {
  const { provider, model } = splitModel(id);
  expect(guessedFrom(PROVIDERS[provider], model)).toBe(like);
});

test.each(['anthropic', 'openai', 'gemini', 'openrouter'])(
  'a model of no family at %s is neither free nor dear',
  (name) => {
    const { usd, guessed } = costOf(PROVIDERS[name], 'zzz', TYPICAL_USAGE);
    expect([guessed, Number(usd) > 0.001, Number(usd) < 0.1]).toEqual([true, true, true]);
  },
);

test("a server's own figure is no guess", () => {
  expect(costOf(PROVIDERS.openrouter, 'zzz', TYPICAL_USAGE, 0.5)).toEqual({ usd: 0.5, guessed: false });
});

test('the advice on a guess is a setting that can be used as it stands', () => {
  const advice = describeGuess(PROVIDERS.openai, 'openai/gpt-6.2-sol', 'gpt-6.2-sol');
  const [, PIECEMIND_PRICES] = /PIECEMIND_PRICES=(.*)\.$/.exec(advice) ?? [];
  expect(PIECEMIND_PRICES).toBe('openai/gpt-6.2-sol=2/10');
  const { openai } = readConfig({ PIECEMIND_MODELS: 'openai/gpt-6.2-sol', PIECEMIND_PRICES }).providers;
  expect(describeGuess(openai, 'openai/gpt-6.2-sol', 'gpt-6.2-sol')).toBe('');
});

test("the host's price beats the table, and may be given to a server that has none", () => {
  const { anthropic, vllm } = readConfig({
    PIECEMIND_MODELS: 'anthropic/claude-sonnet-5-5,vllm/org/mine',
    PIECEMIND_PRICES: 'Anthropic/claude-sonnet-5-5=0/0; vllm/org/mine = $.5 / $1.50',
  }).providers;
  expect(estimateCost(anthropic, 'claude-sonnet-5-5', TYPICAL_USAGE)).toBe(0);
  expect(estimateCost(vllm, 'org/mine', TYPICAL_USAGE)).toBeCloseTo(0.006, 9);
});

test.each(['gpt-6.2-sol=2/10', 'openai/gpt-6.2-sol=2', 'openai/a=2,5/10', 'openai/a=-1/2', 'a2a/rook=1/2'])(
  'the price %s is refused, with an example',
  (PIECEMIND_PRICES) => {
    expect(() => readConfig({ PIECEMIND_PRICES })).toThrow(/PIECEMIND_PRICES.*such as openai/);
  },
);
