import { expect, test } from 'vitest';
import { memorySource } from '../../../src/index.ts';
import { openSession } from '../../support/project.js';

async function search(text, query, options) {
  const vfs = await openSession(memorySource({ f: text }));
  return (await vfs.searchText(query, { regex: true, multiline: true, ...options })).matches;
}

test.each([
  ['a\\s+b', 'a\r\n\r\nb a\rb', ['1:1+6', '3:3+3']],
  ['<[^>]*>', '<a\nb> <c>', ['1:1+5', '2:4+3']],
  ['a.b', 'a\nb a\u2028b', ['2:3+3']],
  ['^b$', 'a\r\nb\r\nbb', ['2:1+1']],
  ['(?<![^])a|a(?![^])', 'a\na\na', ['1:1+1', '3:1+1']],
])('with multiline, %s in %j', async (query, text, expected) => {
  const matches = await search(text, query);
  expect(matches.map(({ line, column, length }) => `${line}:${column}+${length}`)).toEqual(expected);
});

test('a match crosses the pieces of a large text, and only on request', async () => {
  const text = `0\r\n<\r\n${'e\u0301\r\n'.repeat(50_000)}>\r\nend`;
  expect(await search(text, '<[\\s\\S]*?>', { context: 1 })).toMatchObject([
    { line: 2, length: 200_004, before: ['0'], after: ['end'] },
  ]);
  expect(await search(text, '<[\\s\\S]*?>', { multiline: false })).toEqual([]);
});

test.each(['\n', '\r\n', '\r'])('context starts after the last line, with %j', async (lineBreak) => {
  const text = ['1', 'a', 'b a', 'b', '5', '6'].join(lineBreak);
  const after = async (...args) => (await search(text, ...args)).map((match) => match.after.join());
  expect(await after('a\\sb', { context: 2 })).toEqual(['b,5', '5,6']);
  expect(await after('a\nb', { context: 1, regex: false })).toEqual(['b', '5']);
  // A line's break is a part of that line.
  expect(await after('a\\n', { context: 1 })).toEqual(['b a', 'b']);
});
