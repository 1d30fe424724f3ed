// The ways in which grep prints matches. Each is fed them in order, a page at a time.
import type { ProjectVfs, TextMatch } from '../index.ts';
import { escapeName, escapeText, paint } from './output.ts';

export interface Format {
  /** The lines that can be printed once `match` is known. */
  add(match: TextMatch): string[] | Promise<string[]>;
  /** The lines that were held back. */
  end(): string[];
}

const nameOf = (path: string): string => paint('magenta', escapeName(path));

export const fileNames: Format = { add: ({ path }) => [nameOf(path)], end: () => [] };

export function counts(): Format {
  let file = { path: '', lines: 0, line: 0 };
  const end = (): string[] => (file.lines > 0 ? [`${nameOf(file.path)}:${file.lines}`] : []);
  return {
    add({ path, line }) {
      if (path === file.path && line === file.line) return [];
      const finished = path === file.path ? [] : end();
      file = { path, line, lines: path === file.path ? file.lines + 1 : 1 };
      return finished;
    },
    end,
  };
}

const withoutBreak = (line: string): string =>
  line.slice(0, line.length - Number(line.endsWith('\r\n')) - Number(/[\r\n]/.test(line.slice(-1))));

/** Each line once and whole. With `context`, the lines around it too, and `--` where some are left out. */
export class Lines implements Format {
  readonly #vfs: ProjectVfs;
  readonly #context: { before: number; after: number } | undefined;
  /** Whether to print every line of a match, and not only its first. */
  readonly #showsAll: boolean;
  /** Each line keeps its break, which counts in the length of a match. */
  #document: { path: string; lines: string[] } | undefined;
  /** The last line that matched. The lines after it are held back, because the next match may be among them. */
  #last: { path: string; line: number; after: string[] } | undefined;

  constructor(vfs: ProjectVfs, context: { before: number; after: number } | undefined, showsAll: boolean) {
    this.#vfs = vfs;
    this.#showsAll = showsAll;
    this.#context = context;
  }

  async add(match: TextMatch): Promise<string[]> {
    const { path, line } = match;
    const { before, own, after } = await this.#uncut(match);
    const lastLine = line + own.length - 1;
    const last = this.#last;
    if (last?.path === path) {
      if (lastLine <= last.line) return [];
      last.after = last.after.slice(0, Math.max(0, line - last.line - 1));
    }
    const printedTo = last?.path === path ? last.line + last.after.length : undefined;
    const first = Math.max(line - Math.min(before.length, this.#context?.before ?? 0), (printedTo ?? 0) + 1);
    const firstOwn = Math.max(first, line);
    const output = [
      ...this.end(),
      ...(this.#context && last && printedTo !== first - 1 ? [paint('cyan', '--')] : []),
      ...numbered(path, first, '-', before.slice(before.length - (firstOwn - first))),
      ...numbered(path, firstOwn, ':', own.slice(firstOwn - line)),
    ];
    this.#last = { path, line: lastLine, after: after.slice(0, this.#context?.after) };
    return output;
  }

  end(): string[] {
    return this.#last ? numbered(this.#last.path, this.#last.line + 1, '-', this.#last.after) : [];
  }

  /** A match carries only its first line, and only a part of a long one. */
  async #uncut(match: TextMatch): Promise<{ before: string[]; own: string[]; after: string[] }> {
    const { path, line, preview, before = [], after = [] } = match;
    const end = this.#showsAll ? match.column - 1 + match.length : 0;
    if (match.previewOffset === undefined && !match.contextClipped && end <= preview.length)
      return { before, own: [preview], after };
    if (this.#document?.path !== path) {
      const result = await this.#vfs.readDocument(path);
      this.#document = {
        path,
        lines: result.status === 'opened' ? result.document.text.split(/(?<=\n|\r(?!\n))/) : [],
      };
    }
    const { lines } = this.#document;
    const textOf = (number: number, known: string): string => withoutBreak(lines[number - 1] ?? known);
    let count = 1;
    for (let left = end; line + count <= lines.length && (left -= lines[line + count - 2]?.length ?? 0) > 0;)
      count++;
    return {
      before: before.map((cut, index) => textOf(line - before.length + index, cut)),
      own: Array.from({ length: count }, (_, index) => textOf(line + index, preview)),
      after: after.map((cut, index) => textOf(line + count + index, cut)),
    };
  }
}

const numbered = (path: string, first: number, mark: string, texts: string[]): string[] =>
  texts.map((text, index) =>
    [nameOf(path), paint('green', String(first + index)), escapeText(text)].join(mark),
  );
