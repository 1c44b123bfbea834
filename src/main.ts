#!/usr/bin/env node
import { serve } from './cli/serve.ts';
import { loadEnvironment, readConfig } from './config.ts';
import { UserError } from './game/errors.ts';

try {
  await serve(readConfig(loadEnvironment()));
  process.exit(0);
} catch (error) {
  console.error(error instanceof UserError ? error.message : error);
  process.exit(1);
}
