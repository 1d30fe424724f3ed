// Asks the folders above a file which encoding they declare for it. Each call reads them anew, so an edit counts at once.
import type { Entry } from '../../api/data.ts';
import { VfsError, asVfsError, hasCode, quote } from '../../api/errors.ts';
import { lazy } from '../../async/lazy.ts';
import { Pace } from '../../async/pace.ts';
import { joinPath } from '../../paths.ts';
import type { Call } from '../../source/call.ts';
import { isInterruption } from '../../source/errors.ts';
import type { SourceStat } from '../../source/port.ts';
import type { Declaration } from '../../text/encoding/declared.ts';
import type { NameSettings } from '../git/pattern.ts';
import { namesOnDisk, readRepository, type GitFiles, type Repository } from '../git/repository.ts';
import type { Project } from '../project.ts';
import {
  MAX_RULE_FILE_BYTES,
  absentIfNoFile,
  ruleFile,
  withLease,
  type RuleFormat,
  type RuleLease,
} from '../rule-files.ts';
import { charsetFor, editorConfigFormat } from './editorconfig.ts';
import { ATTRIBUTES, workingTreeEncoding, type AttributeFile, type Attributes } from './gitattributes.ts';

/** Is told why a file that may hold a declaration was not read. */
type PassOver = (why: string) => void;

/** The declarations for a path, the strongest first. Each is looked up only when those before it did not fit. */
export type DeclarationFinder = (path: string, passOver: PassOver) => AsyncGenerator<Declaration>;

interface Settings<Rules> {
  readonly path: string;
  read(lease: RuleLease, passOver: PassOver): Promise<Rules | undefined>;
}

interface WorkTree {
  readonly names: NameSettings | undefined;
  /** They are stronger and weaker than every .gitattributes. */
  readonly strongest: Settings<Attributes>[];
  readonly weakest: Settings<Attributes>[];
}

/** Each part is read once, when it is first needed. */
interface Folder {
  /** Empty, or with a slash at its end. */
  readonly prefix: string;
  /** If this is the top folder of a repository. */
  readonly workTree: () => Promise<WorkTree | undefined>;
  /** Why `workTree` did without some of git's own files. */
  readonly gitObstacles: ReadonlySet<string>;
  /** For a repository that does not say. It needs `attributes` to be there. */
  readonly namesOnDisk: () => Promise<NameSettings>;
  readonly attributes: Settings<Attributes>;
  readonly editorConfig: Settings<string>;
}

/**
 * As in git, a file that is forbidden or too large declares nothing, so the files below it still open. Any other failure
 * may pass, and a guess would then differ from the next read, so it is an error.
 */
const absentIfForbidden =
  (path: string, passOver: PassOver) =>
  (error: unknown): undefined => {
    if (hasCode(error, 'PERMISSION_DENIED')) passOver(`${quote(path)} may not be read`);
    else absentIfNoFile(error);
  };

function folderAt(project: Project, prefix: string, call: Call): Folder {
  const { reader } = project;

  async function statOf(path: string, followsLink: boolean): Promise<SourceStat> {
    const stat = await reader.stat(path, call);
    return followsLink && stat.kind === 'symlink'
      ? reader.stat(await reader.resolve(path, call), call)
      : stat;
  }

  function settings<Rules>(path: string, format: RuleFormat<Rules>, followsLink = true): Settings<Rules> {
    const file = ruleFile(project, path, format);
    let obstacle: string | undefined;
    const block: PassOver = (why) => (obstacle = why);
    // Most folders have no settings, and a failed lookup costs far less than a failed open.
    const isUsable = lazy(async () => {
      const stat = await statOf(path, followsLink).catch(absentIfForbidden(path, block));
      if (stat?.kind !== 'file') return false;
      if (stat.size > MAX_RULE_FILE_BYTES)
        block(`${quote(path)} is over ${MAX_RULE_FILE_BYTES / 2 ** 20} MiB`);
      return obstacle === undefined;
    });
    async function read(lease: RuleLease, passOver: PassOver): Promise<Rules | undefined> {
      if (await isUsable()) return (await file(lease, call).catch(absentIfForbidden(path, passOver)))?.rules;
      if (obstacle !== undefined) passOver(obstacle);
      return undefined;
    }
    return { path, read };
  }

  const gitObstacles = new Set<string>();
  const blockGit: PassOver = (why) => gitObstacles.add(why);
  const kindOf = async (path: string): Promise<Entry['kind'] | undefined> =>
    (await reader.stat(path, call).catch(absentIfForbidden(path, blockGit)))?.kind;
  const files: GitFiles = {
    locations: project.locations,
    kindOf,
    read: (path, format) => withLease(project, (lease) => settings(path, format).read(lease, blockGit)),
  };
  const workTreeOf = ({ names, infoFolder, attributesFile }: Repository): WorkTree => ({
    names,
    strongest: infoFolder === undefined ? [] : [settings(joinPath(infoFolder, 'attributes'), ATTRIBUTES)],
    weakest: attributesFile === undefined ? [] : [settings(attributesFile, ATTRIBUTES)],
  });
  return {
    prefix,
    workTree: lazy(async () => {
      const path = `${prefix}.git`;
      const kind = await kindOf(path);
      const repository = kind && (await readRepository({ path, kind }, files));
      return repository && workTreeOf(repository);
    }),
    gitObstacles,
    namesOnDisk: lazy(() => namesOnDisk(`${prefix}.gitattributes`, files)),
    // Git does not follow a .gitattributes that is a link.
    attributes: settings(`${prefix}.gitattributes`, ATTRIBUTES, false),
    editorConfig: settings(`${prefix}.editorconfig`, editorConfigFormat(project.fallbackEncoding)),
  };
}

type Lookup = (
  path: string,
  folders: Folder[],
  lease: RuleLease,
  pace: Pace,
  passOver: PassOver,
) => Promise<Declaration | undefined>;

const fromGit: Lookup = async (path, folders, lease, pace, passOver) => {
  // The attributes of an outer repository stop at an inner one.
  const workTrees = await Promise.all(folders.map(({ workTree }) => workTree()));
  const level = Math.max(0, workTrees.findLastIndex(Boolean));
  const [top, workTree] = [folders[level] as Folder, workTrees[level]];
  const places = [
    ...(workTree?.strongest ?? []).map((file) => ({ folder: top, file })),
    ...folders
      .slice(level)
      .map((folder) => ({ folder, file: folder.attributes }))
      .reverse(),
    ...(workTree?.weakest ?? []).map((file) => ({ folder: top, file })),
  ];
  const files: AttributeFile[] = [];
  let withAttributes: Folder | undefined;
  for (const { folder, file } of places) {
    const attributes = await file.read(lease, passOver);
    if (!attributes) continue;
    files.push({
      ...attributes,
      path: file.path,
      below: path.slice(folder.prefix.length),
      isTop: folder === top,
    });
    if (file === folder.attributes) withAttributes = folder;
  }
  for (const { gitObstacles } of folders.slice(level)) for (const why of gitObstacles) passOver(why);
  if (!files.some(({ namesEncoding }) => namesEncoding)) return undefined;
  // As with ignore rules, a repository that does not say how it compares names does it like the one around it.
  const names =
    workTrees.findLast((outer) => outer?.names)?.names ?? (await (withAttributes ?? top).namesOnDisk());
  return workingTreeEncoding(files, names, pace);
};

const fromEditorConfig: Lookup = async (path, folders, lease, pace, passOver) => {
  for (const { prefix, editorConfig } of folders.toReversed()) {
    const text = await editorConfig.read(lease, passOver);
    if (text === undefined) continue;
    const { charset, isRoot } = await charsetFor(path.slice(prefix.length), text, pace);
    if (charset !== undefined) return { encoding: charset, path: editorConfig.path };
    if (isRoot) break;
  }
  return undefined;
};

function undecided(path: string, cause: unknown): never {
  if (isInterruption(cause)) throw cause;
  const { code, message } = asVfsError(cause);
  throw new VfsError(code, `Cannot look up the declared encoding of ${quote(path)}: ${message}`, {
    path,
    cause,
  });
}

/** For paths without links. It remembers the folders above the last one, so files in tree order share their reads. */
export function cachingFinder(project: Project, call: Call): DeclarationFinder {
  let last: Folder[] = [];
  return async function* (path, passOver) {
    const folders = Array.from(`/${path}`.matchAll(/\//g), ({ index }, level) => {
      const [prefix, known] = [path.slice(0, index), last[level]];
      return known?.prefix === prefix ? known : folderAt(project, prefix, call);
    });
    last = folders;
    for (const find of [fromGit, fromEditorConfig]) {
      const declaration = await withLease(project, (lease) =>
        find(path, folders, lease, new Pace(call.signal), passOver),
      ).catch((error: unknown) => undecided(path, error));
      if (declaration) yield declaration;
    }
  };
}

/** The rules are about where a file lies, whichever link it was reached by. */
export const singleFileFinder = (project: Project, call: Call): DeclarationFinder =>
  async function* (path, passOver) {
    const resolved = await project.reader.resolve(path, call).catch(absentIfNoFile);
    if (resolved !== undefined) yield* cachingFinder(project, call)(resolved, passOver);
  };
