/** The closed set of reasons for which a call rejects. */
export const ERROR_CODES = [
  'INVALID_ARGUMENT',
  'INVALID_PATH',
  'OUTSIDE_PROJECT',
  'NOT_FOUND',
  'NOT_A_DIRECTORY',
  'IS_A_DIRECTORY',
  'PERMISSION_DENIED',
  'NOT_OPEN',
  'LIMIT_EXCEEDED',
  'HANDLER_FAILED',
  'CANCELLED',
  'SESSION_CLOSED',
  'IO_ERROR',
  'INTERNAL',
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

/**
 * What every call rejects with. Branch on `code`; show `message`.
 *
 * @example
 * try {
 *   await vfs.openDocument('src/gone.pbs');
 * } catch (error) {
 *   if (error instanceof VfsError && error.code === 'NOT_FOUND') await vfs.refresh('src');
 * }
 */
export class VfsError extends Error {
  override readonly name = 'VfsError';
  readonly code: ErrorCode;
  /** The path that the error is about, if there is one. */
  declare readonly path?: string;

  constructor(code: ErrorCode, message: string, details: { path?: string; cause?: unknown } = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    if (details.path !== undefined) this.path = details.path;
  }
}

const PLAIN_WORDS: Record<ErrorCode, string> = {
  INVALID_ARGUMENT: 'is not a valid argument',
  INVALID_PATH: 'is not a valid path',
  OUTSIDE_PROJECT: 'leads outside the project',
  NOT_FOUND: 'does not exist',
  NOT_A_DIRECTORY: 'is not a folder, or lies below something that is not one',
  IS_A_DIRECTORY: 'is a folder, not a file',
  PERMISSION_DENIED: 'cannot be read: permission denied',
  NOT_OPEN: 'is not open',
  LIMIT_EXCEEDED: 'is over a limit',
  HANDLER_FAILED: 'made its handler fail',
  CANCELLED: 'was not read: the call was cancelled',
  SESSION_CLOSED: 'was not read: the project session is closed',
  IO_ERROR: 'could not be read',
  INTERNAL: 'ran into an internal error',
};

/** A path as messages name it. */
export const quote = (path: string): string => (path === '' ? 'The project root' : `"${path}"`);

/** The usual words for `code`, with `detail` after them. */
export const pathMessage = (code: ErrorCode, path: string, detail?: string): string =>
  `${quote(path)} ${PLAIN_WORDS[code]}${detail === undefined ? '' : `: ${detail}`}`;

export const pathError = (code: ErrorCode, path: string, detail?: string, cause?: unknown): VfsError =>
  new VfsError(code, pathMessage(code, path, detail), { path, cause });

export const cancelled = (): VfsError => new VfsError('CANCELLED', 'The call was cancelled');

export const sessionClosed = (): VfsError => new VfsError('SESSION_CLOSED', 'The project session is closed');

export const invalidArgument = (message: string): VfsError => new VfsError('INVALID_ARGUMENT', message);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/**
 * `error` as a `VfsError`, if it is one. A plug-in may bring its own copy of this package, whose class is another
 * one, so the name and the code decide.
 */
export function knownError(error: unknown): VfsError | undefined {
  if (error instanceof VfsError) return error;
  const { name, code, message, path, cause } = (error ?? {}) as Partial<VfsError>;
  if (name !== 'VfsError' || !code || !ERROR_CODES.includes(code)) return undefined;
  return new VfsError(code, String(message), { path: typeof path === 'string' ? path : undefined, cause });
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  const known = knownError(error);
  return !!known && codes.includes(known.code);
}

/** Keeps the set of codes closed: anything unforeseen becomes `INTERNAL`. */
export const asVfsError = (error: unknown): VfsError =>
  knownError(error) ?? new VfsError('INTERNAL', `Internal error: ${messageOf(error)}`, { cause: error });
