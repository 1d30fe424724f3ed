// Calls the host's handlers. Whatever one throws or returns stays with the call that met it.
import { nameOf } from '../api/entries.ts';
import { VfsError, messageOf, quote } from '../api/errors.ts';
import type { DocumentHandler } from '../api/options.ts';
import { throwIfCancelled } from '../async/pace.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import { isOverdue } from '../source/watchdog.ts';

export const HEAD_BYTES = 4096;
/** Without this, a call on many files would wait `maxWaitMs` for each that a stuck handler takes. */
const MAX_TIMEOUTS = 8;

const failure = ({ id }: DocumentHandler, path: string, cause: unknown): VfsError =>
  new VfsError('HANDLER_FAILED', `The handler "${id}" failed on ${quote(path)}: ${messageOf(cause)}`, {
    path,
    cause,
  });

export function findHandler(
  handlers: readonly DocumentHandler[],
  path: string,
  bytes: Uint8Array,
): DocumentHandler | undefined {
  return handlers.find((handler) => {
    try {
      const head = new Uint8Array(bytes.subarray(0, HEAD_BYTES));
      const answer: unknown = handler.matches({ path, name: nameOf(path), head });
      if (!(answer instanceof Promise)) return answer;
      answer.catch(() => undefined);
      throw new TypeError('matches must answer at once, not with a promise');
    } catch (error) {
      throw failure(handler, path, error);
    }
  });
}

export async function decodeWith(
  { watchdog }: Project,
  handler: DocumentHandler,
  path: string,
  bytes: Uint8Array,
  call: Call,
): Promise<string> {
  try {
    if (call.hangs.handlers.filter((late) => late === handler).length >= MAX_TIMEOUTS)
      throw new Error('it has stopped answering (maxWaitMs)');
    const text: unknown = await watchdog.watch(handler.decode?.(new Uint8Array(bytes)), call.signal);
    if (typeof text !== 'string') throw new TypeError(`decode must give a string, but gave ${typeof text}`);
    return text;
  } catch (error) {
    throwIfCancelled(call.signal);
    if (isOverdue(error)) call.hangs.handlers.push(handler);
    throw failure(handler, path, error);
  }
}
