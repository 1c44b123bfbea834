// npm run soak -- [--turns 100] [--seed 1]
import { parseArgs } from 'node:util';
import { soak } from '../test/support/soak.ts';

const { values } = parseArgs({
  options: { turns: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});
const [turns, seed] = [Number(values.turns), Number(values.seed)];
if (!(turns >= 1) || Number.isNaN(seed)) throw new Error('--turns and --seed take numbers.');

const { problems, ...tally } = await soak(
  turns,
  seed,
  (turn) => turn % 10 === 0 && console.error(`${turn} of ${turns} turns`),
);
console.table(tally);
console.log(
  problems.length === 0 ? `Seed ${seed}: every result of ${turns} turns was posted exactly once.` : problems.join('\n'),
);
process.exit(problems.length === 0 ? 0 : 1);
