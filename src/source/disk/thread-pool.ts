// Limits the library's use of Node's thread pool. A call on a mount that hangs keeps its thread, and cannot be
// interrupted. So one thread is left to the host, and no folder gets all of the others. A call also waits, without a
// thread, while another call on its path or on a folder above it is running.
import nodePath from 'node:path';
import { FairQueue } from '../../scheduling/fair-queue.ts';
import { SESSION, type PartyId } from '../../scheduling/party.ts';

type Callback<Value> = (error: Error | null, value: Value) => void;

export interface Requester {
  readonly party: PartyId;
  /**
   * For a read of many files, the top folder of the path. Such a read spans many folders, so without a limit for the
   * top one it would take every thread on a dead mount.
   */
  readonly topFolder?: string;
}

export const FOR_SESSION: Requester = { party: SESSION };

interface Operation extends Requester {
  readonly path: string;
  /** With a separator at its end, so that it equals no path. */
  readonly folder: string;
  readonly start: () => void;
}

const THREADS = Math.max(1, (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1);
const THREADS_FOR_ONE_FOLDER = Math.max(1, THREADS - 1);

const running = new Set<Operation>();
const waiting = new FairQueue<Operation>();
/** Operations that are held back, by the path or folder of the running operation that blocks them. */
const blocked = new Map<string, Operation[]>();

const isWithin = (path: string, folder: string): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === nodePath.sep);

function blockerOf({ path, folder, topFolder }: Operation): string | undefined {
  let [siblings, inBulk] = [0, 0];
  for (const operation of running) {
    if (isWithin(path, operation.path)) return operation.path;
    if (operation.folder === folder) siblings++;
    if (topFolder !== undefined && operation.topFolder === topFolder) inBulk++;
  }
  if (inBulk >= THREADS_FOR_ONE_FOLDER) return topFolder;
  return siblings < THREADS_FOR_ONE_FOLDER ? undefined : folder;
}

function startWaiting(): void {
  for (let operation; running.size < THREADS && (operation = waiting.take());) {
    const blocker = blockerOf(operation);
    if (blocker === undefined) operation.start();
    else if (!blocked.get(blocker)?.push(operation)) blocked.set(blocker, [operation]);
  }
}

function unblock(blocker: string): void {
  for (const operation of blocked.get(blocker)?.reverse() ?? []) waiting.putBack(operation.party, operation);
  blocked.delete(blocker);
}

/** Runs one callback-style call of `fs` about the absolute `path`. That API costs half of what fs.promises does. */
export function onThreadPool<Value>(
  path: string,
  { party, topFolder }: Requester,
  begin: (done: Callback<Value>) => void,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      running.delete(operation);
      unblock(operation.folder);
      unblock(path);
      if (topFolder !== undefined) unblock(topFolder);
    };
    const start = (): void => {
      running.add(operation);
      try {
        begin((error, value) => {
          finish();
          startWaiting();
          if (error) reject(error);
          else resolve(value);
        });
      } catch (error) {
        finish();
        reject(error instanceof Error ? error : new Error(String(error)));
      }
    };
    const folder = path.slice(0, path.lastIndexOf(nodePath.sep) + 1);
    const operation: Operation = { party, topFolder, path, folder, start };
    waiting.add(party, operation);
    startWaiting();
  });
}
