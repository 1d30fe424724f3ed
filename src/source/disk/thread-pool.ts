// The library's share of Node's thread pool. A call on a mount that hangs keeps its thread, and nothing can take it back.
// So one thread is always left to the host, one to other folders, and a call waits without a thread while another at or
// above its path is running.
import nodePath from 'node:path';

type Callback<Value> = (error: Error | null, value: Value) => void;

interface Call {
  readonly path: string;
  /** With a separator at its end, so that it equals no path. */
  readonly folder: string;
  readonly start: () => void;
}

const THREADS = Math.max(1, (Number(process.env.UV_THREADPOOL_SIZE) || 4) - 1);
export const THREADS_FOR_ONE_FOLDER = Math.max(1, THREADS - 1);

const running = new Set<Call>();
/** Short, because each session bounds its calls. */
const waiting: Call[] = [];
/** By the path or the folder of the running calls that they wait for. */
const blocked = new Map<string, Call[]>();

const isWithin = (path: string, folder: string): boolean =>
  path.startsWith(folder) && (path.length === folder.length || path[folder.length] === nodePath.sep);

function blockerOf({ path, folder }: Call): string | undefined {
  let siblings = 0;
  for (const call of running) {
    if (isWithin(path, call.path)) return call.path;
    if (call.folder === folder) siblings++;
  }
  return siblings < THREADS_FOR_ONE_FOLDER ? undefined : folder;
}

function startWaiting(): void {
  for (let call; running.size < THREADS && (call = waiting.shift());) {
    const blocker = blockerOf(call);
    if (blocker === undefined) call.start();
    else if (!blocked.get(blocker)?.push(call)) blocked.set(blocker, [call]);
  }
}

function unblock(blocker: string): void {
  for (const call of blocked.get(blocker)?.reverse() ?? []) waiting.unshift(call);
  blocked.delete(blocker);
}

/** Runs one callback-style call of `fs` about the absolute `path`. That API costs half of what fs.promises does. */
export function onThreadPool<Value>(path: string, begin: (done: Callback<Value>) => void): Promise<Value> {
  return new Promise((resolve, reject) => {
    const finish = (): void => {
      running.delete(call);
      unblock(call.folder);
      unblock(path);
    };
    const start = (): void => {
      running.add(call);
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
    const call: Call = { path, folder: path.slice(0, path.lastIndexOf(nodePath.sep) + 1), start };
    waiting.push(call);
    startWaiting();
  });
}
