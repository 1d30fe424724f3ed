// The evidence that tells text from binary, and one encoding family from another. It looks at content only.

/** Control characters that text has no use for. Bell, backspace, form feed and escape turn up in logs. */
// eslint-disable-next-line no-control-regex
const ODD_CONTROLS = /[\0-\x06\x0e-\x1a\x1c-\x1f]/g;
const NO_CHARACTER = /[\p{Cn}\p{Co}\p{Cs}\x80-\x9f\ufffd]/gu;
const ASCII = /[\t\n\r -~]/g;
const SCRIPTS = [
  /[\u3000-\u30ff\u4e00-\u9fff\uff00-\uffef]/g,
  /[\uac00-\ud7a3]/g,
  ...[
    'Cyrillic',
    'Greek',
    'Arabic',
    'Hebrew',
    'Thai',
    'Devanagari',
    'Bengali',
    'Tamil',
    'Armenian',
    'Georgian',
  ].map((script) => new RegExp(`\\p{Script_Extensions=${script}}`, 'gu')),
];
const SAMPLE_UNITS = 32_768;

function countOf(pattern: RegExp, text: string): number {
  let count = 0;
  for (pattern.lastIndex = 0; pattern.test(text);) count++;
  return count;
}

/** Whether over `share` of `text` is odd control characters. One alone, such as DOS's end mark, never counts. */
export const hasControlsOver = (share: number, text: string): boolean =>
  countOf(ODD_CONTROLS, text) > Math.max(1, text.length * share);

/** Plain ASCII, read two bytes at a time, comes out as Chinese. Real kana pairs up like that too. */
function isPairedAscii(unit: number): boolean {
  const isPrintable = (byte: number): boolean => (byte >= 0x20 && byte < 0x7f) || byte === 0x0a;
  return unit >> 8 !== 0x30 && isPrintable(unit >> 8) && isPrintable(unit & 0xff);
}

/** Whether `text`, decoded as UTF-16 or UTF-32 without a mark, is something that a person wrote. */
export function readsAsText(text: string): boolean {
  if (text.includes('\0') || hasControlsOver(0.001, text)) return false;
  const sample = text.slice(0, SAMPLE_UNITS);
  if (countOf(NO_CHARACTER, sample) + countOf(ODD_CONTROLS, sample) > sample.length * 0.01) return false;

  const ascii = countOf(ASCII, sample);
  if (ascii > sample.length / 2) return true;
  let paired = 0;
  for (let index = 0; index < sample.length; index++) if (isPairedAscii(sample.charCodeAt(index))) paired++;
  const others = sample.length - ascii;
  if (others < 2 || paired > others * 0.7) return false;
  return SCRIPTS.some((script) => countOf(script, sample) >= others * 0.8);
}

export const asciiCount = (text: string): number => countOf(ASCII, text.slice(0, SAMPLE_UNITS));

/** Whether `text`, decoded as UTF-8 with errors, is UTF-8 all the same. Legacy text is valid UTF-8 only by accident. */
export function isLightlyDamaged(text: string): boolean {
  const damaged = countOf(/\ufffd/g, text);
  const intact = countOf(/[^\0-\x7f\ufffd]/gu, text);
  return intact >= 2 * damaged || (damaged === 1 && intact >= 1);
}
