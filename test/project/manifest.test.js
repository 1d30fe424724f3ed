import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/index.ts';
import { parseManifest } from '../../src/project/manifest.ts';
import { encode, hex, holds, join } from '../support/documents.js';
import { expectCode, openSession } from '../support/project.js';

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
        const manifest = await parseManifest(`{${pieces.join('')}}`, new AbortController().signal);
        if (manifest.status === 'ok') expect(manifest.language).toBe('pbs');
        else expect(manifest.message).toMatch(/^prometeu\.json, line \d+, column \d+: [a-z"\\]/);
      },
    ),
    1000,
  ));

test.each([
  ["{ 'name': 1 }", "column 3: property name expected, but found 'name'. Use straight double quotes"],
  ['{ "name": “Hop” }', 'column 11: value expected, but found “Hop” (U+201C). Use straight double quotes'],
  ['{ name: "Hop" }', 'column 3: property name expected, but found name. Put text in double quotes'],
  ['{ "version": 1.0.0 }', 'column 14: value expected, but found 1.0.0. Put text in double quotes'],
  ['{ "a": True }', 'column 8: value expected, but found True. JSON has true, false and null, in lower case'],
  ['{\xa0}', 'column 2: property name expected, but found the invisible character U+00A0'],
  ['{ "a": \x1b[2J }', 'column 8: value expected, but found the invisible character U+001B'],
  ['{ "a": 1，"b": 2 }', 'column 9: comma expected, but found ， (U+FF0C)'],
  ['{ "a" = 1 }', 'column 7: colon expected, but found ='],
  ['{ "a": [1 }', 'column 11: close bracket expected, but found }'],
  ['{ "a": [,] }', 'column 9: value expected, but found ,'],
  ['<<<<<<< HEAD', 'column 1: value expected, but found <<<<<<<. Resolve the merge conflict'],
  ['```json', 'column 1: value expected, but found ```json. Remove the Markdown fence'],
  ['{} # end', 'column 4: end of file expected, but found #. A comment starts with //'],
  ['{ "a": "..\\lib" }', 'column 11: \\l is not an escape. Write a backslash as \\\\'],
  ['{ "a": "\t" }', 'column 9: a string cannot hold the control character U+0009'],
  ['{ "a": "b\n}', 'column 8: this string has no closing quote on its line'],
  ['{ /* a }', 'column 3: this comment has no end'],
  ['x'.repeat(99), `column 1: value expected, but found ${'x'.repeat(40)}…. Put text in double quotes`],
])('an error shows what it met in %j', async (content, problem) => {
  expect((await projectWith(content)).manifest.message).toBe(`prometeu.json, line 1, ${problem}`);
});

test('any JSON reads as JSON.parse reads it', () =>
  holds(
    fc.asyncProperty(fc.jsonValue({ stringUnit: 'binary' }), fc.nat(2), async (value, indent) => {
      const text = `{"dependencies":[{"__proto__":1},${JSON.stringify(value, null, indent)}]}`;
      const { dependencies } = await parseManifest(text, new AbortController().signal);
      expect(JSON.stringify({ dependencies })).toBe(JSON.stringify(JSON.parse(text)));
    }),
  ));

test.each([
  ['nothing to say', saved, undefined],
  [
    'a guess',
    encode(saved, 'cp1252'),
    ['prometeu.json is not UTF-8, and windows-1252 is a guess. Save it as UTF-8'],
  ],
  ['damage', join('{ "name": "Ação ', hex('ff'), '" }'), ['some bytes of prometeu.json are not valid utf-8']],
  ['a hidden character', '{ "language": "pbs\u200b" }', [expect.stringContaining('"pbs<U+200B>"')]],
  ['a language', '{ "language": "pbs." }', ['prometeu.json names the unknown language "pbs.". Known: pbs']],
])('warnings, given %s', async (_, content, warnings) => {
  expect((await projectWith(content)).warnings).toEqual(warnings);
});

test('the reading of a large manifest pauses, and stops when it is cancelled', async () => {
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  await expectCode(parseManifest(`{ "a": [${'0,'.repeat(2e6)}] }`, controller.signal), 'CANCELLED');
});

test.each([1, 10_000])('a caller cannot change %i dependencies for the next', async (count) => {
  const dependencies = Array(count).fill({ path: 'lib' });
  const vfs = await openSession(memorySource({ 'prometeu.json': JSON.stringify({ dependencies }) }));
  await vfs.getTree();
  const { manifest } = await vfs.getProject();
  Reflect.set(manifest.dependencies[0], 'path', 'other');
  Reflect.set(manifest.dependencies, 'length', 0);
  manifest.language = 'other';
  expect((await vfs.getProject()).manifest).toEqual({ status: 'ok', language: 'pbs', dependencies });
});

test('calls that come before the tree share a reading, and a later one reads again', async () => {
  let memory = memorySource({ 'prometeu.json': '{ "name": "old" }' });
  let reads = 0;
  const open = (path) => (reads++, memory.open(path));
  const readDirectory = (path, signal) =>
    new Promise((_, reject) => signal.addEventListener('abort', reject));
  const vfs = await openSession({ ...memory, open, readDirectory });
  await Promise.all(Array.from({ length: 1000 }, () => vfs.getProject()));
  expect(reads).toBeLessThan(100);
  memory = memorySource({ 'prometeu.json': '{ "name": "new" }' });
  expect((await vfs.getProject()).name).toBe('new');
});
