// The editor machine's data, and the pure steps from one value of it to the next.
import type { ProjectVfs } from '../../../api/vfs.ts';
import {
  changeTab,
  editionOf,
  findTab,
  markedBy,
  requestFor,
  revised,
  survivorOf,
  type OpenRequest,
  type TabResult,
  type TabResults,
  type ReadRequest,
  type Refusal,
  type Tab,
} from '../model/tabs.ts';
import type { Tally } from '../model/words.ts';
import type { Parent } from './reports.ts';

const MAX_CLOSED = 50;
const MAX_RECENT = 50;

/** A `refresh` covers every tab at or below its path. */
export type Job = ReadRequest & { kind: 'restore' | 'open' | 'recode' | 'refresh' | 'close' };

export interface EditorContext {
  vfs: ProjectVfs;
  parent: Parent;
  tabs: Tab[];
  activePath: string | undefined;
  /** The active path as the parent last heard it. */
  reportedPath: string | undefined;
  /** Files that were active, open or not, the latest first. */
  recent: string[];
  /** How to get closed tabs back, the latest last. */
  closed: ReadRequest[];
  /**
   * What the user asked for last. A slow file that is no longer this opens without coming to the front. It is a new
   * object for each request, so that the view moves once for each.
   */
  wanted?: OpenRequest;
  /** The restored tab whose text was last asked for, so that a failure is not retried in a loop. */
  fetchedPath?: string;
  /** The first is running. */
  jobs: Job[];
  /** Shown as a modal. */
  refusal?: Refusal;
}

type Change = Partial<EditorContext>;

export function currentJob({ jobs: [job] }: EditorContext): Job {
  if (!job) throw new Error('The editor is working without a job');
  return job;
}

export const activeTab = ({ tabs, activePath }: EditorContext): Tab | undefined => findTab(tabs, activePath);

export const withLatest = (recent: readonly string[], path: string): string[] =>
  [path, ...recent.filter((other) => other !== path)].slice(0, MAX_RECENT);

const isClosing = ({ jobs }: EditorContext, path: string): boolean =>
  jobs.some((job) => job.kind === 'close' && job.path === path);

/** A request also ends the refusal of the one before. */
export function withWanted({ tabs, jobs }: EditorContext, { encoding, ...wanted }: OpenRequest): Change {
  const { path } = wanted;
  const change = { wanted, refusal: undefined };
  if (findTab(tabs, path)) return { ...change, activePath: path, fetchedPath: undefined };
  // A double click must not fetch a large file twice.
  const last = jobs.at(-1);
  const isOpening = last?.kind === 'open' && last.path === path && last.encoding === encoding;
  return isOpening ? change : { ...change, jobs: [...jobs, { kind: 'open', path, encoding }] };
}

export function withOpened(context: EditorContext, outcome: TabResult): Change {
  const { path } = currentJob(context);
  const isWanted = context.wanted?.path === path;
  if ('refusal' in outcome) {
    const { refusal } = outcome;
    return {
      refusal: isWanted || path === context.activePath ? refusal : context.refusal,
      tabs: changeTab(context.tabs, path, (tab) => markedBy(tab, refusal)),
      recent: context.recent.filter((other) => other !== path || refusal.reason !== 'gone'),
    };
  }
  const { tab } = outcome;
  const opened = tab.info.path;
  if (isClosing(context, opened)) return {};
  // The session's copy says nothing about the disk, so a marked tab stays marked.
  const fill = (waiting: Tab): Tab => ({ ...waiting, ...tab });
  return {
    tabs: findTab(context.tabs, opened) ? changeTab(context.tabs, opened, fill) : [...context.tabs, tab],
    activePath: isWanted ? opened : (context.activePath ?? opened),
    // The session may spell the path differently.
    wanted: isWanted && opened !== path ? { ...context.wanted, path: opened } : context.wanted,
  };
}

export const withRecoded = (context: EditorContext, outcome: TabResult): Change =>
  'tab' in outcome ? { tabs: changeTab(context.tabs, currentJob(context).path, () => outcome.tab) } : outcome;

export const withRevised = ({ tabs }: EditorContext, outcomes: TabResults): Change => ({
  tabs: tabs.map((tab) => revised(tab, outcomes.get(tab.info.path))),
});

export function tallyOf({ tabs }: EditorContext, outcomes: TabResults): Tally {
  const tally = { changed: 0, gone: 0, failed: 0 };
  for (const { info, problem } of tabs) {
    const outcome = outcomes.get(info.path) ?? { tab: { info } };
    if ('tab' in outcome) tally.changed += Number(editionOf(outcome.tab.info) !== editionOf(info));
    else if (outcome.refusal.reason !== 'gone') tally.failed++;
    // A file that is still gone is no news.
    else if (problem?.kind !== 'gone') tally.gone++;
  }
  return tally;
}

/** The reader has now seen the text of the tab that they leave, and of the one that they come to. */
export const withActiveSeen = ({ tabs, activePath, reportedPath }: EditorContext): Change => {
  const isSeen = ({ info, isUpdated }: Tab): boolean =>
    isUpdated === true && (info.path === activePath || info.path === reportedPath);
  return tabs.some(isSeen)
    ? { tabs: tabs.map((tab) => (isSeen(tab) ? { ...tab, isUpdated: false } : tab)) }
    : {};
};

export function withoutTabs({ tabs, activePath, closed, jobs }: EditorContext, paths: string[]): Change {
  const closing = tabs.filter(({ info }) => paths.includes(info.path)).map(requestFor);
  return {
    tabs: tabs.filter(({ info }) => !paths.includes(info.path)),
    activePath: survivorOf(tabs, activePath, paths),
    closed: [...closed, ...closing].slice(-MAX_CLOSED),
    jobs: [...jobs, ...closing.map((request) => ({ kind: 'close' as const, ...request }))],
  };
}

/** The latest closed tab that has not been opened again since. */
export const lastClosed = ({ closed, tabs }: EditorContext): ReadRequest | undefined =>
  closed.findLast(({ path }) => !findTab(tabs, path));
