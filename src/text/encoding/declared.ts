// What a file says of its own encoding, and whether bytes bear out an encoding that was declared for them.
import { isFullOfControls } from '../binary.ts';
import { decodeAs, isKnownEncoding, type Decoded } from './decode.ts';
import { canonicalEncoding } from './names.ts';
import { isWide, mayBeWide, withByteOrder } from './wide.ts';

export interface Declaration {
  /** As it is written. */
  readonly encoding: string;
  /** The path of the file that says so. */
  readonly path: string;
}

const HEAD_BYTES = 1024;
const TAIL_BYTES = 1024;
const COMMENT = String.raw`^[ \t]*(?:[#;%"'!*]|\/[/*]|--|<!--|\(\*|\{-|::|@?rem\b|\.\\")`;
const NAME = String.raw`[ \t]*["']?(\w[\w.-]*)`;
const MODELINE = String.raw`\b(?:vim?|ex):.*?\b(?:fenc|fileencoding)=`;
/** Python, Ruby and TeX editors want it at the top. Further down, a comment is about the code. */
const IN_FIRST_LINES = String.raw`(?<![^])(?:.*\r?\n){0,4}?${COMMENT}.*?(?:coding|\bfenc)[ \t]*[:=]`;
/** An `encoding=` or a `charset=` in code is about some other text, so each of these has its setting. */
const IN_HEAD = [
  String.raw`-\*-.*?\bcoding:`,
  MODELINE,
  String.raw`^\s*<\?xml\s[^>]*?\bencoding\s*=`,
  String.raw`<meta\s[^>]*?\bcharset\s*=`,
  // The header of a gettext catalogue, or of a mail.
  String.raw`^"?Content-Type:.*?\bcharset=`,
  String.raw`^(?:@charset|scriptencoding|=encoding) `,
];
const patternOf = (starts: readonly string[]): RegExp => new RegExp(`(?:${starts.join('|')})${NAME}`, 'gim');
const TOP = patternOf([IN_FIRST_LINES]);
const HEAD = patternOf(IN_HEAD);
const TAIL = patternOf([MODELINE, String.raw`Local Variables:[^]*?\bcoding:`]);

/** The names that `bytes` give their encoding. Words of prose can be among them. */
export function ownDeclarations(bytes: Buffer): string[] {
  // Cut short, iso-8859-15 would be another encoding.
  const start = bytes.toString('latin1', 0, HEAD_BYTES);
  const head = bytes.length > HEAD_BYTES ? start.replace(/[\w.-]{0,40}$/, '') : start;
  const tail = bytes.subarray(-TAIL_BYTES).toString('latin1');
  // Emacs adds the line ending to the name. A declaration that can be read as ASCII is not in a wide encoding.
  const names = [...head.matchAll(TOP), ...head.matchAll(HEAD), ...tail.matchAll(TAIL)]
    .map(([, name = '']) => name.replace(/(?:-(?:unix|dos|mac))?[.-]*$/i, ''))
    .filter((name) => !isWide(canonicalEncoding(name)));
  return [...new Set(names)];
}

/** Editors save in these under the name of the standard that they extend, and browsers read them so. */
const EXTENSIONS = new Map([
  ['iso-8859-1', 'windows-1252'],
  ['iso-8859-8', 'windows-1255'],
  ['iso-8859-9', 'windows-1254'],
  ['iso-8859-11', 'windows-874'],
  ['tis-620', 'windows-874'],
  ['gb2312', 'gb18030'],
  ['gbk', 'gb18030'],
]);

/** ISO 8859 decodes every byte, but no text has these controls. They are the letters of another code page. */
const UPPER_CONTROL = /[\x80-\x9f]/;

/** The text of `bytes` in the encoding that was `declared`, unless that is unknown or they do not decode in it. */
export async function decodeDeclared(
  bytes: Buffer,
  declared: string,
  signal: AbortSignal,
): Promise<(Decoded & { encoding: string }) | undefined> {
  const name = canonicalEncoding(declared);
  if (name === 'utf-8' || !isKnownEncoding(name)) return undefined;
  const encoding = withByteOrder(name, bytes);
  const decoded = await decodeAs(bytes, encoding, signal);
  const { text, lossy } = decoded;
  if (lossy || UPPER_CONTROL.test(text)) {
    const extension = EXTENSIONS.get(encoding);
    return extension === undefined ? undefined : decodeDeclared(bytes, extension, signal);
  }
  if (text.includes('\0') || (await isFullOfControls(text, signal))) return undefined;
  return isWide(encoding) && !mayBeWide(text) ? undefined : { ...decoded, encoding };
}
