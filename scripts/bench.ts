// npm run bench [-- name …]: the built product against the stand-ins. docs/performance.md gives the method.

import { availableParallelism, cpus } from 'node:os';
import { bigTurn, straggler, venue } from './bench/big-turn.ts';
import { largePhotos } from './bench/large-photos.ts';
import { longGame } from './bench/long-game.ts';
import { lookAlikes } from './bench/look-alikes.ts';
import { manyGames } from './bench/many-games.ts';
import { pages } from './bench/pages.ts';
import { rateLimits } from './bench/rate-limits.ts';
import { text } from './bench/text.ts';
import { otherGames, unalignedGames, wholeGame } from './bench/whole-game.ts';

const BENCHMARKS = {
  'look-alikes': lookAlikes,
  'big-turn': bigTurn,
  venue,
  straggler,
  'rate-limits': rateLimits,
  pages,
  'many-games': () => manyGames(50),
  '200-games': () => manyGames(200),
  'large-photos': largePhotos,
  'long-game': longGame,
  'whole-game': wholeGame,
  'other-games': otherGames,
  'unaligned-games': unalignedGames,
  text,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
if (names.some((name) => !Object.hasOwn(BENCHMARKS, name))) {
  console.error(`Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}. Discord and the model are stand-ins.\n`,
);
console.log('| Measure | Piecemind | Target | Plain bot |\n|---|---|---|---|');
let missed = false;
for (const name of names) {
  for (const { measure, result, target = '', plain = '', holds = true } of await BENCHMARKS[name]()) {
    console.log(`| ${measure} | ${result}${holds ? '' : ' (MISSED)'} | ${target} | ${plain} |`);
    missed ||= !holds;
  }
}
process.exit(missed ? 1 : 0);
