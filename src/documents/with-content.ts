// The one way to a whole file's bytes for anything that a caller can ask for many times at once.
import type { Unsupported } from '../api/data.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import { readAdmitted, type Content } from '../source/content.ts';

/** A file that was left unread because of its size. */
export interface Oversize {
  readonly status: 'oversize';
  readonly size: number;
}

type Use<Result> = (file: Content | Unsupported) => Promise<Result>;

/** Like `withContent`, but `use` never gets more than `maxBytes` bytes, and a file that says it has more is not read. */
export function withContentUpTo<Result>(
  maxBytes: number,
  { reader, budget, limits }: Project,
  path: string,
  call: Call,
  use: Use<Result>,
): Promise<Result | Oversize> {
  async function attempt(admit: (bytes: number) => boolean) {
    let oversize: Oversize | undefined;
    const file = await readAdmitted(reader, path, limits.maxDocumentBytes, call, (bytes, size) => {
      if (size > maxBytes) oversize = { status: 'oversize', size };
      return !oversize && admit(bytes);
    });
    const size = file && 'bytes' in file ? file.bytes.length : 0;
    return size > maxBytes ? ({ status: 'oversize', size } as const) : (oversize ?? file);
  }
  return budget.spend<Content | Unsupported | Oversize, Result | Oversize>(path, call, attempt, (file) =>
    'status' in file && file.status === 'oversize' ? file : use(file),
  );
}

/**
 * Gives a file's bytes to `use`, which does all its decoding before it returns. The bytes count against the
 * session's budget until then, so `use` must not wait for another file that is read this way.
 */
export const withContent = <Result>(
  project: Project,
  path: string,
  call: Call,
  use: Use<Result>,
): Promise<Result> => withContentUpTo(Infinity, project, path, call, use) as Promise<Result>;
