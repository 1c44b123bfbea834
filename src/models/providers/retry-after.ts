// How long a server asks to be left alone. Each says it in a place of its own.
import { sum } from '../../game/lists.ts';

const UNIT_MS: Record<string, number> = { h: 3_600_000, m: 60_000, s: 1000, ms: 1 };

/** `Retry-After` holds seconds or a date. */
function fromHeader(value: string | null | undefined): number {
  if (!value) return 0;
  return Number.isNaN(Number(value)) ? Date.parse(value) - Date.now() : Number(value) * 1000;
}

/** The longest of Gemini's `"retryDelay":"26s"` and of words such as "try again in 1m2.5s". */
function fromWords(body: string): number {
  const spans = [...body.matchAll(/(?:"retryDelay":"|(?:retry|try again) (?:in|after) )((?:[\d.]+ ?(?:ms|[hms]))+)/gi)];
  const msOf = ([, count, unit = '']: string[]): number => Number(count) * (UNIT_MS[unit] ?? 0);
  return Math.max(0, ...spans.map(([, span = '']) => sum([...span.matchAll(/([\d.]+) ?(ms|[hms])/g)].map(msOf))));
}

/** In milliseconds, and 0 if no wait is named. OpenRouter may give its headers inside the body. */
export function waitOf(headers: Headers | undefined, body: string): number {
  const quoted = (name: string): string | undefined => new RegExp(`"${name}":"([^"]+)"`, 'i').exec(body)?.[1];
  const waits = [
    fromHeader(headers?.get('retry-after') ?? quoted('retry-after')),
    fromWords(body),
    Number(headers?.get('x-ratelimit-reset') ?? quoted('x-ratelimit-reset')) - Date.now(),
  ];
  return Math.ceil(waits.find((ms) => ms > 0) ?? 0);
}
