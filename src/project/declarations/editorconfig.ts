// The `charset` that an .editorconfig file gives to a path.
import type { Pace } from '../../async/pace.ts';
import { detect } from '../../text/detect.ts';
import type { RuleFormat } from '../rule-files.ts';
import { matchesSection } from './section-glob.ts';

/** What the specification asks a reader to accept. */
const MAX_GLOB_LENGTH = 1024;

export const editorConfigFormat = (fallbackEncoding: string | undefined): RuleFormat<string> => ({
  name: 'editorconfig',
  cost: { byte: 4, line: 0, bracket: 0 },
  async parse(bytes, signal) {
    const content = await detect(bytes, { fallbackEncoding }, signal);
    return typeof content === 'object' ? content.text : '';
  },
});

interface Charset {
  /** As it is written, `unset` included. */
  readonly charset: string | undefined;
  /** The files of the folders above do not count. */
  readonly isRoot: boolean;
}

/** The last section that matches `path` and has a `charset` decides. */
export async function charsetFor(path: string, text: string, pace: Pace): Promise<Charset> {
  let glob: string | undefined;
  let charset: string | undefined;
  let isRoot = false;
  for (const [written] of text.matchAll(/[^\r\n]+/g)) {
    if (pace.due) await pace.rest();
    const line = written.trim();
    // A comment after a value is against the specification, but older readers took it and people write it.
    const [, key = '', value = ''] = /^(root|charset)\s*[=:]\s*["']?([^\s#;"']*)/i.exec(line) ?? [];
    if (line.startsWith('[') && line.includes(']')) glob = line.slice(1, line.lastIndexOf(']'));
    else if (glob === undefined) isRoot ||= `${key}=${value}`.toLowerCase() === 'root=true';
    else if (/^charset$/i.test(key) && glob.length <= MAX_GLOB_LENGTH && matchesSection(glob, path))
      charset = value;
  }
  return { charset, isRoot };
}
