import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { openSession } from '../support/project.js';

const fill = (piece) => piece.repeat(4e6 / piece.length);

test.each([
  ['numbers', `[${fill('0,')}]`, 2e6],
  ['lists', `[${fill('[0],')}]`, 1e6],
  ['escapes', `["${fill('\\n')}"]`, 1],
  ['comments', `[${fill('/**/')}]`, 0],
  ['lines', `[${fill('\n')}]`, 0],
])('reads 4 MB of %s', async (_, list, length) => {
  const vfs = await openSession(memorySource({ 'prometeu.json': `{ "dependencies": ${list} }` }));
  const { manifest } = await vfs.getProject();
  expect(manifest.dependencies.length).toBe(length);
});
