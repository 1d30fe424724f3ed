// A node:vm timeout aborts a process without descriptors, but only when it loses a race. So its use is ruled out here.
import vm from 'node:vm';
import { expect, onTestFinished, test, vi } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { WORKER_CODE as GLOB_CODE } from '../../src/queries/glob/worker/code.js';
import { WORKER_CODE as DISK_CODE } from '../../src/source/disk/worker/code.js';
import { openSession } from '../support/project.js';

test("where threads are allowed, no pattern runs under node:vm on the host's thread", async () => {
  const run = vi.spyOn(vm.Script.prototype, 'runInContext');
  onTestFinished(() => run.mockRestore());
  const vfs = await openSession(memorySource({ 'a.pbs': 'jump' }));
  for (const glob of ['**/*.pbs', '@(a|b).pbs']) expect((await vfs.findFiles(glob)).paths).toEqual(['a.pbs']);
  expect((await vfs.searchText('j.mp', { regex: true })).matches).toHaveLength(1);
  expect(run).not.toHaveBeenCalled();
});

test('no worker loads node:vm', () => {
  const loaded = Array.from(
    `${DISK_CODE}${GLOB_CODE}`.matchAll(/require\("(?:node:)?(\w+)"\)/g),
    ([, name]) => name,
  );
  expect(loaded).toContain('worker_threads');
  expect(loaded).not.toContain('vm');
});
