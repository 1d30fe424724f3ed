// What server and client agree on beyond the method table: names, limits, and how errors are written in JSON.
import type { ProjectInfo } from '../api/data.ts';
import { asVfsError, ERROR_CODES, VfsError, type ErrorCode } from '../api/errors.ts';
import type { MethodName } from '../api/methods.ts';
import { ERROR_NUMBER, type ReplyError } from './messages.ts';

/** The version that `initialize` must name. Adding a method or an optional field does not change it. */
export const PROTOCOL_VERSION = 1;

/** Requests hold paths and queries, never contents, so anything larger is a mistake. */
export const MAX_REQUEST_BYTES = 1024 * 1024;

/** A little under the longest string that V8 can make, so that a JavaScript client can parse every reply. */
export const MAX_REPLY_BYTES = 500 * 1024 * 1024;

export const wireName = (method: MethodName): string => `vfs/${method}`;

export interface Greeting {
  protocolVersion: typeof PROTOCOL_VERSION;
  /** The version of the server's package. The oldest servers leave it out. */
  version?: string;
  project: ProjectInfo;
}

/**
 * The `data` of the error reply to a call that failed.
 *
 * @public For the OpenRPC document.
 */
export interface ErrorData {
  code: ErrorCode;
  /** The path that the error is about, if there is one. */
  path?: string;
}

const ERROR_NUMBERS: Partial<Record<ErrorCode, number>> = {
  INVALID_ARGUMENT: ERROR_NUMBER.invalidParams,
  INTERNAL: ERROR_NUMBER.internalError,
  CANCELLED: ERROR_NUMBER.requestCancelled,
};

export function encodeError(thrown: unknown): ReplyError {
  const { code, message, path } = asVfsError(thrown);
  const data: ErrorData = { code, path };
  return { code: ERROR_NUMBERS[code] ?? ERROR_NUMBER.requestFailed, message, data };
}

export function decodeError(reply: ReplyError, method: string): VfsError {
  if (reply.code === ERROR_NUMBER.methodNotFound) {
    const message = `The server has no method ${method}: it may be too old for this client`;
    return new VfsError('INVALID_ARGUMENT', message, { cause: reply });
  }
  const data = reply.data as { code?: unknown; path?: unknown } | null | undefined;
  const code = ERROR_CODES.find((known) => known === data?.code);
  if (!code) return new VfsError('INTERNAL', `The server failed: ${reply.message}`, { cause: reply });
  return new VfsError(code, reply.message, typeof data?.path === 'string' ? { path: data.path } : {});
}
