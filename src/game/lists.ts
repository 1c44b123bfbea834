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
