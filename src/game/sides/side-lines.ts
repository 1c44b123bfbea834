// A side's pieces as lines that people type, such as "6 hen".

import { UserError } from '../errors.ts';
import { chooseFrom, clip, nameKey } from '../text.ts';
import type { PieceType, SetupPiece } from '../types.ts';
import { byType } from './sides.ts';

export function writeSideLines(pieces: SetupPiece[]): string {
  return byType(pieces)
    .map((kind) => `${kind.length} ${kind[0].typeName}`)
    .join('\n');
}

function typeNamed(typed: string, types: PieceType[]): PieceType | undefined {
  const key = nameKey(typed);
  const forms = [key, key.replace(/s$/, ''), key.replace(/es$/, ''), key.replace(/ies$/, 'y')];
  return forms.flatMap((form) => types.filter(({ name }) => nameKey(name) === form))[0];
}

/** Reads "hen", "6 hens", "6 x hen", "6x hen", "hen: 6" and "- hen (6)". */
function readLine(line: string, types: PieceType[]): [PieceType, number] | undefined {
  const bare = line
    .normalize('NFKC')
    .trim()
    .replace(/^[-*•] +/, '');
  const readings = [
    { name: bare, count: '1' },
    ...[
      /^(?<count>\d+) *(?<name>.+)$/,
      /^(?<count>\d+) *[x×] *(?<name>.+)$/i,
      /^(?<name>.+?)(?:[ :(]+[x×]?|×) ?(?<count>\d+)\)?$/i,
    ].map((form) => form.exec(bare)?.groups),
  ];
  for (const { name = '', count } of readings.filter((reading) => reading !== undefined)) {
    const type = typeNamed(name, types);
    if (type) return [type, Number(count)];
  }
  return undefined;
}

/** Gives a count for every type, which is 0 for a type that no line names. Commas may part the lines too. */
export function readSideLines(typed: string, types: PieceType[]): [PieceType, number][] {
  const counts = new Map(types.map((type) => [type, 0]));
  const lines = typed.split('\n').flatMap((line) => (readLine(line.slice(0, 200), types) ? line : line.split(/[,;]/)));
  for (const line of lines.filter((each) => each.trim())) {
    const [type, count = 0] = readLine(line.slice(0, 200), types) ?? [];
    if (!type) {
      const next = chooseFrom(types, 'Add a piece type first');
      throw new UserError(
        `"${clip(line.trim(), 60)}" names no piece type. Write a count and a type on each line, as in "6 ${types[0]?.name ?? 'hen'}". ${next}.`,
      );
    }
    counts.set(type, (counts.get(type) ?? 0) + count);
  }
  return [...counts];
}
