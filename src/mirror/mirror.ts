// The mirror as callers see it: their arguments, the lookups, and the queue of updates.
import type { Entry, ProjectDocument } from '../api/data.ts';
import { parentOf } from '../api/entries.ts';
import { cancelled, hasCode, invalidArgument, knownError } from '../api/errors.ts';
import { count, flag, globs, isRecord, pathLike, pathList, readParameter } from '../api/parameters.ts';
import type { CallOptions, ProjectVfs } from '../api/vfs.ts';
import { onAbort } from '../scheduling/on-abort.ts';
import { comparePaths } from '../tree/path-order.ts';
import { obstacleTo, SETTLED } from './documents.ts';
import { foldOf, namingOf, projectPathOf } from './naming.ts';
import { Pace } from './pace.ts';
import { Store } from './store.ts';
import type { Mirror, MirrorChanges, MirrorOptions, SkippedFile } from './types.ts';
import { askForNews, prepareCommit, refreshAndAsk, type Settings, type State } from './update.ts';

const DEFAULT_MAX_BYTES = 512 * 2 ** 20;
/** As many as the session takes. */
const MAX_HINTS = 10_000;

/** `undefined` stands for the whole project. */
type Hints = string[] | undefined;

function joinHints(a: Hints, b: Hints): Hints {
  const all = a && b && [...new Set([...a, ...b])];
  return all && all.length <= MAX_HINTS ? all : undefined;
}

function readOptions<Options extends CallOptions>(
  owner: string,
  given: Options | undefined,
): Partial<Options> {
  const options: Partial<Options> = given ?? {};
  if (!isRecord(options)) throw invalidArgument(`${owner}: the options must be an object`);
  const signal: unknown = options.signal ?? undefined;
  if (signal !== undefined && !(signal instanceof AbortSignal))
    throw invalidArgument(`${owner}: signal must be an AbortSignal`);
  return { ...options, signal };
}

function waitFor(turn: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return turn;
  if (signal.aborted) return Promise.reject(cancelled());
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, () => reject(cancelled()));
    void turn.then(stopListening).then(resolve);
  });
}

function realPathOf({ store, naming }: State, method: string, given: unknown): string | undefined {
  const written = readParameter(method, 'path', pathLike, given);
  try {
    const path = projectPathOf(naming, written);
    return path === undefined ? undefined : store.realPath(path, foldOf(naming));
  } catch (error) {
    // A compiler asks for whatever a program imports, and no file has such a path.
    if (hasCode(error, 'INVALID_PATH')) return undefined;
    throw error;
  }
}

/** Only the session can tell whether an absolute path reaches the root through a link. */
const askForPath = (vfs: ProjectVfs, written: string): Promise<string | undefined> =>
  vfs.stat(written).then(
    ({ path }) => path,
    (error: unknown) => (hasCode(error, 'OUTSIDE_PROJECT') ? undefined : (knownError(error)?.path ?? '')),
  );

async function hintsInside(
  vfs: ProjectVfs,
  { store, naming }: State,
  given: readonly string[],
  pace: Pace,
): Promise<Hints> {
  const [hints, unknown]: [string[], string[]] = [[], []];
  await pace.each(given, (written) => {
    let path = projectPathOf(naming, written);
    if (path === undefined) return void unknown.push(written);
    // What lies behind a link that leaves the project is left out. The link itself may have changed.
    while (store.realPath(parentOf(path), foldOf(naming)) === undefined) path = parentOf(path);
    hints.push(path);
  });
  for (const written of unknown)
    hints.push(...[await askForPath(vfs, written)].filter((path) => path !== undefined));
  return hints;
}

function skippedIn({ store, unsettled: { unreadable, failed } }: State): readonly SkippedFile[] {
  const messages = new Map([...store.refusals, ...unreadable, ...failed]);
  for (const path of store.apart.keys()) {
    const message = store.entry(path) ? undefined : obstacleTo(path, unreadable);
    if (message !== undefined) messages.set(path, message);
  }
  const all = Array.from(messages, ([path, message]) => Object.freeze({ path, message }));
  return Object.freeze(all.sort((a, b) => comparePaths(a.path, b.path)));
}

/** Its functions use no `this`, so a compiler's host can take them as they are. */
function mirrorOf(settings: Settings, state: State): Mirror {
  let skipped: readonly SkippedFile[] | undefined;
  let lastTurn = Promise.resolve();
  /** The hints of updates that failed, which the next one takes over. */
  let owed: Hints = [];

  async function runAfter(turn: Promise<void>, given: Hints, signal?: AbortSignal): Promise<MirrorChanges> {
    // Without the signal, because an update that is cancelled must still leave its hints behind.
    let hints = given && joinHints(await hintsInside(settings.vfs, state, given, new Pace(undefined)), []);
    try {
      await waitFor(turn, signal);
      [hints, owed] = [joinHints(hints, owed), []];
      const pace = new Pace(signal);
      const commit = await prepareCommit(
        settings,
        state,
        await refreshAndAsk(settings, state, hints, pace),
        pace,
      );
      pace.throwIfCancelled();
      const done = commit();
      [state, skipped] = [done.state, undefined];
      return done.changes;
    } catch (error) {
      owed = joinHints(owed, hints);
      throw error;
    }
  }

  return Object.freeze({
    entry(path: unknown): Entry | undefined {
      const real = realPathOf(state, 'entry', path);
      return real === undefined ? undefined : state.store.entry(real);
    },
    list(path: unknown): readonly Entry[] | undefined {
      const real = realPathOf(state, 'list', path);
      return real !== undefined && state.store.entry(real)?.kind === 'directory'
        ? state.store.list(real)
        : undefined;
    },
    document(path: unknown): ProjectDocument | undefined {
      const real = realPathOf(state, 'document', path);
      return real === undefined ? undefined : state.store.document(real);
    },
    documents: () => [...state.store.documents()],
    get skipped() {
      return (skipped ??= skippedIn(state));
    },
    get revision() {
      return state.revision ?? 0;
    },
    async update(paths?: unknown, options?: CallOptions): Promise<MirrorChanges> {
      const { signal } = readOptions('update', options);
      const given =
        paths === undefined || paths === null ? undefined : readParameter('update', 'paths', pathList, paths);
      const running = runAfter(lastTurn, given, signal);
      lastTurn = Promise.allSettled([lastTurn, running]).then(() => undefined);
      return running;
    },
  });
}

/**
 * Copies the session's tree, and the documents that `patterns` select, for code that must read them synchronously. It
 * does not refresh. The mirror does nothing between calls, and needs no closing.
 *
 * @example
 * const mirror = await createMirror(vfs, 'src/**');
 * compile(mirror.document('src/main.pbs')?.text);
 * const { changed } = await mirror.update();
 */
export async function createMirror(
  vfs: ProjectVfs,
  patterns: string | readonly string[],
  options?: MirrorOptions,
): Promise<Mirror> {
  if (typeof (vfs as Partial<ProjectVfs> | null | undefined)?.getTreeChanges !== 'function')
    throw invalidArgument('createMirror: vfs must be a facade that has getTreeChanges');
  const { includeIgnored, maxBytes, signal } = readOptions('createMirror', options);
  const settings: Settings = {
    vfs,
    patterns: readParameter('createMirror', 'patterns', globs, patterns),
    includeIgnored: readParameter('createMirror', 'includeIgnored', flag, includeIgnored ?? false),
    maxBytes: readParameter('createMirror', 'maxBytes', count, maxBytes ?? DEFAULT_MAX_BYTES),
  };
  const pace = new Pace(signal);
  const empty = {
    store: new Store(),
    naming: namingOf(await vfs.getProject({ signal })),
    unsettled: SETTLED,
  };
  const commit = await prepareCommit(
    settings,
    empty,
    await askForNews(settings, empty, undefined, pace),
    pace,
  );
  pace.throwIfCancelled();
  return mirrorOf(settings, commit().state);
}
