// Jest runs a host's code inside a jsdom window: another realm, with the DOM's timers and few of Node's globals.
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { inOwnProcess } from '../support/library-process.js';
import { makeFolder } from '../support/project.js';

const FILES = 600;

test("sessions and connections work in a window's global scope", async () => {
  const root = makeFolder({
    'prometeu.json': '{ "name": "Hop" }',
    'old.txt': Buffer.from('// posição do herói\n', 'latin1'),
    ...Object.fromEntries(Array.from({ length: FILES }, (_, n) => [`d${n}/a.pbs`, 'jump'])),
  });
  const bundle = `${makeFolder()}/host.cjs`;
  const contents = `import * as main from './dist/src/index.js';
    import * as rpc from './dist/src/rpc/index.js';
    import ask from './test/package/dom-calls.cjs';
    globalThis.ask = (root) => ask({ ...main, ...rpc }, root);`;
  await build({
    stdin: { contents, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    outfile: bundle,
    logLevel: 'error',
  });

  const inWindow = ({ require }, { bundle, root }) => {
    const { window } = new (require('jsdom').JSDOM)('', { runScripts: 'outside-only' });
    Object.assign(window, { process, Buffer, require, global: window });
    window.eval(require('node:fs').readFileSync(bundle, 'utf8'));
    return window.ask(root);
  };
  const answers = {
    listed: 1,
    name: 'Hop',
    found: FILES,
    added: FILES,
    literal: FILES,
    regex: FILES,
    legacy: '// posição do herói\n',
    bytes: [...Buffer.from('jump')],
    missing: 'NOT_FOUND',
  };
  expect(await inOwnProcess(inWindow, { bundle, root })).toEqual({
    memory: 'hop',
    local: answers,
    streams: answers,
    port: answers,
  });
});

test('a session works when a fake clock makes node:timers give numbers', async () => {
  const search = async ({ require, openProject }, root) => {
    const timers = require('node:timers');
    for (const name of ['setTimeout', 'setInterval']) {
      const real = timers[name];
      globalThis[name] = timers[name] = (...args) => Number(real(...args).unref());
    }
    require('node:module').syncBuiltinESMExports();
    const { port1 } = new MessageChannel();
    port1.on('message', () => {}); // Keeps the process alive, as those timers do not.
    const vfs = await openProject(root);
    await vfs.list('');
    const { matches } = await vfs.searchText('h.p', { regex: true });
    await vfs.close();
    port1.close();
    return matches.length;
  };
  expect(await inOwnProcess(search, makeFolder({ a: 'hop' }))).toBe(1);
});
