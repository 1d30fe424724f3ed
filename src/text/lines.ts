import type { LineEnding } from '../api/data.ts';
import { inSlices } from './slices.ts';

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) count++;
  return count;
}

export interface Lines {
  readonly lineEnding: LineEnding;
  readonly lineCount: number;
}

class LineBreaks {
  #returns = 0;
  #feeds = 0;
  #crlf = 0;

  count(text: string, start: number, end: number): void {
    const slice = text.slice(start, end);
    const returns = occurrences(slice, '\r');
    this.#returns += returns;
    this.#feeds += occurrences(slice, '\n');
    // One more character, for a CRLF that lies across the cut.
    if (returns > 0) this.#crlf += occurrences(text.slice(start, end + 1), '\r\n');
  }

  describe(): Lines {
    const [returns, feeds, crlf] = [this.#returns, this.#feeds, this.#crlf];
    const breaks = returns + feeds - crlf;
    const lineEnding =
      breaks === 0 ? 'none' : returns === 0 ? 'lf' : feeds === 0 ? 'cr' : breaks === crlf ? 'crlf' : 'mixed';
    return { lineEnding, lineCount: breaks + 1 };
  }
}

export async function describeLines(text: string, signal?: AbortSignal): Promise<Lines> {
  const breaks = new LineBreaks();
  await inSlices(text.length, (start, end) => breaks.count(text, start, end), signal);
  return breaks.describe();
}

/** For a worker, which has no event loop to keep turning. */
export function describeLinesAtOnce(text: string): Lines {
  const breaks = new LineBreaks();
  breaks.count(text, 0, text.length);
  return breaks.describe();
}
