// One name for each encoding, so that two requests for the same one compare equal. It knows the labels of the WHATWG
// Encoding Standard and the names of Emacs and Vim. Loads no decoder.

/** Vim puts the width before a name, Emacs the language, and the web an `x-`. */
const PREFIX = /^(?:8bit|2byte|japanese|chinese|korean|cyrillic|thai|vietnamese|x)-(?!iso-8bit$)/;

/** The other names of each part of ISO 8859. */
const ISO_8859 = {
  1: 'latin1|l1|ir100|cp819|ibm819',
  2: 'latin2|l2|ir101',
  3: 'latin3|l3|ir109',
  4: 'latin4|l4|ir110',
  5: '(?:latin)?cyrillic|ir144|cyrilliciso8bit',
  6: '(?:latin)?arabic|ir127|asmo708|ecma114',
  7: '(?:latin|suneu)?greek|greek8|ir126|ecma118|elot928|greekiso8bit',
  8: '(?:latin)?hebrew|ir138|visual|logical|hebrewiso8bit',
  9: 'latin5|l5|ir148',
  10: 'latin6|l6|ir157',
  13: 'latin7|l7',
  14: 'latin8|l8',
  15: 'latin[09]|l9',
  16: 'latin10|l10',
};

/** Each pattern is for a whole name without its prefix, hyphens, underscores and spaces. The first that fits decides. */
const NAMES = Object.entries({
  'utf-8': '(?:unicode(?:11|20)|mule)?utf8(?:bom|sig|withsignature|auto)?|cp65001',
  'utf-$1$2': 'utf(16|32)(le|be)?(?:bom|withsignature)?',
  'utf-16le': 'ucs2(?:le)?|(?:cs)?unicode|unicodefeff|iso10646ucs2',
  'utf-16be': 'ucs2be|unicodefffe',
  'utf-32$1': 'ucs4(le|be)?',
  'windows-$1': String.raw`(?:cp|win|windows|dos)(125\d|874)`,
  'iso-8859-$1': String.raw`(?:cs)?iso8859(\d+)(?:[ei]|:\d{4})?`,
  ...Object.fromEntries(
    Object.entries(ISO_8859).map(([part, names]) => [`iso-8859-${part}`, `(?:cs)?(?:iso)?(?:${names})`]),
  ),
  shift_jis: '(?:cs)?shiftjis(?:2004)?|sjis|(?:cp|ms)932|windows31j|mskanji',
  'euc-jp':
    'eucjp(?:ms)?|eucjis(?:2004|x0213)|eucjapan(?:1990)?|cseucpkdfmtjapanese|japaneseiso8bit|japan|cp51932',
  'iso-2022-jp': '(?:cs)?iso2022jp|jis|cp5022[01]|junet|iso20227bit',
  'euc-kr':
    '(?:cs)?euckr|(?:cp|windows)949|(?:cs)?ksc5601(?:198[79])?|isoir149|(?:euc)?korean?|koreaniso8bit',
  gb2312: '(?:cs|cn)?gb2312(?:80)?|csiso58gb231280|euc(?:cn|china)|cngb|chineseiso8bit|prc',
  gbk: 'gbk|(?:cp|windows)936|isoir58',
  big5: '(?:cs|cn|x)?big5(?:hkscs)?|cp950|taiwan',
  'tis-620': '(?:th)?tis620',
  'koi8-r': 'koi8?|(?:cs)?koi8r|cp878',
  'koi8-u': 'koi8u',
  macintosh: 'mac(?:roman)?|(?:cs)?macintosh',
  'mac-cyrillic': 'maccyrillic',
  macukraine: 'macukrainian',
  cp866: '(?:csibm)?866|alternativnyj',
  cp1125: 'ruscii|cp866u',
  cp$1: String.raw`(?:ibm|cp)(\d{3})`,
}).map(([name, pattern]) => ({ name, pattern: new RegExp(`^(?:${pattern})$`) }));

export function canonicalEncoding(written: string): string {
  const bare = written.trim().toLowerCase().replace(PREFIX, '');
  const squashed = bare.replace(/[-_ ]/g, '');
  const known = NAMES.find(({ pattern }) => pattern.test(squashed));
  return known ? squashed.replace(known.pattern, known.name) : bare;
}
