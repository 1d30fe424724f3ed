import type { LineEnding } from '../api/data.ts';

function occurrences(text: string, part: string): number {
  let count = 0;
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) count++;
  return count;
}

export function describeLines(text: string): { lineEnding: LineEnding; lineCount: number } {
  const returns = occurrences(text, '\r');
  const crlf = returns === 0 ? 0 : occurrences(text, '\r\n');
  const lf = occurrences(text, '\n') - crlf;
  const cr = returns - crlf;
  const breaks = lf + crlf + cr;
  const lineEnding =
    breaks === 0 ? 'none' : breaks === lf ? 'lf' : breaks === crlf ? 'crlf' : breaks === cr ? 'cr' : 'mixed';
  return { lineEnding, lineCount: breaks + 1 };
}
