// Decides when a call from the wire may start, so that the replies which wait for a slow reader stay bounded. A call
// holds its share of the connection's limits until its reply has left, and a place of the whole server until that is encoded.
import { cancelled } from '../api/errors.ts';
import { CallOrder } from '../scheduling/call-order.ts';
import { policyOf, queueOf, type MethodName } from '../api/methods.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { OWNER, type PartyId } from '../scheduling/party.ts';
import { KeyedSemaphore, Semaphore, forEachParty, type Release } from '../scheduling/semaphore.ts';
import type { ProjectVfs } from '../api/vfs.ts';
import { unreadReplies, type Tenant } from './memory-budget.ts';

const CONTENT_BYTES = 16 * 1024 * 1024;
/** Files this small are bounded by their queue alone, and never wait behind a large one. */
const SMALL_FILE_BYTES = 128 * 1024;
/** How long one file's `stat` may hold up other calls. Its disk may have stopped answering. */
const STAT_TIMEOUT_MS = 500;

// Replies are on the heap while they are made. The whole server counts those of large files by bytes, others by method.
const largeFiles = new Semaphore({ capacity: 4 * CONTENT_BYTES });
const otherReplies = new KeyedSemaphore<MethodName>((queue) => forEachParty(policyOf(queue).atOnce));
/** For a file of any size. It is over half of what consumers get, so it keeps a second out and lets smaller ones in. */
const MAX_WEIGHT = 25 * 1024 * 1024;

type Fields = Partial<Record<string, unknown>>;

const untilAborted = (promise: Promise<unknown>, signal: AbortSignal): Promise<void> =>
  new Promise((resolve) => {
    if (signal.aborted) resolve();
    void promise.then(onAbort(signal, resolve)).then(resolve);
  });

const resolvesInTime = (promise: Promise<unknown>): Promise<boolean> =>
  new Promise((resolve) => {
    const timer = setTimeout(resolve, STAT_TIMEOUT_MS, false);
    void promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });

export class Throttle {
  readonly #vfs: ProjectVfs;
  readonly #party: PartyId;
  readonly #tenant: Tenant;
  readonly #queues = new KeyedSemaphore<MethodName>((queue) => ({ capacity: policyOf(queue).atOnce }));
  readonly #order = new CallOrder<unknown>(STAT_TIMEOUT_MS);
  readonly #content = new Semaphore({ capacity: CONTENT_BYTES });
  #reads = 0;
  /** A read that is alone may have any size, so it makes no `stat` until a large one joins it and calls this. */
  #countLoneRead: (() => Promise<unknown>) | undefined;

  constructor(vfs: ProjectVfs, party: PartyId, tenant: Tenant) {
    this.#vfs = vfs;
    this.#party = party;
    this.#tenant = tenant;
  }

  /** Runs `work` once it may start. Rejects with `CANCELLED` if `signal` aborts while it waits. */
  run(
    method: MethodName,
    params: unknown,
    signal: AbortSignal,
    work: (onEncoded?: Release) => Promise<void>,
  ): Promise<void> {
    const fields = Object(params) as Fields;
    const { kind, reply } = policyOf(method);
    const isRead = reply === 'file';
    const measure = (): Promise<number> => this.#contentBytes(method, fields, signal);
    return this.#queues.of(queueOf(method)).run({ party: OWNER, signal }, async () => {
      const position = kind === 'document' ? this.#order.enter(fields.path) : undefined;
      const claimant = { party: this.#party, signal };
      const isOnlyRead = isRead && this.#reads++ === 0;
      let leavePlace =
        isOnlyRead && unreadReplies.load <= 1 ? largeFiles.tryAcquire(claimant, MAX_WEIGHT) : undefined;
      const isAlone = leavePlace !== undefined;
      let release = isAlone ? this.#startAlone(measure, signal) : undefined;
      try {
        const bytes = isRead && !isAlone ? await measure() : 0;
        if (position) await untilAborted(position.ready, signal);
        if (bytes > SMALL_FILE_BYTES) {
          if (this.#countLoneRead) await resolvesInTime(this.#countLoneRead());
          release = await this.#content.acquire({ party: OWNER, signal }, bytes);
        }
        // One small read of each client is not much, and goes ahead whatever the others do.
        if (this.#party !== OWNER && reply !== 'short' && !(isOnlyRead && bytes <= SMALL_FILE_BYTES)) {
          const weight = method === 'readDocuments' ? await measure() : bytes;
          leavePlace = await (weight > (isRead ? SMALL_FILE_BYTES : CONTENT_BYTES / 4)
            ? largeFiles.acquire(claimant, Math.min(weight, MAX_WEIGHT))
            : otherReplies.of(queueOf(method)).acquire(claimant));
          await unreadReplies.vacancy(this.#tenant, signal);
          if (signal.aborted) throw cancelled();
        }
        const done = work(leavePlace);
        position?.leave();
        await done;
      } finally {
        position?.leave();
        release?.();
        leavePlace?.();
        if (isRead) this.#reads--;
      }
    });
  }

  #startAlone(measure: () => Promise<number>, signal: AbortSignal): Release {
    let counted: Promise<Release | undefined> | undefined;
    this.#countLoneRead = () =>
      (counted ??= measure()
        .then((bytes) =>
          bytes > SMALL_FILE_BYTES ? this.#content.acquire({ party: OWNER, signal }, bytes) : undefined,
        )
        .catch(() => undefined));
    return () => {
      this.#countLoneRead = undefined;
      void counted?.then((release) => release?.());
    };
  }

  /** The bytes of file that the reply will carry. What makes `stat` fail is for the call itself to report. */
  async #contentBytes(method: MethodName, fields: Fields, signal: AbortSignal): Promise<number> {
    // The first file of a batch is sent whatever its size.
    const { paths, length } = fields;
    const path: unknown = method === 'readDocuments' && Array.isArray(paths) ? paths[0] : fields.path;
    const asked = method === 'readBytes' && typeof length === 'number' ? length : Infinity;
    if (asked <= SMALL_FILE_BYTES) return asked;
    const onDisk = this.#vfs.stat(path as string, { signal }).then(
      ({ size }) => size,
      () => 0,
    );
    // The session's copy must not wait for a disk that has stopped answering.
    const mayBeCopy = method === 'openDocument' || method === 'readDocument';
    if (mayBeCopy && !(await resolvesInTime(onDisk))) {
      const open = await this.#vfs.listDocuments({ signal }).catch(() => []);
      return open.find((document) => document.path === path)?.size ?? onDisk;
    }
    return Math.min(asked, await onDisk);
  }
}
