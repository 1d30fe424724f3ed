// Takes apart what people paste into quick open: a path from anywhere, a place in the file, a message around both.
import { stripVTControlCharacters } from 'node:util';
import { insideProject, needsRoot } from '../../paths.ts';

/** Bounds the searches that one query causes. The ends of a path say the most. */
const MAX_GUESSES = 12;

/**
 * `:12:5`, `(12,5)` of tsc and MSVC, `:[12,5]` of Maven, `", line 12` of Python, `: line 12` of bash, `: 12:` of dash,
 * `#L12` of a link, or a colon alone.
 */
const PLACE =
  /(?::(\d{1,9})(?:[:.](\d{1,9}))?(?!\w)|(?<=\S)\((\d{1,9})(?:, ?(\d{1,9}))?[\d,]*\)(?=\s*:|$)|:\[(\d{1,9}),(\d{1,9})\]|(?:["']?, | on |: ?)line (\d{1,9})(?:, col(?:umn)? (\d{1,9}))?|: (\d{1,9})(?=:\s|:?$)|#L(\d{1,9})(?:C(\d{1,9}))?|:(?=\s|$))/g;
const ENDS_IN_EXTENSION = /\.[a-z]\w*$/i;
const QUOTED = /^(["'`])(.*)\1$/s;
/** What stands before a path in a message. */
const WORD_BREAK = /[\s"'`([]+/g;
/** Git writes `a/` and `b/` before a path, or by a setting other letters. `w/main.pbs` alone more likely means a folder. */
const IN_DIFF = /^(?:[ab]|[ciow](?=\/.+\/)|(?:---|\+\+\+) "?[abciow12]|diff --git .* "?[bciow2])\/(.+?)"?$/;
/** How git escapes the bytes of a name beyond ASCII. */
const OCTAL_BYTES = /(?:\\[23][0-7]{2})+/g;

export interface Place {
  line?: number;
  column?: number;
}

export interface Pasted {
  readonly place: Place;
  /** What the query may mean, the most complete first. */
  readonly guesses: readonly string[];
  /** If the query is a path in git's diff, that path and its endings. They count only as a file's whole path. */
  readonly fromDiff: readonly string[];
}

function splitPlace(query: string): { text: string; place: Place } {
  const candidates = [...query.matchAll(PLACE)];
  const found =
    // A time of day or a word such as "error:" may come first.
    candidates.find(({ index }) => ENDS_IN_EXTENSION.test(query.slice(0, index))) ??
    candidates.find(
      ({ 0: text, index }) => text !== ':' && !/(?:^|[\s:T[])\d\d$/.test(query.slice(0, index)),
    ) ??
    candidates.find(({ index }) => index === query.length - 1);
  if (!found) return { text: query, place: {} };
  const numbers: (string | undefined)[] = found.slice(1);
  const [line, column] = numbers.flatMap((digits) =>
    digits === undefined ? [] : Math.max(1, Number(digits)),
  );
  return {
    text: query.slice(0, found.index).trimEnd(),
    place: { ...(line && { line }), ...(column && { column }) },
  };
}

function withoutPercents(url: string): string {
  try {
    return decodeURIComponent(url);
  } catch {
    return url;
  }
}

const endingsAfter = (text: string, boundary: RegExp): string[] =>
  Array.from(text.matchAll(boundary), (found) => text.slice(found.index + found[0].length));

const isFromElsewhere = (text: string): boolean => /^(?:\.{0,2}[\\/]|~\/|[a-z]+:[\\/])/i.test(text);

function pathsInDiff(written: string): string[] {
  const path = IN_DIFF.exec(written)?.[1]?.replace(OCTAL_BYTES, (bytes) =>
    Buffer.from(
      bytes
        .slice(1)
        .split('\\')
        .map((digits) => parseInt(digits, 8)),
    ).toString(),
  );
  // The repository may start above the project.
  return path === undefined ? [] : [path, ...endingsAfter(path, /\//g).slice(-MAX_GUESSES)];
}

function guessesFor(written: string, roots: readonly string[]): string[] {
  // The path may hold spaces, so it can begin at any word.
  const starts = [written, ...endingsAfter(written, WORD_BREAK)];
  const inside = starts.map((start) => (needsRoot(start) ? insideProject(start, roots) : undefined));
  const known = inside.find((path) => path !== undefined);
  if (known !== undefined) return [/[\\/]$/.test(written) && known ? `${known}/` : known];

  // It starts at some other folder, maybe on another machine, so any ending of it may be the project's path.
  const path = (/[a-z]:\/\//i.test(written) ? withoutPercents(written) : written).replaceAll('\\', '/');
  const endings = [path, ...endingsAfter(path, /[\s"'`([/]+/g)];
  const guesses = endings.filter((ending) => ending !== '' && !isFromElsewhere(ending));
  return guesses.length > 0 ? guesses.slice(-MAX_GUESSES) : [''];
}

export function readPasted(query: string, roots: readonly string[]): Pasted {
  const plain = stripVTControlCharacters(query).trim().replace(QUOTED, '$2');
  const { text, place } = splitPlace(plain);
  const written = text.replace(QUOTED, '$2');
  const isTyped = text === plain && !isFromElsewhere(written) && !/: .*\//.test(written);
  return { place, guesses: isTyped ? [written] : guessesFor(written, roots), fromDiff: pathsInDiff(written) };
}
