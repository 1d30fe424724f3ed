// How a reply names what it had to leave out.
import type { Unreadable } from '../api/data.ts';
import { pathMessage, type ErrorCode } from '../api/errors.ts';

/** A disk that fails everywhere must not make a reply as large as the project. */
const MAX_NAMED = 1000;

export const unreadableNode = (path: string, code: ErrorCode): Unreadable => ({
  path,
  code,
  message: pathMessage(code, path),
});

/** The field of a reply, or nothing. The entries are copies, because the lists are kept between calls. */
export function unreadableField(all: readonly Unreadable[]): { unreadable?: Unreadable[] } {
  if (all.length === 0) return {};
  const unreadable = all.slice(0, MAX_NAMED).map((entry) => ({ ...entry }));
  if (all.length > MAX_NAMED) {
    const message = `${all.length - MAX_NAMED} more could not be read`;
    unreadable.push({ path: '', code: 'LIMIT_EXCEEDED', message });
  }
  return { unreadable };
}
