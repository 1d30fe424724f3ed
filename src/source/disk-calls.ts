// The system calls of the disk source, on absolute paths. The callback API costs half of what fs.promises does.
import fs from 'node:fs';
import type { EntryKind } from '../api/data.ts';
import { decodeName, encodeName, mayBeDamaged } from './disk-names.ts';
import type { SourceEntry, SourceStat } from './port.ts';

type Callback<Value> = (error: Error | null, value: Value) => void;

const call = <Value>(start: (done: Callback<Value>) => void): Promise<Value> =>
  new Promise((resolve, reject) => start((error, value) => (error ? reject(error) : resolve(value))));

/** A pipe must not block, and a link put in place of the checked file must not be followed. Windows has none of these. */
export const OPEN_FLAGS = fs.constants.O_NONBLOCK | fs.constants.O_NOFOLLOW | fs.constants.O_NOCTTY;

function kindOf(entry: fs.Dirent<string | Buffer> | fs.Stats): EntryKind {
  if (entry.isFile()) return 'file';
  if (entry.isDirectory()) return 'directory';
  return entry.isSymbolicLink() ? 'symlink' : 'special';
}

export const toSourceStat = (stats: fs.Stats): SourceStat => ({
  kind: kindOf(stats),
  size: stats.size,
  modifiedAt: stats.mtimeMs,
  changedAt: stats.ctimeMs,
  id: stats.ino,
});

export const lstat = (absolute: string): Promise<SourceStat> =>
  new Promise((resolve, reject) => {
    fs.lstat(encodeName(absolute), (error, stats) => (error ? reject(error) : resolve(toSourceStat(stats))));
  });

export async function realpath(absolute: string): Promise<string> {
  const native = encodeName(absolute);
  const real = await call<string>((done) => fs.realpath.native(native, done));
  return mayBeDamaged(real)
    ? decodeName(await call((done) => fs.realpath.native(native, 'buffer', done)))
    : real;
}

async function readdirAsBytes(absolute: string): Promise<SourceEntry[]> {
  const folder = Buffer.from(encodeName(absolute));
  const entries = await fs.promises.readdir(folder, { withFileTypes: true, encoding: 'buffer' });
  return entries.map((entry) => ({ name: decodeName(entry.name), kind: kindOf(entry) }));
}

export const readdir = (absolute: string): Promise<SourceEntry[]> =>
  new Promise((resolve, reject) => {
    const native = encodeName(absolute);
    if (typeof native !== 'string') {
      resolve(readdirAsBytes(absolute));
      return;
    }
    fs.readdir(native, { withFileTypes: true }, (error, entries) => {
      if (error) reject(error);
      else if (entries.some(({ name }) => mayBeDamaged(name))) resolve(readdirAsBytes(absolute));
      else resolve(entries.map((entry) => ({ name: entry.name, kind: kindOf(entry) })));
    });
  });

export const open = (absolute: string): Promise<number> =>
  call((done) => fs.open(encodeName(absolute), OPEN_FLAGS, done));

export const read = (descriptor: number, buffer: Uint8Array, position: number): Promise<number> =>
  call((done) => fs.read(descriptor, buffer, 0, Math.min(buffer.length, 2 ** 30), position, done));

/** Where an open descriptor really is. Only Linux can tell, and it answers from memory. */
export function locationOf(descriptor: number): string | undefined {
  if (process.platform !== 'linux') return undefined;
  const link = `/proc/self/fd/${descriptor}`;
  try {
    const location = fs.readlinkSync(link);
    return mayBeDamaged(location) ? decodeName(fs.readlinkSync(link, 'buffer')) : location;
  } catch {
    return undefined;
  }
}
