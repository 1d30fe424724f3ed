// What the tree should be, worked out from the disk with none of the product's code.
import fs from 'node:fs';
import path from 'node:path';

const collator = new Intl.Collator('en', { numeric: true, sensitivity: 'accent' });

export const SOURCE_ROOTS = { pbs: ['src'], nested: ['a', 'b/src'] };

const kindOf = (stats) => (stats.isDirectory() ? 'directory' : stats.isFile() ? 'file' : 'symlink');
const finalKind = (entry) => entry.link?.targetKind ?? entry.kind;

export function linkAt(root, at) {
  let real;
  try {
    real = fs.realpathSync.native(path.join(root, at));
  } catch {
    return { status: 'broken' };
  }
  const target = path.relative(root, real);
  if (target.startsWith('..')) return { status: 'outside' };
  return { status: 'inside', target, targetKind: kindOf(fs.statSync(real)) };
}

function sourceRootsOf(root) {
  if (linkAt(root, 'prometeu.json').targetKind !== 'file') return [];
  const text = fs.readFileSync(path.join(root, 'prometeu.json'), 'utf8');
  return SOURCE_ROOTS[/^{"language":"(\w+)"}$/.exec(text)?.[1]] ?? [];
}

function roleOf(entry, sourceRoots) {
  if (finalKind(entry) === 'file') return entry.path === 'prometeu.json' ? 'manifest' : undefined;
  if (finalKind(entry) !== 'directory') return undefined;
  if (entry.path === 'build') return 'build';
  return sourceRoots.includes(entry.path) ? 'source-root' : undefined;
}

const inTreeOrder = (a, b) =>
  (finalKind(b) === 'directory') - (finalKind(a) === 'directory') ||
  collator.compare(a.name, b.name) ||
  (a.name < b.name ? -1 : 1);

/** Every entry below `root`, in tree order. */
export function walkDisk(root, folder = '', sourceRoots = sourceRootsOf(root)) {
  const entries = fs.readdirSync(path.join(root, folder)).map((name) => {
    const at = path.posix.join(folder, name);
    const entry = { name, path: at, kind: kindOf(fs.lstatSync(path.join(root, at))) };
    if (entry.kind === 'symlink') entry.link = linkAt(root, at);
    const role = roleOf(entry, sourceRoots);
    return role ? { ...entry, role } : entry;
  });
  return entries
    .sort(inTreeOrder)
    .flatMap((entry) => [
      entry,
      ...(entry.kind === 'directory' ? walkDisk(root, entry.path, sourceRoots) : []),
    ]);
}
