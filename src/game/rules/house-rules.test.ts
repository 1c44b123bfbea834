import { expect, test } from 'vitest';
import { hasHouseRules, keepHouseRules, splitHouseRules, withHouseRules } from './house-rules.ts';

const RULES = 'A frog hops.\n- It hops two pads.';

test('house rules follow the rules, under one heading however often they are added to', () => {
  const rules = withHouseRules(withHouseRules(RULES, ['Newts swim.']), ['Herons wade.']);
  expect(rules).toMatch(/^A frog hops\.\n- It hops two pads\.\n\nHouse rules .*\n- Newts swim\.\n- Herons wade\.$/);
});

test('a house rule is added once', () => {
  const rules = withHouseRules(RULES, ['Newts swim.', 'Newts swim.']);
  expect(rules.match(/Newts/g)).toHaveLength(1);
  expect([withHouseRules(rules, ['Newts swim.']), withHouseRules(RULES, [])]).toEqual([rules, RULES]);
});

test('a house rule that only begins like an earlier one is added', () => {
  expect(withHouseRules(withHouseRules(RULES, ['Fly? Not often']), ['Fly? No'])).toMatch(/often\n- Fly\? No$/);
});

test('the list is added to where it stands, if text has been put after it', () => {
  const rules = withHouseRules(`${withHouseRules(RULES, ['Newts swim.'])}\n\nPage 3.`, ['Herons wade.']);
  expect(rules).toMatch(/- Newts swim\.\n- Herons wade\.\n\nPage 3\.$/);
  expect(rules.match(/House rules/g)).toHaveLength(1);
});

test.each([
  [withHouseRules(RULES, ['Newts swim.']), true],
  ['Hop.\n## House rules\nNewts swim.', true],
  ['Hop.\n**HOUSE RULE:** newts swim.', true],
  ['Hop.\n7. House-rules', true],
  [RULES, false],
  ['The player with the largest house rules the pond.', false],
  ['A house rules its street.', false],
])('whether %j has house rules', (rules, expected) => {
  expect(hasHouseRules(rules)).toBe(expected);
});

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
