// The editor machine's data, and the pure steps from one value of it to the next.
import type { ProjectVfs } from '../../../api/vfs.ts';
import {
  changeTab,
  editionOf,
  findTab,
  problemOf,
  survivorOf,
  type Outcome,
  type ReadRequest,
  type Refusal,
  type Tab,
} from '../model/tabs.ts';

/** Where the cursor should go. Without a line it stays, and the editor only takes the focus. */
export interface Place {
  line?: number;
  column?: number;
  length?: number;
}

export type Job = ReadRequest & { kind: 'restore' | 'open' | 'reload' | 'close' };

export interface EditorContext {
  vfs: ProjectVfs;
  tabs: Tab[];
  activePath: string | undefined;
  /** What the user asked for last. A slow file that is no longer this opens without coming to the front. */
  wantedPath?: string;
  /** A new object for each request, so that the view moves once for each. */
  jump?: Place & { path: string };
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

const isClosing = ({ jobs }: EditorContext, path: string): boolean =>
  jobs.some((job) => job.kind === 'close' && job.path === path);

export function withOpened(context: EditorContext, outcome: Outcome): Change {
  const { path } = currentJob(context);
  if ('refusal' in outcome) {
    const { refusal } = outcome;
    return {
      refusal,
      tabs: changeTab(context.tabs, path, (tab) => ({ ...tab, problem: problemOf(refusal) })),
    };
  }
  const { tab } = outcome;
  const opened = tab.info.path;
  if (isClosing(context, opened)) return {};
  // The session's copy says nothing about the disk, so a tab whose file is gone stays marked.
  const fill = ({ problem }: Tab): Tab => (problem?.kind === 'gone' ? { ...tab, problem } : tab);
  return {
    tabs: findTab(context.tabs, opened) ? changeTab(context.tabs, opened, fill) : [...context.tabs, tab],
    activePath: context.wantedPath === path ? opened : (context.activePath ?? opened),
  };
}

export function withReloaded(context: EditorContext, outcome: Outcome): Change {
  const { path, encoding } = currentJob(context);
  if ('tab' in outcome) return { tabs: changeTab(context.tabs, path, () => outcome.tab) };
  const { refusal } = outcome;
  if (encoding !== undefined) return { refusal };
  return { tabs: changeTab(context.tabs, path, (tab) => ({ ...tab, problem: problemOf(refusal) })) };
}

/** The session's documents become the tabs. Text that the page already has is kept. */
export function withRestored(context: EditorContext, listed: Tab[]): Change {
  const tabs = listed
    .filter(({ info }) => !isClosing(context, info.path))
    .map((tab) => {
      const known = findTab(context.tabs, tab.info.path);
      return known && editionOf(known.info) === editionOf(tab.info)
        ? { ...tab, content: known.content }
        : tab;
    });
  return { tabs, activePath: (findTab(tabs, context.activePath) ?? tabs.at(-1))?.info.path };
}

export const withoutTabs = ({ tabs, activePath }: EditorContext, paths: string[]): Change => ({
  tabs: tabs.filter(({ info }) => !paths.includes(info.path)),
  activePath: survivorOf(tabs, activePath, paths),
});
