import fs from 'node:fs';
import { makeFolder } from '../support/project.js';

/** Hard links named 0, 1, 2…, whose text by default takes two bytes a character. */
export function copies(count, bytes, first = '→') {
  const root = makeFolder({ 0: first.padEnd(bytes - Buffer.byteLength(first) + 1, 'line\n') });
  for (let index = 1; index < count; index++) fs.linkSync(`${root}/0`, `${root}/${index}`);
  return root;
}
