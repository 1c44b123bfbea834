export const calls = '';
