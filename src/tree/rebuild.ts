// The work of one refresh job: from a snapshot, or none, to the next one and the changes between them.
import type { TreeNode } from '../api/data.ts';
import { isFolderLike } from '../api/entries.ts';
import { VfsError } from '../api/errors.ts';
import { Pace } from '../async/pace.ts';
import { MANIFEST_PATH } from '../project/manifest.ts';
import { readConfiguration } from '../project/configuration.ts';
import type { Project } from '../project/project.ts';
import { inScope, type Call } from '../source/call.ts';
import { foldSpelling } from '../source/spelling.ts';
import { diff, type Difference } from './diff.ts';
import { withRevision } from './log.ts';
import { tagRoles } from './roles.ts';
import { Scan } from './scan.ts';
import { scopeOf, type Scope } from './scope.ts';
import { walk, type Snapshot } from './snapshot.ts';
import { nodesLike } from './spelling.ts';

/** What a path may take on average in a tree of as many entries as the heap allows. */
const MEAN_PATH_LENGTH = 200;

export interface RebuildRequest {
  readonly paths: readonly string[];
  readonly force: boolean;
  /** It names no file of ignore rules, and no folder that could hold one. */
  readonly keepsRules?: boolean;
}

export interface Rebuilt {
  readonly snapshot: Snapshot;
  readonly changes: Difference;
  readonly differs: boolean;
}

function checkEntryLimit({ limits: { maxEntries } }: Project, entries: number): void {
  if (entries <= maxEntries) return;
  const message = `The project has more than ${maxEntries} entries, which is the limit maxEntries`;
  throw new VfsError('LIMIT_EXCEEDED', message, { path: '' });
}

/** `maxEntries` counts on paths of a usual length. Two folders that contain themselves make millions of long ones. */
function checkPathLimit({ heap, limits }: Project, characters: number): void {
  const limit = Math.max(heap.maxEntries, limits.maxEntries) * MEAN_PATH_LENGTH;
  if (characters <= limit) return;
  const message = `The project's paths have more than ${limit} characters in all, which is the limit for this heap`;
  throw new VfsError('LIMIT_EXCEEDED', message, { path: '' });
}

function foldersIn({ children = [] }: TreeNode): readonly TreeNode[] {
  const end = children.findIndex((child) => !isFolderLike(child));
  return end === -1 ? children : children.slice(0, end);
}

function coversManifest(scope: Scope, { root }: Snapshot): boolean {
  if (scope === 'all') return true;
  const manifest = foldSpelling(MANIFEST_PATH);
  if ([...scope.keys()].some((name) => foldSpelling(name) === manifest)) return true;
  // A manifest that is a link may lead into any part of the tree.
  return nodesLike(root, MANIFEST_PATH).some(({ link }) => link);
}

async function build(
  project: Project,
  base: Snapshot | undefined,
  requests: readonly RebuildRequest[],
  call: Call,
): Promise<Rebuilt> {
  const scope = base ? scopeOf(requests.flatMap(({ paths }) => paths)) : 'all';
  const scan = new Scan({
    reader: project.reader,
    call,
    previous: base?.root,
    force: requests.some(({ force }) => force),
    onProgress(entries, characters) {
      if (!base) project.progress.scannedEntries = entries;
      checkEntryLimit(project, entries);
      checkPathLimit(project, characters);
    },
  });
  const keptConfiguration = base && !coversManifest(scope, base) ? base.configuration : undefined;
  const [scanned, configuration] = await Promise.all([
    scan.root(scope),
    keptConfiguration ?? readConfiguration(project, call),
  ]);

  const root = await tagRoles(scanned, configuration, base?.configuration, project.reader, call);
  const pace = new Pace(call.signal);
  if (!base && requests.length === 0) {
    // Nobody hears about the changes of the first scan, and listing them would cost a string for each entry.
    let entryCount = 0;
    await walk(root, pace, ({ children }) => (entryCount += children?.length ?? 0), foldersIn);
    return {
      snapshot: { root, entryCount, configuration, log: [] },
      changes: { added: [], removed: [], changed: [] },
      differs: true,
    };
  }

  const changes = await diff(base?.root ?? { ...root, children: [] }, root, pace);
  const { added, removed, changed } = changes;
  const entryCount = (base?.entryCount ?? 0) + added.length - removed.length;
  checkEntryLimit(project, entryCount);
  const differs = !base || added.length + removed.length + changed.length > 0;
  // Ignore rules are read once for each snapshot, so keeping the snapshot keeps all that was worked out from them.
  const isSame = root === base?.root && configuration === base.configuration;
  if (isSame && requests.every(({ keepsRules, force }) => keepsRules && !force))
    return { snapshot: base, changes, differs };
  const log = base ? (differs ? withRevision(base.log, changes) : base.log) : [];
  return { snapshot: { root, entryCount, configuration, log }, changes, differs };
}

/** When one branch of the scan fails, the others stop too. */
export const rebuild = (
  project: Project,
  base: Snapshot | undefined,
  requests: readonly RebuildRequest[],
  call: Call,
): Promise<Rebuilt> => inScope(call, (own) => build(project, base, requests, own));
