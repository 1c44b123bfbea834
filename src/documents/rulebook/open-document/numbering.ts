import { writeNumber } from '../markup/numbers.ts';
import type { TextCollector } from '../markup/text-collector.ts';
import { type Tag, tags } from '../markup/xml.ts';

export interface List {
  style: Tag | undefined;
  counts: number[];
}

/** Counts one more item of a list, or one more heading, and gives its label. */
export function nextLabel(
  { style, counts }: List,
  depth: number,
  restart: string | undefined,
  collector: TextCollector,
): string {
  const level = (at: number): Tag | undefined => tags(style).find(({ attribs }) => Number(attribs.level) === at + 1);
  const settings = (at: number): Record<string, string> => level(at)?.attribs ?? {};
  const start = (at: number): number => Number(settings(at)['start-value'] ?? 1);
  for (let at = 0; at < depth; at++) counts[at] ??= start(at);
  counts[depth] = restart ? Number(restart) : (counts[depth] ?? start(depth) - 1) + 1;
  counts.length = depth + 1;
  if (!/number|outline/.test(level(depth)?.name ?? '')) return '-';

  const numbers = counts.map((count, at) => {
    const { 'num-format': format = '', 'num-letter-sync': doubles } = settings(at);
    const doubled = doubles === 'true' && { a: 'lowerLetter', A: 'upperLetter' }[format];
    return writeNumber(count, doubled || format, collector);
  });
  const { 'num-prefix': prefix = '', 'num-suffix': suffix = '', 'display-levels': shown = 1 } = settings(depth);
  const pattern = settings(depth)['num-list-format'];
  if (pattern) return pattern.replace(/%(\d+)%/g, (_, at: string) => numbers[Number(at) - 1] ?? '').trim();
  return (prefix + numbers.slice(-Number(shown)).filter(Boolean).join('.') + suffix).trim();
}
