// From a path to a document, or to the reason why it is not one. Every method that shows text comes through here.
import { createHash } from 'node:crypto';
import type { OpenResult, Unsupported } from '../api/data.ts';
import { nameOf } from '../api/entries.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import type { Content } from '../source/content.ts';
import type { FileContent } from '../source/file-stamp.ts';
import type { PlainContent } from '../source/shortcuts.ts';
import { checkEncoding } from '../text/encoding/decode.ts';
import { interpret, type Decoding } from './interpret.ts';
import { describeLines } from '../text/lines.ts';
import { inSlices } from '../text/slices.ts';
import { builtInType } from '../text/type-id.ts';
import { withContentUpTo, type Oversize } from './with-content.ts';

async function checksumOf(bytes: Buffer, signal: AbortSignal): Promise<string> {
  const hash = createHash('sha256');
  await inSlices(bytes.length, (start, end) => hash.update(bytes.subarray(start, end)), signal);
  return hash.digest('hex');
}

const refusedContents = new WeakMap<Unsupported, FileContent>();

/** The bytes that a result was made from. A special file, or one that is too large, is not read. */
export const contentBehind = (result: OpenResult): FileContent | undefined =>
  result.status === 'opened' ? result.document : refusedContents.get(result);

export async function toDocument(
  project: Project,
  path: string,
  file: Content | PlainContent | Unsupported,
  call: Call,
  decoding: Decoding,
): Promise<OpenResult> {
  if ('status' in file) return file;
  const { content, handler } = await interpret(project, path, file, call, decoding);
  const { size, checksum } =
    'text' in file ? file : { size: file.bytes.length, checksum: await checksumOf(file.bytes, call.signal) };
  if ('status' in content) {
    refusedContents.set(content, { size, modifiedAt: file.modifiedAt, checksum });
    return content;
  }

  const name = nameOf(path);
  const { text, encoding, encodingSource, encodingDeclaredIn, encodingWarning, bom, lossy } = content;
  const { typeId, handlerId } = handler
    ? { typeId: handler.typeId, handlerId: handler.id }
    : builtInType(name, text, project.frontends.values());
  const { lineEnding, lineCount } =
    'text' in file && file.text === text ? file : await describeLines(text, call.signal);
  return {
    status: 'opened',
    document: {
      path,
      name,
      text,
      typeId,
      handlerId,
      encoding,
      encodingSource,
      ...(encodingDeclaredIn !== undefined && { encodingDeclaredIn }),
      ...(encodingWarning !== undefined && { encodingWarning }),
      bom,
      lossy,
      lineEnding,
      lineCount,
      size,
      modifiedAt: file.modifiedAt,
      checksum,
    },
  };
}

/** A file of more than `maxBytes` bytes is left unread. */
export async function readDocumentUpTo(
  maxBytes: number,
  project: Project,
  path: string,
  encoding: string | undefined,
  call: Call,
): Promise<OpenResult | Oversize> {
  if (encoding !== undefined) checkEncoding(encoding);
  return withContentUpTo(maxBytes, project, path, call, (file) =>
    toDocument(project, path, file, call, { encoding }),
  );
}

export const readDocument = (
  project: Project,
  path: string,
  encoding: string | undefined,
  call: Call,
): Promise<OpenResult> => readDocumentUpTo(Infinity, project, path, encoding, call) as Promise<OpenResult>;
