export function sum(numbers: number[]): number {
  return numbers.reduce((total, each) => total + each, 0);
}

export function mean(numbers: number[]): number {
  return sum(numbers) / numbers.length;
}

/** Splits a list into runs of `size`. The last may be shorter. */
export function chunk<T>(things: T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(things.length / size) }, (_, at) => things.slice(at * size, (at + 1) * size));
}

/** Of an even number of values, the higher of the two in the middle. */
export function median(values: number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Does the work of `Map.groupBy`, which Node 20 lacks. The groups come in the order of their first members. */
export function groupBy<Thing, Key>(things: Thing[], keyOf: (thing: Thing) => Key): Map<Key, [Thing, ...Thing[]]> {
  const groups = new Map<Key, [Thing, ...Thing[]]>();
  for (const thing of things) {
    const key = keyOf(thing);
    if (!groups.get(key)?.push(thing)) groups.set(key, [thing]);
  }
  return groups;
}

/** Finds a name in a table whose keys each list one or more names, as in `{ 'le leq': '≤' }`. */
export function lookUp<Value>(table: Record<string, Value>, name: string): Value | undefined {
  return Object.entries(table).find(([names]) => names.split(' ').includes(name))?.[1];
}
