// Which files a search is about: those below its path that the ignore rules and its globs leave in.
import type { TreeNode, Unreadable } from '../../api/data.ts';
import { invalidArgument } from '../../api/errors.ts';
import type { Params } from '../../api/methods.ts';
import { batches } from '../../async/map-ahead.ts';
import type { Pace } from '../../async/pace.ts';
import { toProjectPath } from '../../paths.ts';
import { follow, followReadable } from '../../tree/snapshot.ts';
import { settleSpelling } from '../../tree/spelling.ts';
import { snapshotOf, type QueryContext } from '../context.ts';
import { splitFilter } from '../glob/filter.ts';
import { select, type Selection } from '../glob/select.ts';

const NODES_PER_STEP = 4096;

interface SearchedFiles {
  /** In tree order. */
  readonly paths: readonly string[];
  /** The folders and the files of ignore rules that could not be read. */
  readonly unreadable: readonly Unreadable[];
  /** The searched path, if it has files and the ignore rules hide them all. */
  readonly ignored: string | undefined;
  /** `include` or `filter` selects no file, not even an ignored one. */
  readonly noFileSelected: boolean;
}

/** A user searches at every keystroke, and without globs the selection stays the same until a refresh. */
const knownPaths = new WeakMap<Selection, readonly string[]>();

async function pathsOf(selection: Selection, pace: Pace): Promise<readonly string[]> {
  const known = knownPaths.get(selection);
  if (known) return known;
  const paths: string[] = [];
  for (const nodes of batches(selection.files, NODES_PER_STEP)) {
    for (const { path } of nodes) paths.push(path);
    if (pace.due) await pace.rest();
  }
  knownPaths.set(selection, paths);
  return paths;
}

/** The usual way to ignore a whole folder leaves in the file that says so. */
const isRules = (path: string): boolean => /(?:^|\/)\.gitignore$/.test(path);
/** Nobody misses git's own files, unless they ask for them. */
const isGits = (path: string): boolean => /(?:^|\/)\.git(?:\/|$)/.test(path);

export async function chooseScope(
  context: QueryContext,
  { path = '', include = [], filter = [], includeIgnored = false, fromPath }: Params<'searchText'>,
  pace: Pace,
): Promise<SearchedFiles> {
  const { root } = snapshotOf(context);
  const start = followReadable(root, path);
  const typed = splitFilter(filter);
  if (include.length > 0 && typed.length > 0)
    throw invalidArgument('searchText: pass include or filter, not both');
  const globs = typed.length > 0 ? typed : include;
  const dialect = typed.length > 0 ? 'filter' : 'include';
  const selectFiles = (withIgnored: boolean): Promise<Selection> =>
    select(context, globs.length > 0 ? globs : ['**'], { includeIgnored: withIgnored, dialect, start });

  const selection = await selectFiles(includeIgnored);
  const paths = await pathsOf(selection, pace);
  const scope = {
    paths,
    unreadable: selection.unreadable,
    ignored: undefined,
    noFileSelected: false,
  };
  if (fromPath !== undefined) {
    const { project, call } = context;
    const from = await settleSpelling(project.reader, root, toProjectPath(fromPath, project.locations), call);
    const first = paths.indexOf(follow(root, from).path);
    if (first === -1) throw invalidArgument('searchText: fromPath must be the path of an earlier match');
    return { ...scope, paths: paths.slice(first) };
  }
  if (!paths.every(isRules)) return scope;

  const all = includeIgnored ? selection : await selectFiles(true);
  const isMissed = (file: TreeNode): boolean =>
    start.children ? !isRules(file.path) && (isGits(start.path) || !isGits(file.path)) : paths.length === 0;
  if (!includeIgnored && all.files.some(isMissed)) return { ...scope, ignored: start.path };
  return { ...scope, noFileSelected: globs.length > 0 && paths.length + scope.unreadable.length === 0 };
}
