// The snapshot, dressed as a file system for fast-glob's `fs` option. Nothing here reads the disk.
import nodePath from 'node:path';
import type fastGlob from 'fast-glob';
import type { TreeNode } from '../api/data.ts';
import type { Pace } from '../async/pace.ts';
import { collapse } from '../project/paths.ts';
import { nodeAt } from '../tree/snapshot.ts';

export const CWD = nodePath.resolve('/');

// fast-glob's `**` stops at a line break, and a backslash separates on Windows. So these characters are swapped
// for lone surrogates, which no name contains.
const AWKWARD = '\n\r\u2028\u2029\\';
const STAND_INS = '\udc01\udc02\udc03\udc04\udc05';
const LINE_BREAKS = /[\n\r\u2028\u2029]/g;
const ALL_AWKWARD = /[\n\r\u2028\u2029\\]/g;

const standInFor = (character: string): string => STAND_INS.charAt(AWKWARD.indexOf(character));

export const disguise = (text: string, backslashToo = true): string =>
  text.replace(backslashToo ? ALL_AWKWARD : LINE_BREAKS, standInFor);

const reveal = (text: string): string =>
  text.replace(/[\udc01-\udc05]/gu, (standIn) => AWKWARD.charAt(STAND_INS.indexOf(standIn)));

/** Serves as both `Dirent` and `Stats`. No link is followed, so a link is just a leaf. */
class NodeEntry {
  readonly name: string;
  readonly node: TreeNode;

  constructor(node: TreeNode) {
    this.name = node.name.search(ALL_AWKWARD) === -1 ? node.name : disguise(node.name);
    this.node = node;
  }

  isDirectory(): boolean {
    return this.node.kind === 'directory';
  }

  isFile(): boolean {
    return this.node.kind !== 'directory';
  }
}
for (const method of ['isSymbolicLink', 'isBlockDevice', 'isCharacterDevice', 'isFIFO', 'isSocket']) {
  Object.defineProperty(NodeEntry.prototype, method, { value: () => false });
}

export type ChildrenOf = (folder: TreeNode) => TreeNode['children'];

type Done<Value> = (error: unknown, value?: Value) => void;

export class GlobFs {
  readonly #root: TreeNode;
  readonly #childrenOf: ChildrenOf;
  readonly #pace: Pace;

  constructor(root: TreeNode, childrenOf: ChildrenOf, pace: Pace) {
    this.#root = root;
    this.#childrenOf = childrenOf;
    this.#pace = pace;
  }

  readonly adapter = {
    readdir: (path: string, _options: unknown, done: Done<NodeEntry[]>): void => {
      const folder = this.#find(path.slice(CWD.length));
      this.#answer(
        done,
        () => (folder && this.#childrenOf(folder))?.map((child) => new NodeEntry(child)) ?? [],
      );
    },
    lstat: (path: string, done: Done<NodeEntry>): void => {
      const node = this.#find(path.slice(CWD.length));
      if (node) this.#answer(done, () => new NodeEntry(node));
      else queueMicrotask(() => done(Object.assign(new Error(path), { code: 'ENOENT' })));
    },
  } as unknown as fastGlob.Options['fs'];

  /** The node behind one of fast-glob's results. */
  nodeOf({ dirent, path }: fastGlob.Entry): TreeNode | undefined {
    return dirent instanceof NodeEntry ? dirent.node : this.#find(path);
  }

  #find(path: string): TreeNode | undefined {
    return nodeAt(this.#root, reveal(collapse(path.replaceAll('\\', '/')) ?? ''));
  }

  #answer<Value>(done: Done<Value>, make: () => Value): void {
    const attempt = (): void => {
      if (this.#pace.due) this.#pace.rest().then(attempt, done);
      else done(null, make());
    };
    queueMicrotask(attempt);
  }
}
