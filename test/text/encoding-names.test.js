import { expect, test } from 'vitest';
import { encode, join, opened } from '../support/documents.js';

/** For each encoding, a word and other names: the labels of the WHATWG Encoding Standard, then Emacs's and Vim's. */
const NAMES = [
  ['cp866', 'игра', '866 csibm866 ibm866', 'cyrillic-alternativnyj 8bit-cp866'],
  [
    'iso-8859-1',
    'ação',
    'cp819 csisolatin1 ibm819 iso-ir-100 iso88591 iso_8859-1:1987 l1',
    'iso-latin-1-unix',
  ],
  ['iso-8859-2', 'śnieg', 'csisolatin2 iso-ir-101 iso8859-2 iso_8859-2:1987 l2 latin2', '8bit-iso-8859-2'],
  ['iso-8859-3', 'ĉielo', 'csisolatin3 iso-ir-109 iso_8859-3:1988 l3 latin3', 'iso-latin-3'],
  ['iso-8859-4', 'spēle', 'csisolatin4 iso-ir-110 iso_8859-4:1988 l4 latin4', 'iso-latin-4'],
  ['iso-8859-5', 'игра', 'csisolatincyrillic cyrillic iso-ir-144 iso_8859-5:1988', 'cyrillic-iso-8bit'],
  [
    'iso-8859-6',
    'لعبة',
    'arabic asmo-708 csiso88596e csiso88596i csisolatinarabic ecma-114 iso-8859-6-e iso-8859-6-i iso-ir-127',
  ],
  [
    'iso-8859-7',
    'Άλμα',
    'csisolatingreek ecma-118 elot_928 greek greek8 iso-ir-126 sun_eu_greek',
    'greek-iso-8bit',
  ],
  [
    'iso-8859-8',
    'משחק',
    'csiso88598e csiso88598i csisolatinhebrew hebrew iso-8859-8-e iso-8859-8-i iso-ir-138 logical visual',
    'hebrew-iso-8bit',
  ],
  ['iso-8859-9', 'başla', 'csisolatin5 iso-ir-148 iso_8859-9:1989 l5 latin5', 'iso-latin-5'],
  ['iso-8859-10', 'ŋ', 'csisolatin6 iso-ir-157 iso885910 l6 latin6', 'iso-latin-6'],
  ['iso-8859-13', 'spēle', 'iso885913', 'iso-latin-7'],
  ['iso-8859-14', 'ŵ', 'iso885914', 'iso-latin-8'],
  ['iso-8859-15', 'cœur', 'csisolatin9 iso_8859-15 l9', 'iso-latin-9 latin-0'],
  ['iso-8859-16', 'șah', '', 'iso-latin-10'],
  ['koi8-r', 'игра', 'cskoi8r koi koi8 koi8_r', 'cyrillic-koi8-dos cp878 8bit-koi8-r'],
  ['cp1125', 'ґудзик', '', 'ruscii cp866u'],
  ['macintosh', 'ação', 'csmacintosh mac x-mac-roman', 'mac-roman-mac macroman'],
  ['mac-cyrillic', 'игра', 'x-mac-cyrillic'],
  ['macukraine', 'гра', 'x-mac-ukrainian'],
  ['windows-874', 'เกม', 'dos-874'],
  ['tis-620', 'เกม', '', 'thai-tis620 th-tis620'],
  ['windows-1250', 'śnieg', 'cp1250 x-cp1250', '8bit-cp1250'],
  ['windows-1258', 'đi', 'cp1258 x-cp1258'],
  ['viscii', 'Việt', '', 'vietnamese-viscii'],
  [
    'gb2312',
    '游戏',
    'csgb2312 csiso58gb231280 gb_2312 gb_2312-80',
    'chinese-iso-8bit cn-gb euc-china euc-cn prc',
  ],
  ['gbk', '游戏', 'iso-ir-58 x-gbk', 'chinese-gbk 2byte-cp936'],
  ['gb18030', '游戏', '', 'chinese-gb18030'],
  ['big5', '遊戲', 'big5-hkscs cn-big5 csbig5 x-x-big5', 'chinese-big5 chinese-big5-hkscs'],
  ['euc-jp', '初期化', 'cseucpkdfmtjapanese x-euc-jp', 'japanese-iso-8bit euc-japan eucjp-ms euc-jisx0213'],
  [
    'shift_jis',
    '初期化',
    'csshiftjis ms932 ms_kanji shift-jis sjis windows-31j x-sjis',
    'japanese-shift-jis japanese-cp932-dos japanese-shift-jis-2004 2byte-cp932',
  ],
  [
    'euc-kr',
    '게임',
    'cseuckr csksc56011987 iso-ir-149 korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 ksc_5601 windows-949',
    'korean-iso-8bit korean-cp949 euc-korea',
  ],
];

const listOf = (names = '') => names.match(/\S+/g) ?? [];

test.each(NAMES)('%s can be declared by its other names', async (encoding, word, labels, others) => {
  const bytes = encode(word, encoding);
  for (const label of listOf(labels)) expect(new TextDecoder(label).decode(bytes), label).toBe(word);
  const heads = [
    ...listOf(labels).map((label) => `<meta charset="${label}">\n`),
    ...listOf(others).map((name) => `;; -*- coding: ${name} -*-\n`),
  ];
  for (const head of heads)
    expect(await opened(join(head, bytes))).toMatchObject({
      text: head + word,
      encoding,
      encodingDeclaredIn: 'file',
    });
});

test.each([
  ['utf-8', 'unicode-1-1-utf-8 unicode20utf8 x-unicode20utf8 utf-8-with-signature mule-utf-8 cp65001'],
  ['utf-16le', 'csunicode iso-10646-ucs-2 ucs-2 unicode unicodefeff utf-16le-with-signature'],
  ['utf-16be', 'unicodefffe ucs-2be'],
  ['iso-8859-2', 'ISO_8859-2:1987'],
  ['iso-2022-jp', 'junet iso-2022-7bit'],
])('%s can be requested by its other names', async (expected, names) => {
  for (const encoding of listOf(names)) expect((await opened('ab', { encoding })).encoding).toBe(expected);
});
