// What a key's rate limits mean for a big turn.
import { describeWait, formatNumber } from '../../game/text.ts';
import type { Usage } from '../../game/types.ts';
import type { Limit } from '../../models/pool/allowances.ts';
import { TYPICAL_USAGE } from '../../models/prices.ts';
import type { Verdict } from './findings.ts';

const PIECES = 32;
/** A shorter wait is lost in the time that the pieces take to think. */
const NOTICED_MS = 5000;

/** `piece` is what one piece of the check used. Its rules were short, and its board needed little thought. */
export function judgeLimits(limits: Limit[], piece: Usage): Verdict {
  if (limits.length === 0) return ['good', 'the provider names none. If it refuses calls, they wait their turn.'];
  const usage = { ...piece, output: TYPICAL_USAGE.output };
  const waits = limits.map(({ kind, perMinute }) => {
    // A minute's tokens can be used at once, but requests may be counted by the second.
    const atOnce = kind.unit === 'requests' ? perMinute / 60 : perMinute;
    return { unit: kind.unit, ms: ((PIECES * kind.usedBy(usage) - atOnce) / perMinute) * 60_000 };
  });
  const { unit, ms } = waits.reduce((longest, wait) => (wait.ms > longest.ms ? wait : longest));
  const allows = `each minute, the key allows ${limits.map(({ kind, perMinute }) => `${formatNumber(perMinute)} ${kind.unit}`).join(', ')}.`;
  if (ms < NOTICED_MS) return ['good', `${allows} A turn of ${PIECES} pieces fits.`];
  return [
    'warn',
    `${allows} A turn of ${PIECES} pieces may wait up to ${describeWait(ms)} for the limit on ${unit}. A higher plan, or PIECEMIND_FALLBACK_MODEL, shortens that.`,
  ];
}
