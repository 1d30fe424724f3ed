// Makes the modules that carry a worker's code as a string. The build and the tests both take them from here.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

/** `file` is a `worker/code.js`, which stands for the `main.ts` beside it. The run adds its metafile to `metafiles`. */
export async function workerCodeModule(file, metafiles = []) {
  const { metafile, outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: [path.join(path.dirname(file), 'main.ts')],
    bundle: true,
    minifyWhitespace: true,
    legalComments: 'none',
    platform: 'node',
    target: 'node20',
    write: false,
    metafile: true,
  });
  metafiles.push(metafile);
  return `export const WORKER_CODE = ${JSON.stringify(outputFiles[0].text)};\n`;
}
