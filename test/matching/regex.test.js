import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileQuery, spansIn } from '../../src/matching/index.ts';
import { randomSettings, randomTimeout } from '../support/random.js';

const found = (query, text, options) =>
  Array.from(spansIn(compileQuery({ query, regex: true, ...options }), text), (span) => text.slice(...span));

test.each([
  [String.raw`\"game\-over\"`, 'say("game-over")', ['"game-over"']],
  [String.raw`struct \w+ {`, 'struct Foe {', ['struct Foe {']],
  ['{}|a{2}}|x]', '{} aa} x]', ['{}', 'aa}', 'x]']],
  ['{{name}}', 'a {{name}}', ['{{name}}']],
  [String.raw`[\w-.]+\@`, 'a-b.c@', ['a-b.c@']],
  [String.raw`[+-\d]+\:`, ',+-1:', ['+-1:']],
  [String.raw`[\!-\#\_]+`, 'a!"#_-', ['!"#_']],
  [String.raw`her\ói\ \🚀`, 'hero\u0301i 🚀', ['hero\u0301i 🚀']],
  [String.raw`\p{Lu}\u{61}{2}(?<x>b)\k<x>\;`, 'Éaabb;', ['Éaabb;']],
  ['[[:alpha:]_][[:digit:][:space:]]+', '-é1 2a', ['é1 2']],
  [String.raw`\[[^]]*]`, 'a[i] b', ['[i]']],
  ['[]x]+', 'a]x]', [']x]']],
  [String.raw`\"[^]*\"[a-z]`, '"]"a', ['"]"a']],
  // These are valid as they stand, and so keep JavaScript's meaning.
  ['[[:a:]', '[:ab', ['[', ':', 'a']],
  ['a[^]', 'a]', ['a]']],
])('%s in %j', (query, text, expected) => {
  expect(found(query, text)).toEqual(expected);
});

test('a backslash before any ASCII punctuation finds that sign, also in a class', () => {
  const signs = ' !"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~';
  for (const sign of signs) {
    // Outside a class, these two are the edges of a word.
    expect(found(`\\${sign}`, `a${signs}`)).toEqual(['<>'.includes(sign) ? '' : sign]);
    expect(found(`[\\${sign}]`, `a${signs}`)).toEqual([sign]);
  }
});

test.each([
  ['f((a)[(]', 'character 2, "f▸((a)[(]"', 'Add a ), or write \\('],
  ['\\"a)', '"\\"a▸)"', 'Remove it'],
  ['(a[b)', '"(a▸[b)"', 'Add a ]'],
  ['*.pbs', '"▸*.pbs"', 'Write .*'],
  ['c++', '"c+▸+"', 'write \\+'],
  ['a{,3}', '"a▸{,3}"', 'Write {0,3}'],
  ['a{3,1}', '"a▸{3,1}"', 'smaller number first'],
  ['[z-a]', '"[z-▸a]"', 'lower end first'],
  ['(?i)a', '"▸(?i)a"', 'with the option'],
  ['dir\\', '"dir▸\\"', 'Write \\\\'],
  ['\\"\\Aa', '"\\"▸\\Aa"', 'Write ^'],
  ['src\\main', '"src▸\\main"', 'write \\\\m'],
  ['(a)\\2', '"(a)▸\\2"', 'refers to no group'],
  ['\\k<x>a', '"▸\\k<x>a"', 'refers to no group'],
  ['(?<a>x)(?<a>y)', 'character 12', 'name of its own'],
  ['\\p{Foo}', '"▸\\p{Foo}"', 'names no class'],
  ['[[:foo:]]', '"[▸[:foo:]]"', 'names no class'],
  [`${'a'.repeat(99)}(${'b'.repeat(99)}`, `"…${'a'.repeat(20)}▸(${'b'.repeat(19)}…"`, 'never closed'],
])('%s is refused with the place and what to change', (query, place, advice) => {
  expect(() => found(query, '')).toThrow(expect.objectContaining({ code: 'INVALID_ARGUMENT' }));
  expect(() => found(query, '')).toThrow(place);
  expect(() => found(query, '')).toThrow(advice);
});

test.each([
  [String.raw`\bárea\b`, 'subárea área a\u0301rea áreas', ['área', 'a\u0301rea']],
  [String.raw`\Bárea`, 'subárea área', ['área']],
  [String.raw`\w+`, 'прыжок_2 跳ぶ-हिन्दी', ['прыжок_2', '跳ぶ', 'हिन्दी']],
  [String.raw`\W+`, 'é, ü', [', ']],
  [String.raw`[\w-]+`, 'pé-de cá', ['pé-de', 'cá']],
  [String.raw`[^\W\d]+`, 'çã1o', ['çã', 'o']],
  [String.raw`[\b]\\w`, '\b\\w', ['\b\\w']],
])('with unicodeWords, %s in %j', (query, text, expected) => {
  expect(found(query, text, { unicodeWords: true })).toEqual(expected);
});

test('without unicodeWords, a word is ASCII', () => {
  expect(found(String.raw`\w+`, 'subárea')).toEqual(['sub', 'rea']);
});

test.each([true, false])(
  'every character is in one of [\\w] and [\\W] (caseSensitive: %s)',
  (caseSensitive) => {
    const [word, other] = ['[\\w]', '[\\W]'].map((query) => {
      const { source, flags } = compileQuery({ query, regex: true, unicodeWords: true, caseSensitive });
      return new RegExp(source, flags.replace('g', ''));
    });
    const strays = [];
    for (let code = 0; code <= 0x10ffff; code++) {
      const character = String.fromCodePoint(code);
      if (word.test(character) === other.test(character)) strays.push(code);
    }
    expect(strays).toEqual([]);
  },
);

test(
  'the form for ASCII text misses no text that has a match, and passes few that have none',
  randomTimeout,
  () => {
    const atom = fc.constantFrom(
      ...String.raw`a B k _ 1 . \w \W \s \S \d \n \r [^a] [a-c\n] [^\W_] \p{Lu} é \u212a ^ $ \b \B \1 \< \> \b{end-half} [[:^alpha:]]`.split(
        ' ',
      ),
    );
    const forms = [
      'XY',
      'XY',
      'X|Y',
      '(X)Y',
      '(?:X)*Y',
      '(X)+Y',
      'X+?Y',
      'X{2,}Y',
      'X?Y',
      '(?=X)Y',
      '(?!X)Y',
      '(?<=X)Y',
      '(?<!X)Y',
    ];
    const join = (part) =>
      fc
        .tuple(fc.constantFrom(...forms), part, part)
        .map(([form, X, Y]) => form.replace(/[XY]/g, (name) => ({ X, Y })[name]));
    const query = fc.record({
      query: join(fc.oneof(atom, join(fc.oneof(atom, join(atom))))),
      regex: fc.constant(true),
      caseSensitive: fc.boolean(),
      wholeWord: fc.boolean(),
      unicodeWords: fc.boolean(),
      multiline: fc.boolean(),
    });
    const text = fc.string({ unit: fc.constantFrom(...'aAbBkK_1 -\n'), minLength: 1, maxLength: 8 });
    const tally = { matching: 0, inVain: 0 };
    const property = fc.property(query, fc.array(text, { minLength: 20, maxLength: 20 }), (query, texts) => {
      let pattern;
      try {
        pattern = compileQuery(query);
      } catch (error) {
        fc.pre(error.code !== 'INVALID_ARGUMENT');
        throw error;
      }
      const quick = new RegExp(pattern.ascii.source, pattern.ascii.flags);
      for (const text of texts) {
        if (spansIn(pattern, text).next().done) tally.inVain += Number(quick.test(text));
        else if (quick.test(text)) tally.matching++;
        else throw new Error(`${quick} misses ${JSON.stringify(text)}`);
      }
    });
    fc.assert(property, randomSettings(300));
    expect(tally.inVain).toBeLessThan(tally.matching / 10);
  },
);
