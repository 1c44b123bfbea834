// Finds the listed model that is most like one that is too new for the price table.

/** Words that say nothing about what a model costs. */
const STAGES = new Set(['preview', 'latest', 'exp', 'experimental', 'beta']);

interface Name {
  words: Set<string>;
  version: number;
}

/** "claude-opus-5-6-20270101" has the words "claude" and "opus", and the version 5.06. A size such as "8b" is a word. */
function readName(id: string): Name {
  const parts = id.toLowerCase().match(/\d+[a-z]+|[a-z]+|\d+/g) ?? ([] as string[]);
  const numbers = parts.filter((part) => /^\d+$/.test(part));
  // A date begins with a year or with a zero, as in "2024-05-13" and "05-20".
  const dateAt = numbers.findIndex((part) => /^(\d{3}|0\d)/.test(part));
  const [major = 0, minor = 0] = numbers.slice(0, dateAt < 0 ? 2 : dateAt).map(Number);
  const words = parts.filter((part) => !numbers.includes(part) && !STAGES.has(part));
  return { words: new Set(words), version: major + minor / 100 };
}

/**
 * A model's family is the listed models whose names have the same words, or else the most of its words. The nearest of
 * them in version is chosen, and of two as near the dearer. A model with no family gets the one of middling price.
 */
export function nearestModel(model: string, cheapestFirst: string[]): string | undefined {
  const wanted = readName(model);
  const ranked = cheapestFirst.map((id, dearness) => {
    const { words, version } = readName(id);
    const shared = [...words].filter((word) => wanted.words.has(word)).length;
    const extra = words.size - shared;
    const isSame = extra === 0 && shared === wanted.words.size;
    // A name with no version, such as "claude-sonnet-latest", means the newest.
    const distance = Math.abs((wanted.version || 100) - version);
    return { id, shared, extra, isSame, distance, dearness };
  });
  const [nearest] = ranked.sort(
    (a, b) =>
      b.shared - a.shared ||
      Number(b.isSame) - Number(a.isSame) ||
      a.distance - b.distance ||
      a.extra - b.extra ||
      b.dearness - a.dearness,
  );
  return nearest?.shared ? nearest.id : cheapestFirst[Math.floor(cheapestFirst.length / 2)];
}
