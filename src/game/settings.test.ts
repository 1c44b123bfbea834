import { expect, test } from 'vitest';
import { SWITCHES } from './settings.ts';

test('the options keep the names that commands, forms and game files were released with', () => {
  expect(SWITCHES.map(({ option }) => option).join(' ')).toBe(
    'previous_move secret_instructions open_table dice zoom roll_call confirm_photo auto_bench take_turns',
  );
  expect(SWITCHES[0]).toMatchObject({ key: 'previousMove', label: 'Previous move' });
});
