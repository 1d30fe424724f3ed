import { diskSource, memorySource } from '../../src/index.ts';
import { faultySource } from '../../src/testing/index.ts';
import { createMirror } from '../../src/mirror/index.ts';
import { makeFolder, openSession } from '../support/project.js';

export const NOTHING = { added: [], changed: [], removed: [] };

export const textsOf = (mirror) =>
  Object.fromEntries(Array.from(mirror.documents(), ({ path, text }) => [path, text]));

/** A facade whose methods the test can replace or spy on. */
export const inMemory = async (files) => ({ ...(await openSession(memorySource(files))) });

export async function mirrored(files, patterns = '**', options = {}) {
  const root = makeFolder(files);
  const source = faultySource(diskSource(root));
  const vfs = { ...(await openSession(source)) };
  return { root, source, vfs, mirror: await createMirror(vfs, patterns, options) };
}
