// The workers' side of a search. A file is ruled out by its signature, else by its bytes, else by running the pattern.
import { isAscii } from 'node:buffer';
import type { RegexPattern } from '../../../matching/pattern.ts';
import { spansIn } from '../../../matching/spans.ts';
import { decodePlain } from '../../../text/plain.ts';
import { needleTest } from '../../needle.ts';
import type { SearchTerms } from '../../shortcuts.ts';
import { RULED_OUT, WANTS_SIGNATURE } from '../signatures/findings.ts';
import { signatureTest, type Owned } from '../signatures/tasks.ts';
import type { Answerer, Deferred, TimeSlice } from './time-slice.ts';

/** The texts wait in memory until the job has read them all. */
const MAX_TEXT_BYTES_PER_JOB = 2 ** 20;

function patternTest(pattern: RegexPattern): (text: string, isAllAscii: boolean) => boolean {
  const asciiForm = new RegExp(pattern.ascii.source, pattern.ascii.flags);
  return (text, isAllAscii) =>
    isAllAscii
      ? asciiForm.test(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text)
      : !spansIn(pattern, text).next().done;
}

/** `owner` names the session's signatures, if it keeps any. The answers are made of the bits in findings.ts. */
export function ruleOut(
  slice: TimeSlice,
  { needle, pattern, owner }: SearchTerms & Partial<Owned>,
): Answerer<number | Deferred<number>> {
  const { disk } = slice;
  const bySignature = owner === undefined ? undefined : signatureTest(disk, owner, needle);
  const mayMatch = needleTest(needle);
  const matches = pattern && patternTest(pattern);
  return (path) => {
    const signature = bySignature?.judge(path);
    if (signature === 'rules-out') return RULED_OUT;
    const { bytes, stat } = disk.read(path);
    const kept = signature === 'wanted' && bySignature?.canSign(path, stat) ? WANTS_SIGNATURE : 0;
    if (!mayMatch(bytes)) return kept | RULED_OUT;
    // The search has to report a file that is too large, whatever it holds.
    const plain = matches && bytes.length <= (needle.maxBytes ?? Infinity) && decodePlain(bytes);
    if (!plain) return kept;
    slice.fill(bytes.length / MAX_TEXT_BYTES_PER_JOB);
    const isAllAscii = isAscii(bytes);
    return () => (matches(plain.text, isAllAscii) ? kept : kept | RULED_OUT);
  };
}
