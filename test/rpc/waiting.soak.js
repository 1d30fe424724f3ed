// The cases of waiting.test.js that take a long time or much memory.
import { expect, test } from 'vitest';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { expectCode } from '../support/project.js';
import { pipes, stalledSession } from './transports.js';
import { BIG, describeUnreadReplies } from './waiting.js';

describeUnreadReplies(10_000);

test('a reply over the limit is an error that says so', async () => {
  const { session } = await stalledSession();
  const { server, client } = pipes();
  const paths = Array(501).fill(BIG.big);
  void serveProject({ ...session, findFiles: async () => ({ paths, truncated: false }) }, server);
  const vfs = await connectProject(client);
  await expectCode(vfs.findFiles('*'), 'LIMIT_EXCEEDED');
  expect((await vfs.list()).total).toBe(2);
});
