// Whether bytes bear out an encoding that was declared for them.
import { isFullOfControls } from '../binary.ts';
import { decodeAs, isKnownEncoding, type Decoded } from './decode.ts';
import { canonicalEncoding } from './names.ts';
import { isWide, mayBeWide, withByteOrder } from './wide.ts';

export interface Declaration {
  /** By any of its labels. */
  readonly encoding: string;
  /** The path of the file that says so. */
  readonly path: string;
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
