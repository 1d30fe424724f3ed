// Decodes a slice at a time, for passes that need no whole text, and joins the pieces for those that do.
import { StringDecoder } from 'node:string_decoder';
import { SLICE, inSlices } from '../slices.ts';

export interface StreamDecoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

export const utf8Decoder = (): StreamDecoder => new StringDecoder('utf8');

export async function inPieces(
  decoder: StreamDecoder,
  bytes: Buffer,
  take: (piece: string) => void,
  signal?: AbortSignal,
): Promise<void> {
  await inSlices(bytes.length, (start, end) => take(decoder.write(bytes.subarray(start, end))), signal);
  take(decoder.end() ?? '');
}

/**
 * Joined as strings, a large text would be on the heap twice, and a full heap ends the process. So the pieces are
 * gathered in scratch memory, which is given back at once, and Node keeps a large string made from it off the heap.
 */
export async function decodeWhole(
  decoder: StreamDecoder,
  bytes: Buffer,
  signal?: AbortSignal,
): Promise<string> {
  if (bytes.length <= SLICE) return decoder.write(bytes) + (decoder.end() ?? '');
  // No encoding makes more than one UTF-16 unit of a byte. Pages that are not written cost nothing.
  const scratch = new ArrayBuffer(bytes.length * 2, { maxByteLength: bytes.length * 2 });
  const units = Buffer.from(scratch, 0, scratch.byteLength);
  const gathered = { size: 0, isWide: false };
  const gather = (piece: string): void => {
    gathered.isWide ||= /[^\0-\xff]/.test(piece);
    gathered.size += units.write(piece, gathered.size, 'utf16le');
  };
  try {
    await inPieces(decoder, bytes, gather, signal);
    if (gathered.isWide) return units.toString('utf16le', 0, gathered.size);
    // Text that fits Latin-1 is kept in half the memory.
    const narrow = (start: number, end: number): void =>
      void units.write(units.toString('utf16le', start, end), start / 2, 'latin1');
    await inSlices(gathered.size, narrow, signal);
    return units.toString('latin1', 0, gathered.size / 2);
  } finally {
    scratch.resize(0);
  }
}
