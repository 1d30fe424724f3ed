// The one place where what a source throws becomes one of the closed set of error codes.
import {
  hasCode,
  invalidArgument,
  knownError,
  messageOf,
  pathError,
  type ErrorCode,
  type VfsError,
} from '../api/errors.ts';
import { collapse } from '../paths.ts';
import type { ProjectSource } from './port.ts';

const CODES = new Map<unknown, ErrorCode>([
  ['ENOENT', 'NOT_FOUND'],
  ['ELOOP', 'NOT_FOUND'],
  ['ENOTDIR', 'NOT_A_DIRECTORY'],
  ['EISDIR', 'IS_A_DIRECTORY'],
  ['EACCES', 'PERMISSION_DENIED'],
  ['EPERM', 'PERMISSION_DENIED'],
  ['ENAMETOOLONG', 'INVALID_PATH'],
]);

const DETAILS = new Map<unknown, string>([
  ['ELOOP', 'its links go round in a circle'],
  ['ENAMETOOLONG', 'it is too long for the file system'],
  ['EMFILE', 'the process has too many open files'],
  ['ENFILE', 'the system has too many open files'],
]);

export const systemCodeOf = (error: unknown): unknown =>
  typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;

/** The system is short of descriptors or memory. That says nothing about the path, and is usually temporary. */
export function isExhaustion(error: unknown): boolean {
  const code = systemCodeOf(knownError(error)?.cause ?? error);
  return code === 'EMFILE' || code === 'ENFILE' || code === 'ENOMEM' || code === 'EAGAIN';
}

/** The failure is not about the path, so it must not be recorded as a fact about the project. */
export const isInterruption = (error: unknown): boolean => hasCode(error, 'CANCELLED') || isExhaustion(error);

/** For `catch`, where what cannot be read counts as not there. */
export function absentUnlessInterrupted(error: unknown): undefined {
  if (isInterruption(error)) throw error;
  return undefined;
}

/** The path definitely cannot be followed. After any other failure, that is unknown. */
export const isDeadEnd = (error: unknown): boolean =>
  hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'PERMISSION_DENIED', 'INVALID_PATH');

/** A file of the snapshot has been deleted, has become a folder, or now leads outside the project. */
export const isGone = (error: unknown): boolean =>
  hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY', 'OUTSIDE_PROJECT');

/** `error` as a `VfsError` about `path`, which a wrapped source may know by another name. */
export function sourceError(error: unknown, path: string): VfsError {
  const known = knownError(error);
  if (known) {
    if (known.path === undefined || known.path === path) return known;
    return pathError(known.code, path, known.code === 'IO_ERROR' ? known.message : undefined, known.cause);
  }
  const system = systemCodeOf(error);
  const code = CODES.get(system);
  return pathError(
    code ?? 'IO_ERROR',
    path,
    DETAILS.get(system) ?? (code ? undefined : messageOf(error)),
    error,
  );
}

/** Sources are public, so they do not count on their caller to keep `..` out. */
export function confine(path: string): string {
  const inside = collapse(path);
  if (inside === undefined) throw pathError('OUTSIDE_PROJECT', path);
  return inside;
}

export function isSource(value: unknown): value is ProjectSource {
  const source = value as Partial<Record<keyof ProjectSource, unknown>> | null | undefined;
  const operations = [source?.resolve, source?.stat, source?.readDirectory, source?.open];
  return typeof source?.root === 'string' && operations.every((operation) => typeof operation === 'function');
}

export function assertSource(value: unknown, what: string): asserts value is ProjectSource {
  if (!isSource(value)) throw invalidArgument(`${what} must be a ProjectSource, such as diskSource(folder)`);
}
