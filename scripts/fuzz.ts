// Feeds made-up input to our readers, and random play to the services. Prints the smallest case that breaks a promise.
import { parseArgs } from 'node:util';
import fc from 'fast-check';
import type { Checks } from './fuzz/text.ts';

const READERS = ['reply', 'points', 'env', 'game-file', 'play'];
const BATCH = 200;

const { values } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    seconds: { type: 'string', default: '120' },
    reader: { type: 'string', multiple: true, default: READERS },
  },
});
const [seed, seconds] = [Number(values.seed), Number(values.seconds)];
if (!Number.isInteger(seed) || !(seconds > 0) || values.reader.some((reader) => !READERS.includes(reader))) {
  console.error(`Usage: npm run fuzz -- [--seed 1] [--seconds 120] [--reader ${READERS.join('|')}]`);
  process.exit(2);
}

for (const reader of values.reader) {
  const { checks, batchSize = BATCH }: { checks: Checks; batchSize?: number } = await import(`./fuzz/${reader}.ts`);
  const unbroken = new Map(Object.entries(checks));
  const end = Date.now() + seconds * 1000;
  let cases = 0;
  // The clock decides only how many batches run, so one seed always gives the same cases in the same order.
  for (let batch = 0; Date.now() < end && unbroken.size > 0; batch++) {
    for (const [promise, property] of unbroken) {
      const result = await fc.check(property, { seed: seed * 100_003 + batch, numRuns: batchSize });
      cases += result.numRuns;
      if (!result.failed) continue;
      console.log(`${reader}: broke "${promise}"\n${fc.stringify(result.counterexample)}\n${result.errorInstance}\n`);
      unbroken.delete(promise);
      process.exitCode = 1;
    }
  }
  console.log(`${reader}: ${cases} cases from seed ${seed}, ${Object.keys(checks).length - unbroken.size} broken`);
}
