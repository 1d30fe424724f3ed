// The ignore files that apply in one folder, as git layers them: the deepest one with an opinion decides.
import { createHash } from 'node:crypto';
import type { Entry, Unreadable } from '../../api/data.ts';
import { bytesOf, type NameSettings } from '../../project/git/pattern.ts';
import type { Parsed } from '../../project/rule-files.ts';
import type { PatternList } from './pattern-list.ts';

interface Layer {
  /** Where the part of a project path begins that this layer's patterns see. */
  readonly start: number;
  readonly patterns: PatternList;
}

export type IsIgnored = (entry: Pick<Entry, 'name' | 'kind'>) => boolean;

export class IgnoreRules {
  readonly names: NameSettings;
  /** Equal signatures give equal answers. */
  readonly signature: string;
  /** Deepest first. */
  readonly #layers: readonly Layer[];

  constructor(names: NameSettings, layers: readonly Layer[] = [], signature = JSON.stringify(names)) {
    this.names = names;
    this.#layers = layers;
    this.signature = signature;
  }

  /** These rules, and over them an ignore file whose paths start at `folder`. */
  with(folder: string, { rules: patterns, digest }: Parsed<PatternList>): IgnoreRules {
    const layer = { start: folder === '' ? 0 : folder.length + 1, patterns };
    const hash = createHash('sha256').update(`${this.signature}\0${layer.start}\0${digest}`);
    return new IgnoreRules(this.names, [layer, ...this.#layers], hash.digest('base64'));
  }

  /** Tells which entries of `folder` are excluded, given that these are its rules. */
  filterFor(folder: string): IsIgnored {
    const verdicts = this.#layers.map(({ start, patterns }) =>
      patterns.verdictIn(folder.length > start ? `${bytesOf(folder.slice(start), this.names)}/` : ''),
    );
    return (entry) => {
      const name = bytesOf(entry.name, this.names);
      if (name === '.git') return true;
      for (let at = 0; at < verdicts.length; at++) {
        // To git, a link to a folder is no folder.
        const verdict = verdicts[at]?.(name, entry.kind === 'directory');
        if (verdict !== undefined) return verdict;
      }
      return false;
    };
  }
}

/** The rules of a folder, and the files of rules that are missing from them, those of the folders above included. */
export interface FolderRules {
  readonly rules: IgnoreRules;
  readonly unreadable: readonly Unreadable[];
}
