// The single calls of a search or of readDocuments. The thread pool bounds the calls in one folder, but these go on
// from folder to folder, and on a mount that hangs they would take every thread. So they are also bounded by top folder.
import { KeyedSemaphore } from '../../scheduling/semaphore.ts';
import type { SourceFile } from '../port.ts';
import type { Root } from './root.ts';
import { THREADS_FOR_ONE_FOLDER } from './thread-pool.ts';

/** A call that was given up keeps its place, as it keeps its thread. */
const places = new KeyedSemaphore<string>(() => ({ capacity: THREADS_FOR_ONE_FOLDER }));

export async function openInBulk(root: Root, path: string, signal: AbortSignal): Promise<SourceFile> {
  const top = root.boundary.absolute(path.slice(0, path.indexOf('/') + 1));
  const file = await places.of(top).run({ party: 'owner', signal }, () => root.open(path));
  return {
    ...file,
    read: (buffer, position) =>
      places.of(top).run({ party: 'owner', signal }, () => file.read(buffer, position)),
  };
}
