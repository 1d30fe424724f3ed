// Random edits to a project on disk. Few names, so that edits keep meeting each other.
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';

const name = fc.constantFrom('a', 'a', 'a', 'b', 'b', 'b', 'src', 'build', 'f10', 'F9', 'prometeu.json');

export const anyPath = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join('/'));

const target = fc.oneof(
  anyPath,
  anyPath.map((to) => `../${to}`),
  fc.constantFrom('.', '..', '../private', '../../private'),
);

const manifest = fc.constantFrom('{"language":"pbs"}', '{"language":"nested"}', '{"language":"other"}', '{');

export const anyEdit = fc.oneof(
  fc.tuple(fc.constantFrom('file', 'folder', 'remove'), anyPath),
  fc.tuple(fc.constantFrom('rename', 'swap'), anyPath, anyPath),
  fc.tuple(fc.constant('swap'), name, name),
  fc.tuple(fc.constant('link'), anyPath, target),
  fc.tuple(fc.constant('file'), fc.constant('prometeu.json'), manifest),
);

const lstat = (at) => fs.lstatSync(at, { throwIfNoEntry: false });
const remove = (at) => fs.rmSync(at, { recursive: true, force: true });

/** The absolute place of `at`, with real folders above it, so that no edit goes through a link. */
function placeOf(root, at) {
  let folder = root;
  for (const above of at.split('/').slice(0, -1)) {
    folder = path.join(folder, above);
    if (lstat(folder)?.isDirectory()) continue;
    remove(folder);
    fs.mkdirSync(folder);
  }
  return path.join(root, at);
}

export const isWithin = (inner, outer) => outer === '' || `${inner}/`.startsWith(`${outer}/`);

export function applyEdit(root, [type, at, argument = '']) {
  const place = placeOf(root, at);
  if (type === 'rename' || type === 'swap') {
    if (isWithin(at, argument) || isWithin(argument, at)) return;
    const other = placeOf(root, argument);
    const aside = `${root}.aside`;
    if (lstat(other)) fs.renameSync(other, aside);
    if (lstat(place)) fs.renameSync(place, other);
    if (type === 'swap' && lstat(aside)) fs.renameSync(aside, place);
    remove(aside);
    return;
  }
  // A file is written in place, which leaves the times of its folder alone.
  if (type !== 'file' || !lstat(place)?.isFile()) remove(place);
  if (type === 'file') fs.writeFileSync(place, argument);
  if (type === 'folder') fs.mkdirSync(place);
  if (type === 'link') fs.symlinkSync(argument, place);
}
