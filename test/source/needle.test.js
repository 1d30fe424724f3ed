import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { byteFinder } from '../../src/source/byte-finder.ts';
import { needleTest, encodingClassOf, surestPart } from '../../src/source/needle.ts';
import { randomSettings } from '../support/random.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const needleOf = (fields) => ({ fragment: '', ignoreCase: true, needsNonAscii: false, ...fields });

test('the finder equals a plain search, for text of any length at any place', () => {
  const text = (maxLength) => fc.string({ unit: fc.constantFrom(...'abAB!"[{'), maxLength, size: 'max' });
  fc.assert(
    fc.property(
      text(120),
      fc.nat(120),
      fc.nat(50),
      text(1),
      fc.boolean(),
      (haystack, at, length, end, ignoreCase) => {
        const wanted = haystack.substr(at, length) + end;
        const fold = (spelled) => (ignoreCase ? spelled.toLowerCase() : spelled);
        expect(byteFinder(wanted, ignoreCase)(latin1(haystack))).toBe(fold(haystack).includes(fold(wanted)));
      },
    ),
    randomSettings(5000),
  );
});

test.each([
  ['ascii', latin1('plain \x1b[1mbold')],
  ['utf-8', Buffer.from('herói')],
  ['legacy', latin1('herói')],
  ['legacy', Buffer.from('300 \u212a')],
  ['opaque', latin1('\x1b$B$"\x1b(B')],
  ['opaque', Buffer.from('wide', 'utf16le')],
  ['opaque', latin1('\xe1\xe2\xe3 \xe4\xe5')],
  ['binary', Buffer.alloc(8)],
])('the encoding class is %s', (encodingClass, bytes) => {
  expect(encodingClassOf(bytes)).toBe(encodingClass);
});

test.each([
  [{ required: [['fn'], ['jump', 'land']] }, 'FN Land', true],
  [{ required: [['fn'], ['jump', 'land']] }, 'fn fall', false],
  [{ required: [['fn']], ignoreCase: false }, 'FN', false],
  [{ required: [['ground']] }, 'chão', false],
  [{ beyondAscii: true }, 'plain', false],
  [{ beyondAscii: true }, '\x1b$B$"\x1b(B', true],
  [{ required: [['fn']], maxBytes: 4 }, 'large', true],
])('%j may be in %j: %s', (fields, text, expected) => {
  expect(needleTest(needleOf(fields))(latin1(text))).toBe(expected);
});

test('no character that is trusted has a lookalike, or another byte in any code page', () => {
  const respelled = new Set();
  for (let code = 0x80; code <= 0x10ffff; code++) {
    const composed = String.fromCodePoint(code).normalize();
    if (!/^[ -~]+$/iu.test(composed)) continue;
    expect(encodingClassOf(Buffer.from(String.fromCodePoint(code)))).toBe('legacy');
    respelled.add(composed.toUpperCase());
  }
  iconv.encodingExists('loads the tables');
  for (const [name, { type }] of Object.entries(iconv.encodings)) {
    if (type !== '_sbcs' && type !== '_dbcs') continue;
    for (let byte = 1; byte < 256; byte++) {
      const character = iconv.decode(Buffer.of(byte), name);
      if (character < '\x80' && character !== String.fromCharCode(byte)) respelled.add(character);
    }
  }
  expect([...respelled]).toEqual(expect.arrayContaining(['K', 'S', ';', '(']));
  expect([...respelled].filter((character) => surestPart(character, true) !== '')).toEqual([]);
});
