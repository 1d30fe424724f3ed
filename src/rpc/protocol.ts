// What server and client agree on beyond the method table: names, and how results and errors are spelt in JSON.
import { ErrorCodes, ResponseError } from 'vscode-jsonrpc';
import { asVfsError, ERROR_CODES, messageOf, VfsError, type ErrorCode } from '../api/errors.ts';
import type { MethodName, Result } from '../api/methods.ts';

/** The version that `initialize` must name. Adding a method or an optional field does not change it. */
export const PROTOCOL_VERSION = 1;

/** Requests hold paths and queries, never contents, so anything larger is a mistake. */
export const MAX_REQUEST_BYTES = 1024 * 1024;

export const wireName = (method: MethodName): string => `vfs/${method}`;

// JSON-RPC has no numbers for these two, so they are the Language Server Protocol's.
const REQUEST_CANCELLED = -32800;
const REQUEST_FAILED = -32803;

const ERROR_NUMBERS: Partial<Record<ErrorCode, number>> = {
  INVALID_ARGUMENT: ErrorCodes.InvalidParams,
  INTERNAL: ErrorCodes.InternalError,
  CANCELLED: REQUEST_CANCELLED,
};

export function encodeError(thrown: unknown): ResponseError<{ code: ErrorCode; path?: string }> {
  const { code, message, path } = asVfsError(thrown);
  return new ResponseError(ERROR_NUMBERS[code] ?? REQUEST_FAILED, message, { code, path });
}

export function decodeError(reply: unknown): VfsError {
  const { data } = reply as { data?: { code?: unknown; path?: unknown } | null };
  const code = ERROR_CODES.find((known) => known === data?.code);
  if (!code) return new VfsError('INTERNAL', `The server failed: ${messageOf(reply)}`, { cause: reply });
  return new VfsError(code, messageOf(reply), typeof data?.path === 'string' ? { path: data.path } : {});
}

export function encodeResult(result: unknown): unknown {
  return result instanceof Uint8Array ? toBase64(result) : result;
}

export function decodeResult<M extends MethodName>(method: M, reply: unknown): Result<M> {
  return (method === 'readBytes' ? fromBase64(reply as string) : (reply ?? undefined)) as Result<M>;
}

interface NodeBuffer {
  from(buffer: ArrayBufferLike, offset: number, length: number): { toString(encoding: 'base64'): string };
  from(text: string, encoding: 'base64'): Uint8Array;
}

/** Many times faster than the portable way, and absent from browsers. */
const nodeBuffer = (): NodeBuffer | undefined => (globalThis as { Buffer?: NodeBuffer }).Buffer;

function toBase64(bytes: Uint8Array): string {
  const buffer = nodeBuffer()?.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer?.toString('base64') ?? btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function fromBase64(text: string): Uint8Array {
  const buffer = nodeBuffer()?.from(text, 'base64');
  if (buffer) return new Uint8Array(buffer);
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}
