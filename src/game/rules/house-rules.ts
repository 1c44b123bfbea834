// House rules overrule what stands above them, so they stay last, and they outlive the rulebook that they follow.
import { HEADING } from '../house-rules.ts';

/** `house` runs from the heading that a draft gives to house rules, to the end. It is empty if there is none. */
export function splitHouseRules(rules: string): { body: string; house: string } {
  const at = rules.includes(HEADING) ? rules.indexOf(HEADING) : rules.length;
  return { body: rules.slice(0, at).trimEnd(), house: rules.slice(at) };
}

/** Puts the house rules of `old` after `text`, unless it has some of its own. */
export function keepHouseRules(text: string, old: string): string {
  return text.includes(HEADING) ? text : [text, splitHouseRules(old).house].filter(Boolean).join('\n\n');
}
