import { nameKey, spellingKey } from '../../game/text.ts';

/**
 * An old database may hold two names that differ only in what cannot be seen. Each is still found by its own spelling.
 */
export function findByName<T extends { name: string }>(
  rows: T[],
  name: string,
  shorten = (whole: string): string => whole,
): T | undefined {
  const by = (key: (name: string) => string): T | undefined => {
    const wanted = key(shorten(name));
    return rows.find((row) => key(shorten(row.name)) === wanted);
  };
  return by(spellingKey) ?? by(nameKey);
}
