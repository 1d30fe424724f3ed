// Builds dist/: the library, the command, Studio's page, their bill of materials and the declarations, which
// --no-types leaves out. It checks no types. `npm run typecheck` does that.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { parseArgs } from 'node:util';
import { SBOM_FILE, sbomFor } from './sbom.mjs';

const { values: options } = parseArgs({ options: { 'no-types': { type: 'boolean' } } });

fs.rmSync('dist', { recursive: true, force: true });
const [library, page] = await Promise.all([import('./build-library.mjs'), import('./build-page.mjs')]);
fs.writeFileSync(`dist/${SBOM_FILE}`, sbomFor([...library.metafiles, ...page.metafiles], library.copied));
if (!options['no-types']) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--emitDeclarationOnly', '--noCheck'], { stdio: ['ignore', 2, 2] });
}
