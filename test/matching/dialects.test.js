import { expect, test } from 'vitest';
import { compileQuery, spansIn } from '../../src/matching/index.ts';

const { raw } = String;
const compile = (query) => compileQuery({ query, regex: true });

test.each([
  [raw`\<hero\>`, 'hero heroes _hero éhero heroé <Hero>', ['hero', 'Hero']],
  [raw`\<área\>`, 'subárea área', ['área']],
  [raw`\<(a|b)+\>|\<c\+\+`, 'ab abc c++', ['ab', 'c++']],
  [raw`\<-?\d\>`, '1 22', ['1']],
  [raw`a(?:\>|_)|b(?!\>).`, 'ax a a_ b by', ['a', 'a_', 'by']],
  [raw`\<hop\(\)`, 'shop() hop()', ['hop()']],
  [raw`[[:<:]]a.|.b[[:>:]]`, 'cax ay zbc wb', ['ay', 'wb']],
  [raw`\b{start}a.|.b\b{end}`, 'cax ay zbc wb', ['ay', 'wb']],
  [raw`\b{start-half}-\d\b{end-half}`, 'a-1 -2 -34', ['-2']],
  [raw`a-\>b|\<=`, 'a->b <=', ['a->b', '<=']],
  [raw`\\<a\\>[\<]`, raw`\<a\><`, [raw`\<a\><`]],
  ['[[:^alpha:]]hero', 'ahero éhero 1hero', ['1hero']],
  ['[^[:^digit:]]+', 'a12', ['12']],
  ['[[:word:]]+[[:^ascii:]]', 'a_1→', ['a_1→']],
  [raw`\x{e9}[\x{1F680}]\x{41}+`, 'é🚀AA', ['é🚀AA']],
  [raw`\'a\'|don\'t`, "'a' don't", ["'a'", "don't"]],
  ['\\`a\\`', '`a`', ['`a`']],
  [raw`\[[^[\]]*]`, '[[a]', ['[a]']],
  [raw`\"\{0}|\%d\_bar|int{1, 2}`, '"{0} %d_bar int{1, 2}', ['"{0}', '%d_bar', 'int{1, 2}']],
  // These are valid JavaScript.
  [raw`a\|b\(c\)\+\{2\}`, 'a a|b(c)+{2}', ['a|b(c)+{2}']],
  [raw`\v|\cI|[a&&b]`, '\v\t&', ['\v', '\t', '&']],
])('%s in %j', (query, text, expected) => {
  expect(Array.from(spansIn(compile(query), text), (span) => text.slice(...span))).toEqual(expected);
});

test('the edges of a word hide no literal from the sieve, and add none', () => {
  expect(compile(raw`\<hero\> \b{start}hop`).required).toEqual([['hero'], [' '], ['hop']]);
});

test.each([
  ['(?s)a.b', 'multiline'],
  ['(?is:a.b)', raw`[\s\S]`],
  ['(?-i)a', 'letter case'],
  ['(?m)^a', 'already match'],
  ['(?x)a b', 'Spaces count'],
  ['(?P<n>a)', '(?<name>…)'],
  ['(?>a)', 'atomic'],
  ['a*+', 'possessive'],
  ['a{1,2}+', 'possessive'],
  ['a{,}', 'Write *'],
  [raw`\d{1, 3}`, 'spaces'],
  [raw`\b{wb}`, raw`\b{start}`],
  [raw`a\z`, 'Write $'],
  [raw`a\zsb`, '(?<=…)'],
  [raw`a\zeb`, '(?=…)'],
  [raw`\Qa.b\E`, 'literal text'],
  [raw`\h`, raw`[ \t]`],
  [raw`\v<hero>`, 'vertical tab'],
  [raw`\chero`, 'letter case'],
  [raw`hero\C`, 'letter case'],
  [raw`a\_sb`, 'multiline'],
  [raw`a.\{-}b`, '*?'],
  [raw`a\{2}`, 'written {2}'],
  [raw`a\(b\)\@!`, 'lookarounds'],
  [raw`\%(a\)`, '(?:…)'],
  ['\\`hero', 'write ^'],
  [raw`hero\'`, 'write $'],
  [raw`\<\(a\|b\)\>`, 'no backslash'],
  [raw`\<[a-z]\+\>`, 'no backslash'],
  [raw`\<a\{2\}`, 'no backslash'],
  [raw`\<\/div\>`, 'without a backslash'],
  ['[a-z&&[^x]]', 'intersected'],
  [raw`[\w--\d]`, 'subtracted'],
  ['[[a-c][x-z]]', 'nested'],
  ['[[:^alpha:]_]', 'class of its own'],
  ['[[:^foo:]]', 'names no class'],
  ['[[=e=]]', 'List the characters'],
  ['[[.hyphen.]]', 'List the characters'],
  [raw`\<a\>[[:^alpha:]](`, 'character 18'],
])('%s is refused with advice', (query, advice) => {
  expect(() => compile(query)).toThrow(
    expect.objectContaining({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(advice) }),
  );
});
