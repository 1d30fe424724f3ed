// The same text is found however it was saved, and the short cut on bytes changes no result.
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { memorySource, openProject } from '../../../src/index.ts';
import { canonical } from '../../../src/matching/canonical.ts';
import { openSession } from '../../support/project.js';
import { randomSettings, randomTimeout } from '../../support/random.js';
import { isSoak } from '../../support/soak.js';

async function spans(text, query, options) {
  const { matches } = await (await openSession(memorySource({ f: text }))).searchText(query, options);
  return matches.map(({ line, column, length }) => `${line}:${column}+${length}`);
}

test.each([
  ['herói', 'é hero\u0301i herói', ['1:3+6', '1:10+5']],
  ['HERO\u0301I', 'herói', ['1:1+5']],
  ['hero', 'hero\u0301i herói', []],
  ['ệ', 'e\u0302\u0323 e\u0323\u0302 ê\u0323', ['1:1+3', '1:5+3', '1:9+2']],
  ['한', '한글 하'.normalize('NFD'), ['1:1+3']],
  ['ガ', 'カ\u3099カ', ['1:1+2']],
  ['\u0915\u093c', '\u0958', ['1:1+1']],
  ['a\nb', 'a\r\nb a\rb', ['1:1+4', '2:3+3']],
  ['a\r\nb', 'a\nb', ['1:1+3']],
  ['\n\n', 'a\r\nb', []],
  ['ΟΔΟΣ', 'οδος οδοσ', ['1:1+4', '1:6+4']],
  ['straße', 'STRAẞE STRASSE', ['1:1+6']],
  ['task', 'taſ\u212a', ['1:1+4']],
  ['taſk', 'TASK', ['1:1+4']],
  ['a;', 'a\u037e', ['1:1+2']],
  ['𐐀', '𐐨', ['1:1+2']],
  ['i', 'İı', []],
])('%j in %j', async (query, text, expected) => {
  expect(await spans(text, query)).toEqual(expected);
});

test('every character is composed again from its parts', () => {
  const wrong = [];
  for (let code = 0x80; code < 0x30000; code++) {
    const character = String.fromCodePoint(code);
    const composed = character.normalize();
    if (canonical(character.normalize('NFD')) !== composed || canonical(character) !== composed)
      wrong.push(code);
  }
  expect(wrong).toEqual([]);
});

test.each([false, true])('a match is whole wherever a piece ends (regex: %s)', async (regex) => {
  const saved = '🚀e\u0302\u0323\r\nx';
  for (let at = 32_760; at <= 32_769; at++) {
    const found = await spans(`${'.'.repeat(at)}${saved} ${saved}y`, '🚀ệ\nx', { regex, wholeWord: true });
    expect(found).toEqual([`1:${at + 1}+8`]);
  }
});

test('a letter under thousands of marks hides nothing after it', async () => {
  expect(await spans(`a${'\u0301\u0323'.repeat(50_000)} o\u0301`, 'ó')).toEqual(['1:100003+2']);
});

const UNITS = [...'aksKS_;` .\n\rſ\u212a\u037eéÉяЯ日🚀', '\r\n', 'e\u0301', '\u0323', 'mask', '\x1b$B'];
const texts = (maxLength) => fc.string({ unit: fc.constantFrom(...UNITS), minLength: 1, maxLength });

test('a literal is found where a plain search of the composed text finds it', randomTimeout, () =>
  fc.assert(
    fc.asyncProperty(texts(40), texts(2), async (text, query) => {
      const plain = (saved) => saved.replace(/\r\n?/g, '\n').normalize();
      const pattern = new RegExp(plain(query).replace(/[.$]/g, '\\$&'), 'giu');
      const vfs = await openProject(memorySource({ f: text }));
      const { matches } = await vfs.searchText(query).finally(() => vfs.close());
      const lineOf = ({ index }) => plain(text).slice(0, index).split('\n').length;
      expect(matches.map(({ line }) => line)).toEqual([...plain(text).matchAll(pattern)].map(lineOf));
      const lines = text.split(/(?<=\n|\r(?!\n))/);
      for (const { line, column, length } of matches) {
        const saved = lines
          .slice(line - 1)
          .join('')
          .substr(column - 1, length);
        expect(plain(saved)).toMatch(pattern);
      }
    }),
    randomSettings(300),
  ),
);

test(
  'the short cut on bytes loses nothing, nor does a sieve that knows only the first three fields',
  { timeout: 60_000, ...randomTimeout },
  () => {
    const ENCODINGS = ['utf-8', 'utf-16le', 'utf-32be', 'gb18030', 'shift_jis', 'windows-1252', 'armscii8'];
    const atom = texts(2).map((text) => text.replace(/[.$]/g, '\\$&'));
    const part = fc
      .tuple(
        atom,
        atom,
        fc.constantFrom('A', '(A)?', '(A|B)', '(A|)', '(A)+', 'A*', '(?=A)', '(?!A)', '[AB]', 'A|B'),
      )
      .map(([a, b, form]) => form.replace(/[AB]/g, (name) => (name === 'A' ? a : b).replace('\\$', '[$]')))
      .map((source) => source.replace(/^\[(.*)\]$/su, (_, members) => `[${members.replace(/[[\]]/g, '')}]`));
    const query = fc.oneof(
      fc.tuple(texts(2), fc.constant(false)),
      fc.tuple(
        fc.array(part, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('')),
        fc.constant(true),
      ),
    );
    // A handler that could decode turns the short cut off.
    const handlers = [{ id: 'never', typeId: 'never', matches: () => false, decode: () => '' }];
    return fc.assert(
      fc.asyncProperty(
        fc.array(texts(12), { minLength: 12, maxLength: 12 }),
        fc.constantFrom(...ENCODINGS),
        query,
        fc.boolean(),
        async (contents, encoding, [query, regex], caseSensitive) => {
          const files = contents.map((text, index) => iconv.encode(text, index % 2 ? encoding : 'utf-8'));
          const source = memorySource({ ...files });
          const sieve = async (paths, { fragment, ignoreCase, needsNonAscii }) =>
            paths.filter((path) => {
              const fold = (text) => (ignoreCase ? text.toLowerCase() : text);
              const bytes = files[path].toString('latin1');
              if (bytes.includes('\0')) return true;
              return fold(bytes).includes(fold(fragment)) && (!needsNonAscii || /[\x80-\xff]/.test(bytes));
            });
          const answer = async (from, options) => {
            const vfs = await openProject(from, { fallbackEncoding: encoding, ...options });
            return vfs.searchText(query, { regex, caseSensitive }).finally(() => vfs.close());
          };
          expect(await answer({ ...source, sieve })).toEqual(await answer(source, { handlers }));
        },
      ),
      // Each regular expression starts two threads.
      randomSettings(isSoak ? 300 : 20),
    );
  },
);

test.each([
  ['iso-2022-jp', '\x1b$BF|K\\\x1b(B jump', '日本 JUMP'],
  ['cp860', 'n\x84o pula', 'NÃO PULA'],
  ['armscii8', 'jump\xa5\xb2\xa4', 'jump(Ա)'],
])('text that the project declares to be %s is found', async (encoding, bytes, query) => {
  const files = { '.gitattributes': `f working-tree-encoding=${encoding}`, f: Buffer.from(bytes, 'latin1') };
  const vfs = await openSession(memorySource(files));
  expect((await vfs.searchText(query)).matches).toMatchObject([{ path: 'f', length: query.length }]);
});
