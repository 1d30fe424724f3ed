#!/usr/bin/env node
import { warn } from './output.ts';
import { failureCode, run } from './program.ts';

const args = process.argv.slice(2);

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that has seen enough, such as head, is no failure.
  if (error.code === 'EPIPE') process.exit(0);
  warn(`cannot write the output: ${error.message}`);
  process.exit(failureCode(args));
});
process.stderr.on('error', () => undefined);

// Not awaited, because a CommonJS bundle has no top-level await.
void run(args);
