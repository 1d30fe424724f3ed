// Makes the module that carries the disk workers' code as a string. The build and the tests both take it from here.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export async function workerCodeModule() {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(new URL('..', import.meta.url)),
    entryPoints: ['src/source/disk/worker/main.ts'],
    bundle: true,
    platform: 'node',
    target: 'node20',
    write: false,
  });
  return `export const WORKER_CODE = ${JSON.stringify(outputFiles[0].text)};\n`;
}
