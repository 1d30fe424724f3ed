// Which files a search has to read. Most are ruled out by the source's sieve, at no cost here but a lookup.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { hasCode } from '../../api/errors.ts';
import { batches, mapAhead } from '../../async/map-ahead.ts';
import type { SearchTerms } from '../../source/shortcuts.ts';
import type { QueryContext } from '../context.ts';

/** The rounds of the sieve grow, because a common word fills the limit within the first files. */
const FIRST_ROUNDS = [512, 2048];
const LATER_ROUNDS = 4096;
/** The source sifts the next rounds while the search reads what is left of this one. */
const ROUNDS_IN_FLIGHT = 4;

/** Handing a round over takes a few milliseconds, so each gets its own turn of the event loop. */
async function* roundsOf(paths: readonly string[]): AsyncGenerator<readonly string[]> {
  for (let count = 0, start = 0; start < paths.length; count++) {
    if (count > 0) await nextTurn();
    yield paths.slice(start, (start += FIRST_ROUNDS[count] ?? LATER_ROUNDS));
  }
}

/** A round of paths at a time. Open documents always stay in, because their text may no longer be that of the file. */
export async function* candidates(
  { project, call }: QueryContext,
  paths: readonly string[],
  open: readonly string[],
  terms: SearchTerms | undefined,
): AsyncGenerator<readonly string[]> {
  if (!terms) {
    yield* batches(paths, LATER_ROUNDS);
    return;
  }
  yield* mapAhead(roundsOf(paths), ROUNDS_IN_FLIGHT, async (round) => {
    // The sieve would hang on these too. Reading them fails at once, and names the folder.
    const hung = new Set(round.filter((path) => call.hangs.folderAbove(path) !== undefined));
    const asked = hung.size === 0 ? round : round.filter((path) => !hung.has(path));
    const kept = await project.reader.sieve(asked, terms, call).catch((error: unknown) => {
      if (hasCode(error, 'CANCELLED')) throw error;
      // It is only a short cut. Reading each file shows which of them is at fault.
      return round;
    });
    if (kept === round) return round;
    const wanted = new Set([...kept, ...open, ...hung]);
    return wanted.size === 0 ? [] : round.filter((path) => wanted.has(path));
  });
}
