// Reads a whole file into memory, but never past a limit, also when the file grows meanwhile.
import { constants } from 'node:buffer';
import type { Unsupported } from '../api/data.ts';
import { quote } from '../api/errors.ts';
import type { Call } from './call.ts';
import type { OpenFile, Reader } from './reader.ts';

export interface Content {
  readonly bytes: Buffer;
  readonly modifiedAt: number;
}

const MIN_GROWTH_BYTES = 65_536;

export const unsupported = (path: string, reason: Unsupported['reason'], why: string): Unsupported => ({
  status: 'unsupported',
  path,
  reason,
  message: `${quote(path)} ${why}`,
});

/** The size above which a file is `too-large`. */
export const largestReadable = (limit: number): number => Math.min(limit, constants.MAX_STRING_LENGTH);

/** Called before each allocation of `bytes`, with the `size` from the stat. Returning false ends the read. */
type Admit = (bytes: number, size: number) => boolean;

async function readUpTo(
  file: OpenFile,
  maxBytes: number,
  admit: Admit,
): Promise<Buffer | 'grew' | undefined> {
  const { size } = file.stat;
  if (!admit(size, size)) return undefined;
  // With one byte to spare, a single read shows that the file ends where it said.
  let buffer = Buffer.allocUnsafe(size + 1);
  for (let filled = 0; ;) {
    const count = await file.read(buffer.subarray(filled), filled);
    filled += count;
    if (filled > maxBytes) return 'grew';
    if (count === 0 || filled === size) return buffer.subarray(0, filled);
    if (filled < buffer.length) continue;
    const capacity = Math.min(filled * 2 + MIN_GROWTH_BYTES, maxBytes + 1);
    if (!admit(capacity, size)) return undefined;
    buffer = Buffer.concat([buffer], capacity);
  }
}

/** Gives `undefined` if `admit` returned false. */
export function readAdmitted(
  reader: Reader,
  path: string,
  limit: number,
  call: Call,
  admit: Admit,
): Promise<Content | Unsupported | undefined> {
  const maxBytes = largestReadable(limit);
  const tooLarge = (amount: string): Unsupported =>
    unsupported(
      path,
      'too-large',
      `is too large: ${amount}, and the limit is ${maxBytes.toLocaleString('en')} bytes`,
    );
  return reader.withFile(path, call, async (file) => {
    const { kind, size, modifiedAt } = file.stat;
    if (kind !== 'file')
      return unsupported(path, 'special-file', 'is a pipe, a socket or a device, not a regular file');
    if (size > maxBytes) return tooLarge(`it has ${size.toLocaleString('en')} bytes`);
    const bytes = await readUpTo(file, maxBytes, admit);
    return bytes === 'grew' ? tooLarge('it grew while it was being read') : bytes && { bytes, modifiedAt };
  });
}

/**
 * Reads without the byte budget. It is for small files that the session needs itself, such as settings. Those may be
 * read while another file holds the budget, so waiting for it could deadlock.
 */
export const readContent = (
  reader: Reader,
  path: string,
  limit: number,
  call: Call,
): Promise<Content | Unsupported> =>
  readAdmitted(reader, path, limit, call, () => true) as Promise<Content | Unsupported>;
