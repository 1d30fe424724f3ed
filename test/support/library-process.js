import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { needs } from './abilities.js';

const dist = (file) => JSON.stringify(new URL(`../../dist/src/${file}`, import.meta.url).href);

/**
 * Runs `work(library, input)` in a process of its own, on the built library, and gives its result. The process must
 * end by itself and write nothing to standard error. `work` travels as text, so it can use nothing around it.
 */
export async function inOwnProcess(work, input, { env, flags = [], maxDescriptors } = {}) {
  if (maxDescriptors) needs('a POSIX shell');
  const script = `
    import * as main from ${dist('index.js')};
    import { faultySource } from ${dist('testing/index.js')};
    import { createMirror } from ${dist('mirror/index.js')};
    import * as xstate from 'xstate';
    import { createRequire } from 'node:module';
    const require = createRequire(import.meta.url);
    const result = await (${work})({ ...main, createMirror, faultySource, xstate, require }, ${JSON.stringify(input)});
    console.log(JSON.stringify(result));`;
  const node = [process.execPath, ...flags, '--input-type=module', '--eval', script];
  const [command, ...args] = maxDescriptors
    ? ['sh', '-c', `ulimit -n ${maxDescriptors} && exec "$@"`, 'sh', ...node]
    : node;
  const options = { env: { ...process.env, ...env }, timeout: 100_000 };
  const { stdout, stderr } = await promisify(execFile)(command, args, options);
  if (stderr !== '') throw new Error(`The process wrote to standard error:\n${stderr}`);
  return JSON.parse(stdout);
}
