// What a query could not read. Without it, a file that was left out would pass for one that does not match.
import type { VNode } from 'preact';
import type { Skipped, TextMatches } from '../../../api/data.ts';
import type { ErrorCode } from '../../../api/errors.ts';
import { visible } from '../model/paths.ts';
import { counted } from '../model/words.ts';

const NAMED_PATHS = 100;

const CAUSES: Partial<Record<ErrorCode | Skipped['reason'], string>> = {
  PERMISSION_DENIED: 'no permission',
  LIMIT_EXCEEDED: 'too large',
  'too-large': 'too large',
  'unknown-encoding': 'unknown encoding',
};

export function LeftOut({
  unreadable = [],
  skipped = [],
}: Pick<TextMatches, 'unreadable' | 'skipped'>): VNode | null {
  const causes = new Map([
    ...skipped.flatMap(({ path, reason }) => (reason === 'ignored' ? [] : [[path, CAUSES[reason]] as const])),
    ...unreadable.map(({ path, code }) => [path, CAUSES[code] ?? 'unreadable'] as const),
  ]);
  // The last entry of a very long list stands for all that it does not name.
  const isCut = causes.size > NAMED_PATHS && causes.delete('');
  if (causes.size === 0) return null;
  return (
    <details class="left-out">
      <summary class="warning">
        {isCut && 'More than '}
        {counted(causes.size, 'path')} could not be read
      </summary>
      <ul tabIndex={0} aria-label="Not read">
        {[...causes].slice(0, NAMED_PATHS).map(([path, cause]) => (
          <li key={path}>
            {visible(path || './')} <span class="faint">{cause}</span>
          </li>
        ))}
        {causes.size > NAMED_PATHS && <li class="faint">and more</li>}
      </ul>
    </details>
  );
}
