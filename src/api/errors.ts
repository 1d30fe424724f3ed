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

/** Enough for two paths of the greatest length, and the words around them. */
const MAX_MESSAGE_LENGTH = 10_000;
const KEPT_AT_EACH_END = 120;

/** A message may quote an argument of any size. Its ends say what went wrong, so the middle goes. */
export const abridged = (text: string): string =>
  text.length > MAX_MESSAGE_LENGTH
    ? `${text.slice(0, KEPT_AT_EACH_END)}…${text.slice(-KEPT_AT_EACH_END)}`
    : text;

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
    super(abridged(message), details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    if (details.path !== undefined) this.path = abridged(details.path);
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

/** A host's code may throw anything, even what cannot be turned into a string. */
export function messageOf(error: unknown): string {
  try {
    const message: unknown = error instanceof Error ? error.message : error;
    return String(message);
  } catch {
    return 'a value that cannot be printed';
  }
}

/**
 * `error` as a `VfsError`, if it is one. A plug-in may bring its own copy of this package, whose class is another
 * one, so the name and the code decide.
 */
export function knownError(error: unknown): VfsError | undefined {
  if (error instanceof VfsError) return error;
  const other = (error ?? {}) as Partial<VfsError>;
  if (other.name !== 'VfsError') return undefined;
  const { code, message, path, cause } = other;
  if (!code || !ERROR_CODES.includes(code)) return undefined;
  return new VfsError(code, messageOf(message), { path: typeof path === 'string' ? path : undefined, cause });
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): boolean {
  const known = knownError(error);
  return !!known && codes.includes(known.code);
}

/** Keeps the set of codes closed: anything unforeseen becomes `INTERNAL`. */
export const asVfsError = (error: unknown): VfsError =>
  knownError(error) ?? new VfsError('INTERNAL', `Internal error: ${messageOf(error)}`, { cause: error });
