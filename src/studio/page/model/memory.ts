// What the page remembers over a reload. The documents' texts are not here: the session keeps them.
import type { TextQuestion } from './results.ts';
import type { Tab } from './tabs.ts';

export interface Preferences {
  /** Until the user chooses, the system's. */
  theme?: 'light' | 'dark';
  sidebarWidth: number;
  wrapsLines: boolean;
  tabWidth: number;
}

export type View = 'navigator' | 'search' | 'actors';

/** Where a reader is in a document, by line and column, so that it also fits a changed text. */
export interface Viewpoint {
  anchor: [line: number, column: number];
  head: [line: number, column: number];
  topLine: number;
  /** Pixels by which the top line is scrolled out of sight. */
  above: number;
  left: number;
}

/** One browser tab's, and through the token one run of Studio's: no later version ever reads it. */
export interface Visit {
  /** Only while the page is away. A duplicated tab gets a copy of this, and must not pass for the same window. */
  windowId: string;
  view: View;
  fragment: string;
  tabs: Omit<Tab, 'content'>[];
  activePath: string;
  recent: string[];
  viewpoints: [path: string, Viewpoint][];
  historyViewpoints: [entry: string, Viewpoint][];
  expanded: string[];
  selected: string;
  treeScroll: number;
  question: TextQuestion;
}

const DEFAULTS: Preferences = { theme: undefined, sidebarWidth: 300, wrapsLines: false, tabWidth: 4 };

const projectKey = (): string => `tabs:${document.documentElement.dataset.project ?? ''}`;

// Storage may be full or switched off, and the page works without it.
function read(storage: 'localStorage' | 'sessionStorage', key: string): unknown {
  try {
    return JSON.parse(window[storage].getItem(key) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

function write(storage: 'localStorage' | 'sessionStorage', key: string, value: unknown): void {
  try {
    window[storage].setItem(key, JSON.stringify(value));
  } catch {
    return;
  }
}

export const recallPreferences = (): Preferences =>
  Object.fromEntries(
    Object.entries(DEFAULTS).map(([key, usual]) => [key, read('localStorage', key) ?? usual]),
  ) as unknown as Preferences;

export function rememberPreferences(change: Partial<Preferences>): void {
  for (const [key, value] of Object.entries(change)) write('localStorage', key, value);
}

/** A new window begins with the tabs that the project last had, also in an earlier run of Studio. */
export const recallVisit = (): Partial<Visit> =>
  read('sessionStorage', location.search) ?? read('localStorage', projectKey()) ?? {};

export const rememberTabs = (tabs: Partial<Visit>): void => write('localStorage', projectKey(), tabs);

export const rememberVisit = (change: Partial<Visit>): void =>
  write('sessionStorage', location.search, { ...recallVisit(), ...change });
