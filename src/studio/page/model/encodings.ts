// The encodings that the picker offers, under the names that people type.

interface Encoding {
  name: string;
  note: string;
  aliases: string[];
}

const COMMON = (
  [
    ['utf-8', 'Unicode', 'cp65001'],
    ['utf-16', 'Unicode, by its byte-order mark', 'ucs-2'],
    ['utf-16le', 'Unicode, little-endian'],
    ['utf-16be', 'Unicode, big-endian'],
    ['windows-1252', 'Western European', 'ansi'],
    ['iso-8859-1', 'Western European (Latin-1)', 'latin1'],
    ['iso-8859-15', 'Western European (Latin-9)', 'latin9'],
    ['macintosh', 'Western European (Mac Roman)', 'macroman'],
    ['cp437', 'DOS', 'ibm437'],
    ['windows-1250', 'Central European'],
    ['iso-8859-2', 'Central European (Latin-2)', 'latin2'],
    ['windows-1251', 'Cyrillic'],
    ['koi8-r', 'Cyrillic'],
    ['windows-1253', 'Greek'],
    ['windows-1254', 'Turkish'],
    ['windows-1255', 'Hebrew'],
    ['windows-1256', 'Arabic'],
    ['windows-1257', 'Baltic'],
    ['windows-1258', 'Vietnamese'],
    ['windows-874', 'Thai'],
    ['shift_jis', 'Japanese', 'sjis', 'cp932'],
    ['euc-jp', 'Japanese'],
    ['iso-2022-jp', 'Japanese', 'jis'],
    ['gb18030', 'Simplified Chinese', 'gbk', 'gb2312', 'cp936'],
    ['big5', 'Traditional Chinese', 'cp950'],
    ['euc-kr', 'Korean', 'cp949'],
  ] as const
).map(([name, note, ...aliases]): Encoding => ({ name, note, aliases: [name, ...aliases] }));

/** `UTF8` and `utf-8` are one name, and so are `cp1252`, `win1252` and `windows-1252`. */
const bare = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[\s_-]/g, '')
    .replace(/^(?:windows|win|cp)(?=\d)/, 'windows');

/** The one that `typed` names comes first. A name that is none of these may still be one that the session knows. */
export function encodingsFor(typed: string): Pick<Encoding, 'name' | 'note'>[] {
  const wanted = bare(typed);
  const named = COMMON.find(({ aliases }) => aliases.map(bare).includes(wanted));
  const similar = COMMON.filter(
    (encoding) =>
      encoding !== named &&
      [encoding.note, ...encoding.aliases].some((words) => bare(words).includes(wanted)),
  );
  if (named) return [named, ...similar];
  return wanted ? [...similar, { name: typed.trim().toLowerCase(), note: 'Try this name' }] : similar;
}
