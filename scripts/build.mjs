// Builds dist/: the library, the command, Studio's page and the declarations, which --no-types leaves out.
// It checks no types. `npm run typecheck` does that.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';

const { values: options } = parseArgs({ options: { 'no-types': { type: 'boolean' } } });

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([import('./build-library.mjs'), import('./build-page.mjs')]);
if (!options['no-types']) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: ['ignore', 2, 2] });
}
