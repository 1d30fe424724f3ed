// What a tab shows, and the calls that fetch it.
import type { DocumentCheck, DocumentInfo, Entry, OpenResult, Unsupported } from '../../../api/data.ts';
import { nameOf } from '../../../api/entries.ts';
import { hasCode } from '../../../api/errors.ts';
import type { ProjectVfs } from '../../../api/vfs.ts';
import type { Viewpoint } from './memory.ts';
import { ancestorsOf } from './paths.ts';
import type { Place } from './places.ts';
import { describeError, isOffline } from './words.ts';

const RELOADS_AT_ONCE = 16;

export interface Tab {
  info: DocumentInfo;
  /** After a page reload, absent until the tab is first shown. */
  content?: { text: string; trail: Entry[] };
  /** Why the text may no longer be what is on disk. */
  problem?: { kind: Exclude<DocumentCheck['state'], 'current'>; message?: string };
  /** A refresh brought another text, and the reader has neither come to the tab nor left it since. */
  isUpdated?: boolean;
}

/** Why a file gave no text. */
export interface Refusal {
  path: string;
  reason: Unsupported['reason'] | 'gone' | 'offline' | 'failed';
  message: string;
}

export type TabResult = { tab: Tab } | { refusal: Refusal };

export interface ReadRequest {
  path: string;
  encoding?: string;
}

export interface OpenRequest extends ReadRequest {
  /** Without one the cursor stays where it was. */
  place?: Place;
  /** Where the reader was, which is more exact than `place`. */
  viewpoint?: Viewpoint;
  /** The document takes the focus. */
  focus?: boolean;
}

export const isGone = (error: unknown): boolean => hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY');

/** A lost connection says nothing about the file. */
export const markedBy = (tab: Tab, { reason, message }: Refusal): Tab =>
  reason === 'offline'
    ? tab
    : { ...tab, problem: { kind: reason === 'gone' ? 'gone' : 'unreadable', message } };

/** The entries from the root down to the file, for the breadcrumb. What is gone gets a plain look. */
function readTrail(vfs: ProjectVfs, file: string): Promise<Entry[]> {
  return Promise.all(
    [...ancestorsOf(file), file].map((path) =>
      vfs
        .stat(path)
        .catch((): Entry => ({ path, name: nameOf(path), kind: path === file ? 'file' : 'directory' })),
    ),
  );
}

async function outcomeOf(vfs: ProjectVfs, path: string, reading: Promise<OpenResult>): Promise<TabResult> {
  try {
    const [result, trail] = await Promise.all([reading, readTrail(vfs, path)]);
    if (result.status === 'unsupported') return { refusal: result };
    const { text, ...info } = result.document;
    return { tab: { info, content: { text, trail } } };
  } catch (error) {
    const reason = isGone(error) ? 'gone' : isOffline(error) ? 'offline' : 'failed';
    return { refusal: { path, reason, message: describeError(error) } };
  }
}

export const openTab = (vfs: ProjectVfs, { path, encoding }: ReadRequest): Promise<TabResult> =>
  outcomeOf(vfs, path, vfs.openDocument(path, { encoding }));

/** The request that reads a tab's file as the tab has it. */
export const requestFor = ({ info: { path, encoding, encodingSource } }: Tab): ReadRequest =>
  encodingSource === 'requested' ? { path, encoding } : { path };

function reloadTab(vfs: ProjectVfs, { path, encoding }: ReadRequest): Promise<TabResult> {
  const reading = vfs.reloadDocument(path, { encoding }).catch((error: unknown) => {
    // The server frees the documents of a window that has been away for long.
    if (hasCode(error, 'NOT_OPEN')) return vfs.openDocument(path, { encoding });
    throw error;
  });
  return outcomeOf(vfs, path, reading);
}

/** Without an encoding it is detected again. A requested one sticks until the document is closed. */
export async function recodeTab(
  vfs: ProjectVfs,
  request: ReadRequest,
  tab: Tab | undefined,
): Promise<TabResult> {
  if (request.encoding !== undefined) return reloadTab(vfs, request);
  const reopening = vfs.closeDocument(request.path).then(() => vfs.openDocument(request.path));
  const outcome = await outcomeOf(vfs, request.path, reopening);
  // The tab stays as it was, so the session must have its text again.
  if ('refusal' in outcome && tab) await openTab(vfs, requestFor(tab));
  return outcome;
}

export type TabResults = ReadonlyMap<string, TabResult>;

/** A few at a time, so that a thousand tabs neither flood the connection nor wait for a thousand round trips. */
export async function reloadTabs(vfs: ProjectVfs, tabs: readonly Tab[]): Promise<TabResults> {
  const outcomes = new Map<string, TabResult>();
  const waiting = tabs.values();
  const work = async (): Promise<void> => {
    for (const tab of waiting) outcomes.set(tab.info.path, await reloadTab(vfs, requestFor(tab)));
  };
  await Promise.all(Array.from({ length: RELOADS_AT_ONCE }, work));
  return outcomes;
}

/** Makes the session's documents those of `tabs`. A reload or a lost connection may have cut any call short. */
export async function restoreTabs(vfs: ProjectVfs, tabs: readonly Tab[]): Promise<TabResults> {
  const [documents, checks] = await Promise.all([vfs.listDocuments(), vfs.checkDocuments()]);
  const surplus = documents.filter(({ path }) => !findTab(tabs, path));
  await Promise.all(surplus.map(({ path }) => vfs.closeDocument(path)));

  const states = new Map(checks.map(({ path, state }) => [path, state]));
  const kept = new Map<string, TabResult>();
  for (const info of documents) {
    const kind = states.get(info.path) ?? 'current';
    kept.set(info.path, { tab: { info, problem: kind === 'current' ? undefined : { kind } } });
  }
  const missing = tabs.filter(({ info }) => !kept.has(info.path));
  return new Map([...kept, ...(await reloadTabs(vfs, missing))]);
}

export const findTab = (tabs: readonly Tab[], path: string | undefined): Tab | undefined =>
  tabs.find(({ info }) => info.path === path);

export const changeTab = (tabs: readonly Tab[], path: string, change: (tab: Tab) => Tab): Tab[] =>
  tabs.map((tab) => (tab.info.path === path ? change(tab) : tab));

/** The tab to show once `closing` are gone: the same, else the next to its right, else the last. */
export function survivorOf(
  tabs: readonly Tab[],
  active: string | undefined,
  closing: readonly string[],
): string | undefined {
  const paths = tabs.map(({ info }) => info.path);
  const stays = (path: string): boolean => !closing.includes(path);
  return paths.slice(Math.max(0, paths.indexOf(active ?? ''))).find(stays) ?? paths.findLast(stays);
}

/** Equal for two readings that give the same text. */
export const editionOf = ({ checksum, encoding, typeId }: DocumentInfo): string =>
  `${checksum} ${encoding} ${typeId}`;

/** The tab after its file was looked at again. Text that the page already has is kept, and another is marked. */
export function revised(tab: Tab, outcome: TabResult = { tab }): Tab {
  if ('refusal' in outcome) return markedBy(tab, outcome.refusal);
  const { info, content, problem } = outcome.tab;
  if (editionOf(info) !== editionOf(tab.info)) return { ...outcome.tab, isUpdated: true };
  const isSameProblem = problem?.kind === tab.problem?.kind;
  return { ...tab, info, content: content ?? tab.content, problem: isSameProblem ? tab.problem : problem };
}
