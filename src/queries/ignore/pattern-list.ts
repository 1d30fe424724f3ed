// The patterns of one ignore file. Git tries every pattern on every path. Here each pattern is filed under a few bytes
// that its matches must hold, so a path meets only a handful, however long the file is.
import { Pace } from '../../async/pace.ts';
import {
  parseGitPattern,
  type Bytes,
  type GitPattern,
  type NameSettings,
} from '../../project/git/pattern.ts';
import { accepts, isByte, isRun, matchWildcards, partsOf, type Token } from '../../project/git/wildcards.ts';
import type { RuleFormat } from '../../project/rule-files.ts';

interface Rule {
  readonly pattern: GitPattern;
  readonly excludes: boolean;
  /** Of two rules that match, the later one decides. */
  readonly order: number;
}

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const LINES_BETWEEN_CLOCK_READS = 16;
/** A pattern that ends in a wider set is tried on every name. */
const MAX_LAST_BYTES = 16;
const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const FOLDER_BUCKET_LOAD = 8;

/** Three bytes in a row, as one number. */
const nextTriple = (triple: number, byte: number): number => ((triple << 8) | byte) & 0xffffff;

function triplesOf(tokens: readonly Token[]): number[] {
  const triples: number[] = [];
  let triple = 0;
  for (const token of tokens) {
    triple = isByte(token) ? nextTriple(triple, token) : 0;
    if (triple > 0xffff) triples.push(triple);
  }
  return triples;
}

/** What git keeps of a line: no carriage return, nothing from a NUL on, and no spaces at the end unless escaped. */
function trimmed(line: Bytes): Bytes {
  const text = line.replace(/\0[^]*|\r$/, '');
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  let backslashes = 0;
  while (text[end - 1 - backslashes] === '\\') backslashes++;
  return text.slice(0, end + (backslashes % 2));
}

function addTo(buckets: Map<number, Rule[]>, key: number, rule: Rule): void {
  const bucket = buckets.get(key);
  if (bucket) bucket.push(rule);
  else buckets.set(key, [rule]);
}

/** The last of `rules` that matches, if it comes after `found`. */
function lastMatch(
  rules: readonly Rule[],
  folder: Bytes,
  name: Bytes,
  isFolder: boolean,
  found?: Rule,
): Rule | undefined {
  let path: Bytes | undefined;
  for (let at = rules.length - 1; at >= 0; at--) {
    const rule = rules[at] as Rule;
    if (found && rule.order <= found.order) break;
    const { tokens, isAnchored, onlyFolders } = rule.pattern;
    if (onlyFolders && !isFolder) continue;
    if (matchWildcards(tokens, isAnchored ? (path ??= folder + name) : name, 0)) return rule;
  }
  return found;
}

/** Whether a list excludes an entry or brings it back. `undefined` if it has no opinion. */
export type Verdict = (name: Bytes, isFolder: boolean) => boolean | undefined;

export class PatternList {
  /** By a triple that must be in the name of a match, or in the folders before it. */
  readonly #inName = new Map<number, Rule[]>();
  readonly #inFolders = new Map<number, Rule[]>();
  /** By `#hashOf`: whether `#inName` may have the triple, which is far quicker than asking it. */
  readonly #isInName: Uint8Array;
  readonly #byLastByte = new Map<number, Rule[]>();
  readonly #others: Rule[] = [];

  private constructor(textLength: number) {
    this.#isInName = new Uint8Array(2 ** Math.min(Math.ceil(Math.log2(textLength + 1)) + 2, 16));
  }

  static async parse(text: Bytes, ignoreCase: boolean, pace: Pace): Promise<PatternList> {
    const list = new PatternList(text.length);
    let start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    for (let order = 0; start < text.length; order++) {
      const lineBreak = text.indexOf('\n', start);
      const end = lineBreak < 0 ? text.length : lineBreak;
      const line = text[start] === '#' ? '' : trimmed(text.slice(start, end));
      const excludes = !line.startsWith('!');
      const pattern = parseGitPattern(excludes ? line : line.slice(1), ignoreCase);
      if (pattern) list.#add({ pattern, excludes, order });
      start = end + 1;
      if (order % LINES_BETWEEN_CLOCK_READS === 0 && pace.due) await pace.rest();
    }
    return list;
  }

  #hashOf(triple: number): number {
    return (Math.imul(triple, 0x9e3779b1) >>> 16) & (this.#isInName.length - 1);
  }

  #add(rule: Rule): void {
    const { tokens } = rule.pattern;
    const { folders, name } = partsOf(tokens);
    let emptiest: { buckets: Map<number, Rule[]>; triple: number; load: number } | undefined;
    for (const [buckets, part] of [
      [this.#inFolders, folders],
      [this.#inName, name],
    ] as const) {
      for (const triple of triplesOf(part)) {
        // A bucket for folders is tried on all that is below them.
        const load =
          (buckets.get(triple)?.length ?? 0) + (buckets === this.#inFolders ? FOLDER_BUCKET_LOAD : 0);
        if (!emptiest || load <= emptiest.load) emptiest = { buckets, triple, load };
      }
    }
    const last = tokens.at(-1);
    if (emptiest?.buckets === this.#inName) this.#isInName[this.#hashOf(emptiest.triple)] = 1;
    if (emptiest) addTo(emptiest.buckets, emptiest.triple, rule);
    else if (last === undefined || isRun(last)) this.#others.push(rule);
    else {
      const bytes = isByte(last) ? [last] : ALL_BYTES.filter((byte) => accepts(last, byte));
      if (bytes.length > MAX_LAST_BYTES) this.#others.push(rule);
      else for (const byte of bytes) addTo(this.#byLastByte, byte, rule);
    }
  }

  /** For the entries of one folder: its path from the list's own folder, with a slash after each name. */
  verdictIn(folder: Bytes): Verdict {
    const always = this.#others.length > 0 ? [this.#others] : [];
    for (let at = 0, triple = 0; at < folder.length && this.#inFolders.size > 0; at++) {
      const rules = this.#inFolders.get((triple = nextTriple(triple, folder.charCodeAt(at))));
      if (rules && !always.includes(rules)) always.push(rules);
    }
    return (name, isFolder) => {
      let found: Rule | undefined;
      for (let at = 0; at < always.length; at++)
        found = lastMatch(always[at] as Rule[], folder, name, isFolder, found);
      const byEnd = this.#byLastByte.get(name.charCodeAt(name.length - 1));
      if (byEnd) found = lastMatch(byEnd, folder, name, isFolder, found);
      for (let at = 0, triple = 0; at < name.length; at++) {
        triple = nextTriple(triple, name.charCodeAt(at));
        const rules = this.#isInName[this.#hashOf(triple)] ? this.#inName.get(triple) : undefined;
        if (rules) found = lastMatch(rules, folder, name, isFolder, found);
      }
      return found?.excludes;
    };
  }
}

export const ignoreFormat = ({ ignoreCase }: NameSettings): RuleFormat<PatternList> => ({
  name: ignoreCase ? 'ignore in any case' : 'ignore',
  cost: { byte: 10, line: 250, bracket: 350 },
  parse: (bytes, signal) => PatternList.parse(bytes.toString('latin1'), ignoreCase, new Pace(signal)),
});
