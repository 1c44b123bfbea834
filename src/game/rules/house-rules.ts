// The manager's answers to what the rules leave open. They are part of the rules' text, in a list under a heading.
// They overrule what stands above them, so they stay last, and they outlive the rulebook that they follow.

const HEADING = 'House rules (where they differ from the rules above, they count)';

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

/** `house` runs from the heading that a draft gives to house rules, to the end. It is empty if there is none. */
export function splitHouseRules(rules: string): { body: string; house: string } {
  const at = rules.includes(HEADING) ? rules.indexOf(HEADING) : rules.length;
  return { body: rules.slice(0, at).trimEnd(), house: rules.slice(at) };
}

/** Puts the house rules of `old` after `text`, unless it has some of its own. */
export function keepHouseRules(text: string, old: string): string {
  return text.includes(HEADING) ? text : [text, splitHouseRules(old).house].filter(Boolean).join('\n\n');
}
