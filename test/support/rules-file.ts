import { openRulebook } from '../../src/documents/rulebook/rulebook.ts';

/** What a file gives where there is no model. */
export async function readRulesFile(bytes: Buffer) {
  const { rules, receipt } = await openRulebook([async () => bytes]);
  return { rules, receipt };
}
