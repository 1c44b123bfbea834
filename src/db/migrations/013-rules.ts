export const rules = '';
