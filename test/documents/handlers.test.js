import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { openSession } from '../support/project.js';
import { hex, opened } from '../support/documents.js';

const handler = (fields) => ({ id: 'tiles', typeId: 'tilemap', matches: () => true, ...fields });
const asNumbers = (bytes) => bytes.join();
const fail = () => {
  throw new Error('out of tiles');
};

test.each([
  [
    'decodes a binary',
    hex('0007'),
    [handler({ decode: asNumbers })],
    { text: '0,7', size: 2, handlerId: 'tiles' },
  ],
  ['decodes later', 'a', [handler({ decode: async () => '1\r\n2' })], { lineEnding: 'crlf', lineCount: 2 }],
  ['names a type before any frontend', 'a', [handler()], { text: 'a', typeId: 'tilemap' }],
  ['without decode refuses a binary', hex('00000007'), [handler()], { reason: 'binary' }],
  [
    'that declines changes nothing',
    'a',
    [handler({ matches: () => false, decode: fail })],
    { typeId: 'pbs' },
  ],
  ['hides those after it', 'a', [handler(), handler({ id: 'late', matches: fail })], { handlerId: 'tiles' }],
])('a handler %s', async (_, content, handlers, expected) => {
  expect(await opened(content, { name: 'a.pbs', handlers })).toMatchObject(expected);
});

test('a requested encoding takes the place of decode', async () => {
  const document = await opened('a', { encoding: 'utf-8', handlers: [handler({ decode: asNumbers })] });
  expect(document).toMatchObject({ text: 'a', typeId: 'tilemap' });
});

test('a handler sees the path and the first 4 KiB, and cannot change the document', async () => {
  const seen = [];
  const matches = ({ path, name, head }) => {
    seen.push([path, name, head.length]);
    head.fill(0);
    return true;
  };
  const text = 'a'.repeat(5000);
  const plain = await opened(text);
  expect(await opened(text, { name: 'd/a', handlers: [handler({ matches })] })).toMatchObject({ text });
  expect(seen[0]).toEqual(['d/a', 'a', 4096]);
  const decode = (bytes) => `${bytes.fill(0).length}`;
  expect((await opened(text, { handlers: [handler({ decode })] })).checksum).toBe(plain.checksum);
});

test.each([
  ['matches throws', { matches: ({ name }) => name === 'bad' && fail() }, 'out of tiles'],
  ['matches is async', { matches: ({ name }) => name === 'bad' && Promise.reject(new Error()) }, 'promise'],
  ['decode throws', { decode: fail }, 'out of tiles'],
  ['decode rejects', { decode: () => Promise.reject('no tiles') }, 'no tiles'],
  ['decode gives no string', { decode: (bytes) => bytes }, 'must give a string'],
])('when %s, only that call fails', async (_, fields, cause) => {
  const handlers = [handler({ matches: ({ name }) => name === 'bad', ...fields })];
  const vfs = await openSession(memorySource({ bad: 'x', good: 'y' }), { handlers });
  const message = expect.stringMatching(new RegExp(`"tiles".*"bad".*${cause}`));
  for (const method of ['openDocument', 'readDocument', 'classify']) {
    await expect(vfs[method]('bad')).rejects.toMatchObject({ code: 'HANDLER_FAILED', path: 'bad', message });
  }
  await vfs.openDocument('good');
  expect(await vfs.listDocuments()).toMatchObject([{ path: 'good' }]);
});
