import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { parseManifest } from '../../src/project/manifest.ts';
import { encode, hex, holds } from '../support/documents.js';
import { openSession } from '../support/project.js';

async function projectWith(content, options) {
  const files = content === undefined ? {} : { 'prometeu.json': content };
  return (await openSession(memorySource(files), options)).getProject();
}

const FULL = {
  name: 'Ação',
  version: '1.0.0',
  language: 'pbs',
  stdlib: 1,
  dependencies: [{ path: '../lib' }],
};
const saved = JSON.stringify(FULL, null, 2);

test.each([
  ['plain', saved, FULL],
  ['with a mark and CRLF', `\ufeff${saved.replaceAll('\n', '\r\n')}`, FULL],
  ['in UTF-16', encode(saved, 'utf-16le'), FULL],
  ['in Windows-1252', encode(saved, 'windows-1252'), FULL],
  ['with a DOS end mark', `${saved}\r\n\x1a`, FULL],
  ['with comments and trailing commas', '// a\n{ /* b */ "dependencies": [1,], }', { dependencies: [1] }],
  ['with nothing', '{}', {}],
  ['with a bare version', '{ "version": 1.10, "stdlib": "1" }', { version: '1.10', stdlib: '1' }],
  ['with empty fields', '{ "name": null, "language": " " }', {}],
  ['with a field twice', '{ "name": "a", "name": "b" }', { name: 'b' }],
  ['with unknown fields', '{ "status": "missing", "__proto__": { "name": "x" }, "toString": 1 }', {}],
  ['with brackets in a string', `{ "name": "${'['.repeat(200)}" }`, { name: '['.repeat(200) }],
])('reads a manifest %s', async (_, content, fields) => {
  const { name, manifest, frontend } = await projectWith(content);
  expect(manifest).toEqual({ status: 'ok', language: 'pbs', ...fields });
  expect([name, frontend.id]).toEqual([fields.name ?? 'memory', 'pbs']);
});

test.each([
  ['nothing in it', '', 'line 1, column 1: value expected'],
  ['a missing comma', '{\r\n  "name": "a"\r\n  "stdlib": 1\r\n}', 'line 3, column 3: comma expected'],
  ['an open brace', '{', 'line 1, column 2: close brace expected'],
  ['text after the end', '{}\n{}', 'line 2, column 1: end of file expected'],
  ['a list', '\n[]', 'line 2, column 1: expected an object'],
  ['a wrong type', '{ "language": 5 }', 'line 1, column 15: "language" must be of type string, not number'],
  ['endless nesting', '['.repeat(100_000), 'line 1, column 101: nested more than 100 levels deep'],
  ['binary content', hex('00000102'), 'is a binary file'],
  ['too many bytes', Buffer.alloc(4 * 2 ** 20 + 1, ' '), 'is too large'],
  ['a link that leads outside', { link: '../prometeu.json' }, 'leads outside the project'],
])('opens the project, and says what is wrong, given %s', async (_, content, problem) => {
  const manifest = { status: 'invalid', message: expect.stringContaining(problem) };
  expect(await projectWith(content)).toMatchObject({ name: 'memory', manifest, frontend: null });
});

test('opens a project without a manifest', async () => {
  expect(await projectWith(undefined)).toMatchObject({ manifest: { status: 'missing' }, frontend: null });
});

test("the host's handlers and document limit have no say", async () => {
  const handlers = [{ id: 'all', typeId: 'all', matches: () => true, decode: () => 'not JSON' }];
  expect((await projectWith(saved, { handlers, limits: { maxDocumentBytes: 1 } })).name).toBe('Ação');
});

test('any text gives fields or a place', () =>
  holds(
    fc.asyncProperty(
      fc.array(fc.constantFrom(...'{ } [ ] , : " "name" "dependencies" 1 null // /* \\ \n'.split(' '))),
      async (pieces) => {
        const manifest = await parseManifest(`{${pieces.join('')}}`);
        if (manifest.status === 'ok') expect(manifest.language).toBe('pbs');
        else expect(manifest.message).toMatch(/^prometeu\.json, line \d+, column \d+: [a-z"]/);
      },
    ),
    1000,
  ));
