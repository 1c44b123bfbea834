import { expect, test } from 'vitest';
import { withHouseRules } from '../house-rules.ts';
import { keepHouseRules, splitHouseRules } from './house-rules.ts';

const OLD = withHouseRules('Hop.', ['No hopping back.']);

test("a draft's house rules follow a new text, unless that has its own", () => {
  const own = withHouseRules('Skip.', ['Skip twice.']);
  expect(keepHouseRules('Skip.', OLD)).toBe(withHouseRules('Skip.', ['No hopping back.']));
  expect([keepHouseRules(own, OLD), keepHouseRules('Skip.', 'Hop.')]).toEqual([own, 'Skip.']);
});

test("a rulebook's own chapter on house rules is part of its text", () => {
  expect(splitHouseRules('Hop.\n\nHouse rules\nMake some up.').house).toBe('');
  expect(splitHouseRules(OLD).body).toBe('Hop.');
});
