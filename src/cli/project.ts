// Opens the project that a command is about, and reads path arguments as a shell user means them.
import { existsSync, lstatSync } from 'node:fs';
import nodePath from 'node:path';
import { diskSource, openProject, tracedSource, type ProjectVfs, type TraceRecord } from '../index.ts';
import { escapeName } from './output.ts';

export interface ProjectFlags {
  readonly project?: string;
  readonly trace?: boolean;
  readonly json?: boolean;
}

export interface Opened {
  readonly vfs: ProjectVfs;
  /** A path argument as the session must be given it. */
  readonly locate: (argument: string) => string;
}

const PROGRESS_DELAY_MS = 300;
const PROGRESS_INTERVAL_MS = 100;

/** The nearest folder upward with a manifest, else the current one. */
export function defaultRoot(): string {
  for (let folder = process.cwd(); ; folder = nodePath.dirname(folder)) {
    if (existsSync(nodePath.join(folder, 'prometeu.json'))) return folder;
    if (nodePath.dirname(folder) === folder) return process.cwd();
  }
}

/** Also true of a broken link. */
function exists(path: string): boolean {
  try {
    lstatSync(path);
    return true;
  } catch {
    return false;
  }
}

function trace({ operation, path, durationMs, outcome }: TraceRecord): void {
  const duration = `${durationMs.toFixed(2)} ms`.padStart(10);
  process.stderr.write(`${operation.padEnd(13)} ${duration}  ${outcome}  ${escapeName(path) || '.'}\n`);
}

export async function withProject<Result>(
  flags: ProjectFlags,
  use: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const source = diskSource(flags.project ?? defaultRoot());
  const vfs = await openProject(flags.trace ? tracedSource(source, trace) : source);
  const roots = (await source.locations?.()) ?? [];
  const locate = (argument: string): string => {
    // The paths that find and grep print start at the root, and those that a shell completes start here.
    const fromHere = nodePath.resolve(argument);
    const isInside = roots.some((root) => fromHere === root || fromHere.startsWith(root + nodePath.sep));
    if (flags.project !== undefined)
      return isInside && !exists(nodePath.resolve(source.root, argument)) && exists(fromHere)
        ? fromHere
        : argument;
    return exists(fromHere) || /^\.\.?([\\/]|$)/.test(argument) ? fromHere : argument;
  };
  try {
    return await use({ vfs, locate });
  } finally {
    await vfs.close();
  }
}

/** Shows the scan's progress on a terminal's standard error while `work` takes long. */
export async function withProgress<Result>(vfs: ProjectVfs, work: Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return work;
  const start = Date.now();
  const line = { isShown: false, isOver: false };
  const draw = async (): Promise<void> => {
    const { state, scannedEntries } = await vfs.getStatus();
    if (line.isOver || Date.now() - start < PROGRESS_DELAY_MS) return;
    line.isShown = true;
    process.stderr.write(
      `\r\x1b[K${state === 'scanning' ? 'Scanning' : 'Reading'} ${scannedEntries.toLocaleString('en')} entries…`,
    );
  };
  const timer = setInterval(() => void draw().catch(() => undefined), PROGRESS_INTERVAL_MS);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    line.isOver = true;
    if (line.isShown) process.stderr.write('\r\x1b[K');
  }
}
