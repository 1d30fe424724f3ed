// The page's pure helpers, for the cases that would be slow to click through.
import { expect, test } from 'vitest';
import { compileQuery } from '../../src/matching/index.ts';
import { collectMatches } from '../../src/studio/page/find/collect.ts';
import { encodingsFor } from '../../src/studio/page/model/encodings.ts';
import { countOf, matchFrom } from '../../src/studio/page/model/find.ts';
import { distinguishers, visible } from '../../src/studio/page/model/paths.ts';
import { fromFragment, relocate, toFragment } from '../../src/studio/page/model/places.ts';
import { survivorOf } from '../../src/studio/page/model/tabs.ts';
import { TYPE_NAMES } from '../../src/studio/page/model/type-names.ts';
import { BY_EXTENSION, BY_INTERPRETER, BY_NAME } from '../../src/text/type-ids.generated.ts';

test.each([
  [['a/x', 'a/y'], {}],
  [['x', 'a/x'], { x: './', 'a/x': 'a' }],
  [['p/a/x', 'p/b/x'], { 'p/a/x': 'a', 'p/b/x': 'b' }],
  [['a/src/x', 'b/src/x', 'src/x'], { 'a/src/x': 'a/src', 'b/src/x': 'b/src', 'src/x': 'src' }],
])('equal names among %j are told apart', (paths, hints) => {
  expect(Object.fromEntries(distinguishers(paths))).toEqual(hints);
});

test.each([
  ['ação 🚀', 'ação 🚀'],
  ['Icon\r', 'Icon\\x0D'],
  ['caf\udce9', 'caf\\xE9'],
  ['a\u202etxt.exe', 'a\\u202Etxt.exe'],
])('the name %j is shown as %s', (name, shown) => {
  expect(visible(name)).toBe(shown);
});

test.each([
  ['src/main.pbs', '#src/main.pbs:12'],
  ['a b#c%41:7', '#a%20b%23c%2541%3A7:12'],
  ['ação/🚀', '#a%C3%A7%C3%A3o/%F0%9F%9A%80:12'],
  ['caf\udce9é\udced\udca0\udc80', '#caf%E9%C3%A9%ED%A0%80:12'],
])('line 12 of %j has the address %s', (path, fragment) => {
  expect(toFragment({ path, place: { line: 12 } })).toBe(fragment);
  expect(fromFragment(fragment)).toEqual({ path, place: { line: 12 } });
});

test.each([
  ['', undefined],
  ['#:3', undefined],
  ['#src%2Fa', { path: 'src/a' }],
  ['#100%:', { path: '100%' }],
  ['#a:b:12:5', { path: 'a:b', place: { line: 12, column: 5 } }],
])('the address %j, as someone might write it, is understood', (fragment, address) => {
  expect(fromFragment(fragment)).toEqual(address);
});

test('a match is looked for on the nearest line that still holds it', () => {
  const textOf = (line) => ['a hop', 'b', 'c', 'd', 'a hop'][line - 1];
  const match = { line: 4, column: 3, length: 3, preview: 'hop', previewOffset: 2 };
  expect(relocate(match, textOf)).toEqual({ ...match, line: 5 });
  expect(relocate({ ...match, preview: 'skip' }, textOf)).toEqual({ line: 4 });
});

test.each([
  ['b', ['a'], 'b'],
  ['b', ['b'], 'c'],
  ['b', ['b', 'c'], 'a'],
  ['b', ['a', 'b', 'c'], undefined],
])('with %s active, closing %j shows %s', (active, closing, shown) => {
  const tabs = ['a', 'b', 'c'].map((path) => ({ info: { path } }));
  expect(survivorOf(tabs, active, closing)).toBe(shown);
});

const matchesOf = (text, query, options) => collectMatches(compileQuery({ query, ...options }), text);

test.each([
  [[0, 0], 'forward', 0],
  [[0, 1], 'forward', 2],
  [[0, 1], 'here', 0],
  [[30_000, 30_000], 'forward', 30_000],
  [[30_000, 30_000], 'backward', 29_998],
  [[30_000, 30_001], 'backward', 29_998],
  [[0, 1], 'backward', 39_998],
  [[40_000, 40_000], 'forward', 0],
])('among 20,000 matches, find goes from %j %s to the one at %i', ([from, to], way, start) => {
  const matches = matchesOf('a '.repeat(20_000), 'A');
  expect([countOf(matches), matchFrom(matches, { from, to }, way)]).toEqual([
    20_000,
    { from: start, to: start + 1 },
  ]);
});

test('a whole word ends where letters of any alphabet end', () => {
  expect([...matchesOf('ação aç', 'aç', { wholeWord: true }).offsets]).toEqual([5, 7]);
});

test('find counts each kind of line break as one, as the view does', () => {
  expect([...matchesOf('a\r\na\ra\n\r\na\r\n', 'a(\\r\\n)?', { regex: true }).offsets]).toEqual([
    0, 2, 2, 4, 4, 6, 7, 9,
  ]);
});

test.each([
  ['utf8', 'utf-8'],
  ['Latin1', 'iso-8859-1'],
  ['shift-jis', 'shift_jis'],
  ['cp1251', 'windows-1251'],
  ['iso8859-15', 'iso-8859-15'],
  ['korean', 'euc-kr'],
  [' CP850 ', 'cp850'],
])('the encoding picker takes %j for %s', (typed, name) => {
  expect(encodingsFor(typed)[0].name).toBe(name);
});

test('every built-in type has a name', () => {
  const typeIds = [BY_EXTENSION, BY_INTERPRETER, BY_NAME].flatMap((table) => [...table.values()]);
  expect(typeIds.filter((typeId) => !TYPE_NAMES.has(typeId))).toEqual([]);
});
