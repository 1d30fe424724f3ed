// What a query sees: the session as it was when the query was let through. A query changes none of it.
import type { ProjectDocument } from '../api/data.ts';
import { VfsError } from '../api/errors.ts';
import { joinConfiguration, type Configuration } from '../project/configuration.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import type { Snapshot } from '../tree/snapshot.ts';
import type { History } from './changes/history.ts';
import type { EarlyListings } from './early-listing.ts';
import type { IgnoreResolver } from './ignore/resolver.ts';
import type { Unignored } from './ignore/visible-tree.ts';

export interface OpenDocuments {
  get(path: string): ProjectDocument | undefined;
  has(path: string): boolean;
  /** The open paths that differ from `path` at most in letter case and Unicode form. */
  alike(path: string): string[];
  /** In the order they were opened. */
  all(): ProjectDocument[];
}

/** The project, with the caches that only queries use. */
export interface QueriedProject extends Project {
  readonly earlyListings: EarlyListings;
  /** Only the newest is kept, so that a snapshot that lives on does not keep its rules in memory. */
  ignoreResolver?: IgnoreResolver;
  /** The folded path of every file that was asked for ignore rules. */
  readonly ignoreFiles: Set<string>;
  lastVisibleTree?: Unignored;
  /** Absent until a name has told. */
  ignoresCase?: boolean | undefined;
  isSlowToProbe?: true;
}

export interface QueryContext {
  readonly project: QueriedProject;
  readonly call: Call;
  readonly revision: number;
  readonly snapshot: Snapshot | undefined;
  /** Why there is no snapshot, once a scan has failed. */
  readonly scanFailure: VfsError | undefined;
  readonly documents: OpenDocuments;
  /** The cursors of the party that asks. */
  readonly history: History;
}

/** For the queries marked `needsTree`, which the tree holds until it has a snapshot. */
export function snapshotOf({ snapshot }: QueryContext): Snapshot {
  if (!snapshot) throw new VfsError('INTERNAL', 'A query that needs the tree ran without one');
  return snapshot;
}

export const configurationOf = async ({ snapshot, project, call }: QueryContext): Promise<Configuration> =>
  snapshot?.configuration ?? joinConfiguration(project, call.signal);

const MAX_QUERY_LENGTH = 1000;
const MAX_PATHS = 10_000;

export function checkPathCount(method: string, { length }: readonly string[]): void {
  if (length > MAX_PATHS)
    throw new VfsError(
      'LIMIT_EXCEEDED',
      `${method}: there are ${length} paths, and the limit is ${MAX_PATHS}`,
    );
}

export function checkLength(what: 'pattern' | 'query', text: string): void {
  if (text.length <= MAX_QUERY_LENGTH) return;
  throw new VfsError(
    'LIMIT_EXCEEDED',
    `The ${what} has ${text.length} characters, and the limit is ${MAX_QUERY_LENGTH}`,
  );
}
