// Opens the project that a command is about.
import { clearInterval, setInterval } from 'node:timers';
import { existsSync } from 'node:fs';
import nodePath from 'node:path';
import {
  diskSource,
  openProject,
  tracedSource,
  type Limits,
  type ProjectVfs,
  type TraceRecord,
} from '../index.ts';
import { escapeName } from './output.ts';
import { locate } from './path-argument.ts';

export interface ProjectFlags extends Partial<Limits> {
  readonly project?: string;
  readonly trace?: boolean;
  readonly fallbackEncoding?: string;
  readonly json?: boolean;
}

interface Opened {
  readonly vfs: ProjectVfs;
  /** A path argument as the session must be given it. */
  readonly locate: (argument: string) => Promise<string>;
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

function trace({ operation, path, durationMs, outcome }: TraceRecord): void {
  const duration = `${durationMs.toFixed(2)} ms`.padStart(10);
  process.stderr.write(`${operation.padEnd(13)} ${duration}  ${outcome}  ${escapeName(path) || '.'}\n`);
}

export async function withProject<Result>(
  flags: ProjectFlags,
  use: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const source = diskSource(flags.project ?? defaultRoot());
  // Each limit has a flag of the same name, which commander leaves out unless it is given.
  const limits = Object.fromEntries(Object.entries(flags).filter(([name]) => name.startsWith('max')));
  const vfs = await openProject(flags.trace ? tracedSource(source, trace) : source, {
    limits,
    fallbackEncoding: flags.fallbackEncoding,
  });
  try {
    const locations = (await source.locations?.()) ?? [];
    const place = { vfs, root: source.root, locations, isNamed: flags.project !== undefined };
    return await use({ vfs, locate: (argument) => locate(place, argument) });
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
