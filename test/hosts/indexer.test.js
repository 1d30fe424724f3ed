// examples/indexer.mjs, as a process of its own beside a server whose owner has a document open.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { connectChild, socketPath } from '../rpc/child.js';
import { makeFolder, writeFiles } from '../support/project.js';

test('the indexer names the functions of the example game, and then reads only what changed', async () => {
  const [root, address] = [makeFolder(), socketPath()];
  fs.cpSync('examples/star-hopper', root, { recursive: true });
  const { vfs: owner } = await connectChild(root, '--socket', address);
  await owner.openDocument('src/main.pbs');

  const indexer = spawn(process.execPath, ['examples/indexer.mjs', address]);
  onTestFinished(() => indexer.kill());
  const [ended, problems] = [once(indexer, 'close'), text(indexer.stderr)];
  const lines = createInterface({ input: indexer.stdout })[Symbol.asyncIterator]();
  const report = async () => (await lines.next()).value;
  const update = () => (indexer.stdin.write('\n'), report());

  expect(await report()).toBe(
    'files read: 4; functions: catch_stars draw_hero draw_stars drop_stars fall frame next_star update_hero',
  );
  expect(await update()).toBe(
    'files read: 0; functions: catch_stars draw_hero draw_stars drop_stars fall frame next_star update_hero',
  );

  writeFiles(root, {
    'src/main.pbs': 'fn tick()',
    'src/moon.pbs': 'fn orbit()',
    'build/out.pbs': 'fn ignored()',
  });
  fs.rmSync(`${root}/src/hero`, { recursive: true });
  await owner.refresh();
  expect(await update()).toBe(
    'files read: 2; functions: catch_stars draw_stars drop_stars next_star orbit tick',
  );

  writeFiles(root, { 'src/world/stars.pbs': new Uint8Array(64) });
  expect(await update()).toBe('files read: 1; functions: orbit tick');

  indexer.stdin.end('q\n');
  expect([await ended, await problems]).toEqual([
    [0, null],
    expect.stringMatching(/^.*stars.pbs.*binary.*\n$/),
  ]);
  expect(await owner.checkDocuments()).toEqual([{ path: 'src/main.pbs', state: 'changed' }]);
});
