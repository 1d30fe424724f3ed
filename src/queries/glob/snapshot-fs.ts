// Some nodes of the snapshot, dressed as a file system for fast-glob's `fs` option. Nothing here reads the disk.
import nodePath from 'node:path';
import type fastGlob from 'fast-glob';
import type { TreeNode } from '../../api/data.ts';
import { nameOf, parentOf } from '../../api/entries.ts';
import { collapse, relativeTo } from '../../paths.ts';
import { disguiseName, reveal } from './disguise.ts';

/** As much of a node as matching needs, and as is sent to a thread. */
export type GlobNode = Pick<TreeNode, 'path' | 'name' | 'kind'>;

const OPTIONS = {
  cwd: nodePath.resolve('/'),
  dot: true,
  objectMode: true,
  onlyFiles: false,
  unique: false,
  braceExpansion: false,
  followSymbolicLinks: false,
} as const;

/** Serves as both `Dirent` and `Stats`. No link is followed, so a link is just a leaf. */
class NodeEntry {
  readonly name: string;
  /** Absent for a folder that only leads to the nodes. */
  readonly node: GlobNode | undefined;

  constructor(name: string, node?: GlobNode) {
    this.name = disguiseName(name);
    this.node = node;
  }

  isDirectory(): boolean {
    return !this.node || this.node.kind === 'directory';
  }

  isFile(): boolean {
    return !this.isDirectory();
  }
}
for (const method of ['isSymbolicLink', 'isBlockDevice', 'isCharacterDevice', 'isFIFO', 'isSocket']) {
  Object.defineProperty(NodeEntry.prototype, method, { value: () => false });
}

/** The project path of a folder or file that fast-glob names. */
export const plainPath = (path: string): string => reveal(collapse(path.replaceAll('\\', '/')) ?? '');

/** The entries of each folder on the way to `nodes`, in which a folder comes before what it holds. */
function foldersAround(nodes: readonly GlobNode[]): Map<string, NodeEntry[]> {
  const folders = new Map<string, NodeEntry[]>([['', []]]);
  function entriesOf(folder: string): NodeEntry[] {
    let entries = folders.get(folder);
    if (entries) return entries;
    folders.set(folder, (entries = []));
    entriesOf(parentOf(folder)).push(new NodeEntry(nameOf(folder)));
    return entries;
  }
  for (const node of nodes) {
    entriesOf(parentOf(node.path)).push(new NodeEntry(node.name, node));
    if (node.kind === 'directory' && !folders.has(node.path)) folders.set(node.path, []);
  }
  return folders;
}

/** Runs fast-glob as if the project held only `nodes`. `onLook` hears of each folder that it looks into. */
function glob(
  { sync }: typeof fastGlob,
  patterns: string[],
  nodes: readonly GlobNode[],
  onLook?: (folder: string) => void,
): fastGlob.Entry[] {
  const folders = foldersAround(nodes);
  const fs = {
    readdirSync(location: string): NodeEntry[] {
      const path = plainPath(location.slice(OPTIONS.cwd.length));
      onLook?.(path);
      return folders.get(path) ?? [];
    },
    lstatSync(location: string): NodeEntry {
      const path = plainPath(location.slice(OPTIONS.cwd.length));
      onLook?.(parentOf(path));
      const node = nodes.find((other) => other.path === path);
      return new NodeEntry(nameOf(path), node);
    },
  } as unknown as fastGlob.Options['fs'];
  return sync(patterns, { ...OPTIONS, fs });
}

/** Asks fast-glob about `nodes`, and gives those for which the answer is yes. A thread brings its own fast-glob. */
type Ask = <Node extends GlobNode>(
  library: typeof fastGlob,
  patterns: string[],
  nodes: readonly Node[],
) => Node[];

/** Which nodes do the patterns match? */
const matching: Ask = (library, patterns, nodes) => {
  const found = new Set(
    glob(library, patterns, nodes).map(({ dirent, path }) =>
      // For a pattern without wildcards, fast-glob makes an entry of its own.
      dirent instanceof NodeEntry ? dirent.node : nodes.find((node) => node.path === plainPath(path)),
    ),
  );
  return nodes.filter((node) => found.has(node));
};

/** In which of these unreadable folders would the patterns look for a match? */
const entering: Ask = (library, patterns, folders) => {
  const looks = new Set<string>();
  glob(library, patterns, folders, (path) => looks.add(path));
  const paths = [...looks];
  return folders.filter(
    ({ path }) => looks.has(path) || paths.some((look) => relativeTo(path, look) !== undefined),
  );
};

export const QUESTIONS = { matching, entering };
export type Question = keyof typeof QUESTIONS;
