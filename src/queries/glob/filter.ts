// Takes apart a filter as people type it, such as "*.pbs, !build/". What each part means is in patterns.ts.
import { sep } from 'node:path';
import { withSlashes } from '../../api/backslashes.ts';
import { checkLength } from '../context.ts';
import { checkCount } from './patterns.ts';

/** Outside braces and brackets, and not escaped. */
const COMMA = /(?<!\\),(?![^{]*\}|[^[]*\])/;
const HAS_SYNTAX = /[*?![{]/;

export function splitFilter(filters: readonly string[]): string[] {
  let count = 0;
  return filters.flatMap((typed) => {
    checkLength('pattern', typed);
    const filter = sep === '\\' ? withSlashes(typed) : typed;
    const parts = filter.split(COMMA).map((part) => part.trim());
    checkCount((count += parts.length));
    const globs = parts.filter((part) => part !== '' && part !== '!');
    // "notes, old.txt" may also be the name of one file.
    return globs.length === 0 || globs[0] === filter || HAS_SYNTAX.test(filter) ? globs : [filter, ...globs];
  });
}
