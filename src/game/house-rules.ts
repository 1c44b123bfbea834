// The manager's answers to what the rules leave open. They are part of the rules' text, in a list under a heading.

export const HEADING = 'House rules (where they differ from the rules above, they count)';

/** A manager may have typed the heading, as in "House rules:" or "## House rule". */
export function hasHouseRules(rules: string): boolean {
  return /^[^\p{L}\n]{0,8}house[ -]?rules?\b/imu.test(rules);
}

/** Adds those that the rules lack to the end of the list, which is begun if there is none. */
export function withHouseRules(rules: string, houseRules: string[]): string {
  const lines = rules.split('\n');
  const added = [...new Set(houseRules.map((rule) => `- ${rule}`))].filter((line) => !lines.includes(line));
  if (added.length === 0) return rules;
  const heading = lines.lastIndexOf(HEADING);
  if (heading < 0) return [rules, '', HEADING, ...added].join('\n');
  const end = lines.findIndex((line, at) => at > heading && !line.startsWith('- '));
  return lines.toSpliced(end < 0 ? lines.length : end, 0, ...added).join('\n');
}
