import { expect, test } from 'vitest';
import { dollars } from './money.ts';

test('a sum is whole, in cents, or below a cent to its first digit', () => {
  expect([0, 20, 1.5, 0.012, 0.0096, 0.00042].map(dollars).join(' ')).toBe('$0 $20 $1.50 $0.01 $0.01 $0.0004');
});
