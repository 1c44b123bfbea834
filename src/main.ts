#!/usr/bin/env node
import { run } from './cli/run.ts';

// A reader that goes away, such as `head`, is no reason to stop the game.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const code = await run(process.argv.slice(2));
// The libraries leave timers and sockets behind, so exit by hand, once all that was printed has been taken.
process.stdout.write('', () => process.exit(code));
