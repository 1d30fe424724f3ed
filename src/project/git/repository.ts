// What a repository adds to its .gitignore and .gitattributes files: files of its own, and how it compares names.
// Whatever lies outside the project is left unread.
import type { Entry } from '../../api/data.ts';
import { parentOf } from '../../api/entries.ts';
import { insideProject, joinPath, needsRoot } from '../../paths.ts';
import { decodeName } from '../../source/disk/names.ts';
import type { RuleFormat } from '../rule-files.ts';
import { isTrue, settingsIn } from './config.ts';
import type { Bytes, NameSettings } from './pattern.ts';

const MAX_CONFIG_FILES = 10;

export interface Repository {
  /** `undefined` when it has no configuration in the project. */
  readonly names?: NameSettings | undefined;
  /** The path of its `info` folder, where `exclude` and `attributes` are. */
  readonly infoFolder?: string;
  readonly excludesFile?: string | undefined;
  readonly attributesFile?: string | undefined;
}

/** How a caller reads the project. What is not there is `undefined`, and the caller decides what a failure means. */
export interface GitFiles {
  /** The absolute paths of the project's root. */
  readonly locations: readonly string[];
  read<Rules>(path: string, format: RuleFormat<Rules>): Promise<Rules | undefined>;
  kindOf(path: string): Promise<Entry['kind'] | undefined>;
}

const PLAIN: RuleFormat<Bytes> = {
  name: 'plain',
  cost: { byte: 2, line: 0, bracket: 0 },
  parse: (bytes) => Promise.resolve(bytes.toString('latin1')),
};

/** Where a path that git wrote in a file leads from `folder`, if that is inside the project. */
function placeOf(written: Bytes | undefined, folder: string, { locations }: GitFiles): string | undefined {
  const path = decodeName(Buffer.from(written ?? '', 'latin1'));
  if (path === '' || path.startsWith('~')) return undefined;
  return insideProject(needsRoot(path) ? path : joinPath(folder, path), locations);
}

const readFirstLine = async (path: string, files: GitFiles): Promise<Bytes | undefined> =>
  (await files.read(path, PLAIN))?.split(/[\r\n]/, 1)[0];

const WANTED = /^core\.(?:ignorecase|precomposeunicode|excludesfile|attributesfile)$/;

async function readConfig(path: string, files: GitFiles): Promise<Map<string, Bytes> | undefined> {
  const settings = new Map<string, Bytes>();
  const visited = new Set<string>();
  async function include(file: string): Promise<boolean> {
    visited.add(file);
    const text = await files.read(file, PLAIN);
    for (const [name, value] of settingsIn(text ?? '')) {
      if (WANTED.test(name)) settings.set(name, value);
      const included = name === 'include.path' ? placeOf(value, parentOf(file), files) : undefined;
      if (included !== undefined && !visited.has(included) && visited.size < MAX_CONFIG_FILES)
        await include(included);
    }
    return text !== undefined;
  }
  return (await include(path)) ? settings : undefined;
}

async function fromGitFolder(gitFolder: string, workTree: string, files: GitFiles): Promise<Repository> {
  // A linked work tree shares these files with the main one.
  const pointer = await readFirstLine(joinPath(gitFolder, 'commondir'), files);
  const common = pointer === undefined ? gitFolder : placeOf(pointer, gitFolder, files);
  if (common === undefined) return {};
  const config = await readConfig(joinPath(common, 'config'), files);
  return {
    names: config && {
      ignoreCase: isTrue(config.get('core.ignorecase')),
      composes: isTrue(config.get('core.precomposeunicode')),
    },
    infoFolder: joinPath(common, 'info'),
    excludesFile: placeOf(config?.get('core.excludesfile'), workTree, files),
    attributesFile: placeOf(config?.get('core.attributesfile'), workTree, files),
  };
}

/** The repository that a `.git` entry stands for: a folder, or a file that names one, as a submodule has. */
export async function readRepository(
  git: Pick<Entry, 'path' | 'kind'>,
  files: GitFiles,
): Promise<Repository | undefined> {
  const workTree = parentOf(git.path);
  const pointer = git.kind === 'directory' ? undefined : await readFirstLine(git.path, files);
  if (pointer?.startsWith('gitdir: ')) {
    const gitFolder = placeOf(pointer.slice('gitdir: '.length), workTree, files);
    return gitFolder === undefined ? {} : fromGitFolder(gitFolder, workTree, files);
  }
  // A stray .git does not stop the outer rules. At the root there are none to stop.
  if (workTree !== '' && (await files.kindOf(joinPath(git.path, 'HEAD'))) === undefined) return undefined;
  return fromGitFolder(git.path, workTree, files);
}

/** What `git init` would find out and write, from the file at `path`, whose name has letters. */
export async function namesOnDisk(path: string, files: GitFiles): Promise<NameSettings> {
  const other = path.replace(/[^/]+$/, (name) =>
    name === name.toUpperCase() ? name.toLowerCase() : name.toUpperCase(),
  );
  return { ignoreCase: (await files.kindOf(other)) !== undefined, composes: false };
}
