// What the page remembers over a reload. The open documents are not here: the session owns them.

export type Theme = 'light' | 'dark';

interface Remembered {
  theme: Theme;
  sidebarWidth: number;
  workspace: 'editor' | 'search';
  activePath: string;
  expanded: string[];
  selected: string;
  treeScroll: number;
}

type Key = keyof Remembered;

/** Preferences are the browser's. The rest belongs to one browser tab, and through the token to one run of Studio. */
const placeOf = (key: Key): [Storage, string] =>
  key === 'theme' || key === 'sidebarWidth' ? [localStorage, key] : [sessionStorage, key + location.search];

export function recall<K extends Key>(key: K): Remembered[K] | undefined {
  try {
    const [storage, name] = placeOf(key);
    return (JSON.parse(storage.getItem(name) ?? 'null') as Remembered[K] | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember<K extends Key>(key: K, value: Remembered[K] | undefined): void {
  try {
    const [storage, name] = placeOf(key);
    storage.setItem(name, JSON.stringify(value ?? null));
  } catch {
    // Storage may be full or switched off, and the page works without it.
  }
}
