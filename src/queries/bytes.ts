// Raw bytes of a file of any size, text or not.
import { createHash } from 'node:crypto';
import { VfsError, pathError, quote } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { Pace } from '../async/pace.ts';
import type { OpenFile } from '../source/reader.ts';
import type { QueryContext } from './context.ts';

const CHUNK_BYTES = 2 ** 20;

function withRegularFile<Result>(
  { project, call }: QueryContext,
  path: string,
  use: (file: OpenFile) => Promise<Result>,
): Promise<Result> {
  return project.reader.withFile(path, call, (file) => {
    if (file.stat.kind !== 'file') throw pathError('IO_ERROR', path, 'it is a pipe, a socket or a device');
    return use(file);
  });
}

async function readRange(file: OpenFile, offset: number, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  for (let filled = 0; filled < length;) {
    const count = await file.read(bytes.subarray(filled), offset + filled);
    if (count === 0) return bytes.slice(0, filled);
    filled += count;
  }
  return bytes;
}

export function readBytes(
  context: QueryContext,
  { path, offset = 0, length = Infinity }: Params<'readBytes'>,
): Promise<Uint8Array> {
  const { budget, limits } = context.project;
  const attempt = (admit: (bytes: number) => boolean): Promise<Uint8Array | undefined> =>
    withRegularFile(context, path, async (file) => {
      const wanted = Math.max(0, Math.min(length, file.stat.size - offset));
      if (wanted <= limits.maxDocumentBytes)
        return admit(wanted) ? readRange(file, offset, wanted) : undefined;
      const message = `${quote(path)} cannot be read ${wanted} bytes at a time: the limit is ${limits.maxDocumentBytes} (maxDocumentBytes)`;
      throw new VfsError('LIMIT_EXCEEDED', message, { path });
    });
  return budget.spend(path, context.call, attempt, (bytes) => bytes);
}

/** `size` counts the bytes that were read, whatever the stat said. */
export async function hashFile(
  file: OpenFile,
  signal: AbortSignal,
): Promise<{ checksum: string; size: number }> {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, file.stat.size + 4096));
  const pace = new Pace(signal);
  for (let position = 0; ;) {
    const count = await file.read(chunk, position);
    if (count === 0) return { checksum: hash.digest('hex'), size: position };
    hash.update(chunk.subarray(0, count));
    position += count;
    if (pace.due) await pace.rest();
  }
}

export const checksum = (context: QueryContext, { path }: Params<'checksum'>): Promise<string> =>
  withRegularFile(context, path, async (file) => (await hashFile(file, context.call.signal)).checksum);
