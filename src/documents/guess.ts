// Guesses the legacy encoding of text that is not Unicode. jschardet takes 100 ms to load, so it waits until needed.
import { lazy } from '../async/lazy.ts';
import { canonicalEncoding } from './encoding-names.ts';

/** Those in use that iconv-lite decodes. All of them spell ASCII as ASCII, which search relies on. */
const CANDIDATES = [
  ...['cp1250', 'cp1251', 'cp1252', 'cp1253', 'cp1254', 'cp1255', 'cp1256', 'cp1257', 'cp1258', 'cp874'],
  ...[1, 2, 5, 6, 7, 8, 9, 13, 15].map((part) => `iso8859-${part}`),
  ...[
    'koi8-r',
    'koi8-u',
    'cp437',
    'cp850',
    'cp852',
    'cp855',
    'cp866',
    'mac-roman',
    'mac-cyrillic',
    'tis-620',
  ],
  ...['cp932', 'shift_jis_2004', 'euc_jis_2004', 'gb18030', 'big5hkscs', 'cp949', 'euc_kr'],
];

const SAMPLE_BYTES = 16_384;
const CONTEXT_BYTES = 512;
const LINE_FEED = 0x0a;

const jschardet = lazy(() => import('jschardet'));

export const isGuessable = (encoding: string): boolean =>
  encoding === 'gbk' || CANDIDATES.some((candidate) => canonicalEncoding(candidate) === encoding);

/** The lines that are not ASCII. In source code they are few, and the rest would drown them. */
function telltaleLines(bytes: Buffer): Buffer {
  const lines: Buffer[] = [];
  let size = 0;
  for (let at = 0; at < bytes.length && size < SAMPLE_BYTES; at++) {
    if ((bytes[at] ?? 0) < 0x80) continue;
    const start = Math.max(bytes.lastIndexOf(LINE_FEED, at) + 1, at - CONTEXT_BYTES);
    const lineEnd = bytes.indexOf(LINE_FEED, at);
    at = Math.min(lineEnd === -1 ? bytes.length : lineEnd, at + SAMPLE_BYTES);
    lines.push(bytes.subarray(start, at + 1));
    size += at - start;
  }
  return Buffer.concat(lines);
}

export async function guessEncoding(bytes: Buffer): Promise<string | undefined> {
  const { chardet } = await jschardet();
  const options = { includeEncodings: CANDIDATES, compatNames: false, preferSuperset: true };
  const { encoding } = chardet.detect(telltaleLines(bytes), options);
  const name = encoding === null ? undefined : canonicalEncoding(encoding);
  return name !== undefined && isGuessable(name) ? name : undefined;
}
