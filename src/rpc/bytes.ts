// Conversions between bytes and text, with nothing that a browser lacks.
import { newTextEncoder } from '../scheduling/web-classes.ts';

const encoder = newTextEncoder();

export const toUtf8 = (text: string): Uint8Array => encoder.encode(text);

export const totalLength = (parts: readonly Uint8Array[]): number =>
  parts.reduce((sum, part) => sum + part.length, 0);

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(totalLength(parts));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

interface NodeBuffer {
  from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: 'base64'): string };
  from(text: string, encoding: 'base64'): Uint8Array;
}

/** Many times faster than the portable way, and absent from browsers. */
const nodeBuffer = (): NodeBuffer | undefined => (globalThis as { Buffer?: NodeBuffer }).Buffer;

export function toBase64(bytes: Uint8Array): string {
  const buffer = nodeBuffer()?.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer?.toString('base64') ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function fromBase64(text: string): Uint8Array {
  const buffer = nodeBuffer()?.from(text, 'base64');
  if (buffer) return new Uint8Array(buffer);
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}

/** Inside jsdom, Node's buffers are of another realm, which `instanceof` does not know. */
export const isBytes = (value: unknown): value is Uint8Array => ArrayBuffer.isView(value);
