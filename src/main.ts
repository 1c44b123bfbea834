#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { run } from './cli/run.ts';

// On a machine with much memory, V8 would let garbage grow to three times what is in use before collecting it.
setFlagsFromString('--heap-growing-percent=30');

// A reader that goes away, such as `head`, is no reason to stop the game.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const code = await run(process.argv.slice(2));
// The libraries leave timers and sockets behind, so exit explicitly, once stdout has been flushed.
process.stdout.write('', () => process.exit(code));
