// What a file says of its own encoding. The rule of the file's format comes first, then the comments that editors
// read, and last the rules of other formats, which a template or a script may follow.
import { canonicalEncoding } from './names.ts';
import { isWide } from './wide.ts';

const HEAD_BYTES = 1024;
const TAIL_BYTES = 1024;
/** A licence or a list of translators can come before a format's own declaration. */
const OWN_HEAD_BYTES = 16_384;
/** Each name that is tried costs a pass over the file. */
const MAX_NAMES = 8;

const NAME = String.raw`[ \t]*["']?(\w[\w.-]*)`;
const LINE = String.raw`.*(?:\r\n?|\n)`;
/** Unlike `^`, it does not match after a line break. */
const START = '(?<![^])';
const COMMENT = String.raw`[ \t]*(?:[#;%"'!*]|\/[/*]|--|<!--|\(\*|\{-|::|@?rem\b|\.\\")`;
const MODELINE = String.raw`\b(?:vim?|ex):.{0,200}?\b(?:fenc|fileencoding)=`;

/** Finds the names of encodings in text that has one byte in each character. */
type Finder = (text: string) => string[];

function namesAfter(...starts: string[]): Finder {
  const pattern = new RegExp(`(?:${starts.join('|')})${NAME}`, 'gim');
  return (text) => Array.from(text.matchAll(pattern), ([, name = '']) => name);
}

/** As HTML's prescan does, it passes over comments, and over what the attributes of other tags hold. */
const COMMENT_OR_TAG = /<!(?=--)[^]*?(?:-->|$)|<([a-z][^\s/>]*)((?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*)/gi;
const ATTRIBUTE = /([^\s/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const inContentType = namesAfter(String.raw`charset[ \t]*=`);

function charsetOf(meta: string): string | undefined {
  const attributes = new Map(
    Array.from(
      meta.toLowerCase().matchAll(ATTRIBUTE),
      ([, name, double, single, bare]) => [name, double ?? single ?? bare ?? ''] as const,
    ).reverse(),
  );
  const isHeader = attributes.get('http-equiv') === 'content-type';
  // Code that prints a tag escapes its quotes.
  const charset = attributes.get('charset')?.match(/\w[\w.-]*/)?.[0];
  return charset ?? (isHeader ? inContentType(attributes.get('content') ?? '')[0] : undefined);
}

/** Browsers read these as Windows-1252. */
const WESTERN_ON_THE_WEB = /^(?:(?:us-)?ascii|ansi_x3\.4-1968|x-user-defined)$/;

const inMetaTags: Finder = (text) =>
  Array.from(text.matchAll(COMMENT_OR_TAG))
    .flatMap(([, tag, rest = '']) => (tag?.toLowerCase() === 'meta' && charsetOf(rest)) || [])
    .map((name) => name.replace(WESTERN_ON_THE_WEB, 'windows-1252'));

interface Format {
  /** A file is of the format if its path or its start fits. */
  readonly path?: RegExp;
  readonly start?: RegExp;
  readonly find: Finder;
}

/** An `encoding=` or a `charset=` in code is about some other text, so each of these has its setting. */
const FORMATS: readonly Format[] = [
  { path: /\.html?$/i, find: inMetaTags },
  { start: /^\s*<\?xml\s/, find: namesAfter(String.raw`^[ \t]*<\?xml\s[^>]{0,200}?\bencoding\s*=\s*`) },
  { start: /^\s*</, find: inMetaTags },
  { start: /^@charset /, find: namesAfter('^@charset ') },
  { path: /\.(?:py[iw]?|rb)$/i, find: namesAfter(String.raw`${START}(?:${LINE})??[ \t\f]*#.*?coding[:=]`) },
  // The header of a gettext catalogue, or of a mail.
  { path: /\.(?:pot?|eml)$/i, find: namesAfter(String.raw`^"?Content-Type:.*?\bcharset=`) },
  { path: /(?:\.vim|vimrc)$/i, find: namesAfter('^scriptencoding ') },
  { path: /\.(?:pod|p[lm])$/i, find: namesAfter('^=encoding ') },
  { path: /\.tex$/i, find: namesAfter(String.raw`^[ \t]*\\usepackage\[(?=\w+\]\{inputenc\})`) },
];

/** Further down than five lines, a comment is about the code. */
const inFirstComments = namesAfter(
  String.raw`${START}(?:${LINE}){0,4}?${COMMENT}.*?(?:coding|\bfenc)[ \t]*[:=]`,
);
const inHeadComments = namesAfter(String.raw`-\*-.*?\bcoding:`, MODELINE);
const inTailComments = namesAfter(MODELINE, String.raw`Local Variables:[^]*?\bcoding:`);

/** Without a word that is cut short, since iso-8859-15 would become another encoding. */
function headOf(bytes: Buffer, length: number): string {
  const head = bytes.toString('latin1', 0, length);
  return bytes.length > length ? head.replace(/[\w.-]{0,40}$/, '') : head;
}

/** The names that the file at `path` gives its encoding, the strongest first. Words of prose can be among them. */
export function ownDeclarations(path: string, bytes: Buffer): string[] {
  const head = headOf(bytes, HEAD_BYTES);
  const own = FORMATS.filter((format) => format.path?.test(path) || format.start?.test(head));
  const names = [
    ...own.flatMap(({ find }) => find(headOf(bytes, OWN_HEAD_BYTES))),
    ...inFirstComments(head),
    ...inHeadComments(head),
    ...inTailComments(bytes.subarray(-TAIL_BYTES).toString('latin1')),
    ...FORMATS.flatMap(({ find }) => find(head)),
  ]
    // Emacs adds the line ending to the name.
    .map((name) => canonicalEncoding(name.replace(/(?:-(?:unix|dos|mac))?[.-]*$/i, '')))
    // A declaration that can be read as ASCII is not in a wide encoding.
    .filter((name) => !isWide(name));
  return [...new Set(names)].slice(0, MAX_NAMES);
}
