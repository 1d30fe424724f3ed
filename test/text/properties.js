// What holds for any text and any bytes.
import { isUtf8 } from 'node:buffer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { needleTest } from '../../src/source/needle.ts';
import { encode, hex, holds, join, opened, sourceWith } from '../support/documents.js';

const UNICODE = fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'utf-32le', 'utf-32be');
const written = fc.string({
  unit: fc.oneof(
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 1 }),
    fc.constantFrom(' ', '\n', '\r', '\r\n'),
  ),
  size: 'medium',
});
const anyBytes = fc
  .array(
    fc.oneof(
      fc.uint8Array({ size: 'medium' }),
      fc.uint8Array({ min: 0x20, size: 'medium' }),
      fc.constantFrom('fffe', 'feff', 'efbbbf', '0000', '0a').map(hex),
      fc.tuple(written, UNICODE).map(([text, encoding]) => encode(text, encoding)),
    ),
    { maxLength: 3 },
  )
  .map((parts) => join(...parts));

export function testProperties(runs) {
  test('text saved with a mark, or as UTF-8, comes back with its lines counted', () =>
    holds(
      fc.asyncProperty(written, UNICODE, async (text, encoding) => {
        const expected = { text, lossy: false, lineCount: text.split(/\r\n|\r|\n/).length };
        expect(await opened(encode(`\ufeff${text}`, encoding))).toMatchObject({
          ...expected,
          encoding,
          bom: true,
        });
        expect(await opened(text)).toMatchObject({ ...expected, encoding: 'utf-8', bom: false });
      }),
      runs,
    ));

  test('source code comes back without a mark', () =>
    holds(
      fc.asyncProperty(fc.string({ unit: 'grapheme' }), UNICODE, async (comment, encoding) => {
        const text = sourceWith(comment);
        expect(await opened(encode(text, encoding))).toMatchObject({ text, encoding, lossy: false });
      }),
      runs,
    ));

  test('any bytes give an answer, which the reported encoding gives again and search does not rule out', () =>
    holds(
      fc.asyncProperty(anyBytes, async (bytes) => {
        const { status, reason, text, encoding, encodingSource, lossy, size } = await opened(bytes);
        if (status === 'unsupported') return void expect(['binary', 'unknown-encoding']).toContain(reason);
        expect([text.isWellFormed(), text.includes('\0'), size]).toEqual([true, false, bytes.length]);
        expect(await opened(bytes, { encoding })).toMatchObject({ text, lossy });
        if (encoding === 'utf-8') expect(lossy).toBe(!isUtf8(bytes));
        else if (!encoding.startsWith('utf')) expect(encodingSource).toBe('guessed');
        const needsNonAscii = /[^\0-\x7f]/.test(text);
        for (const fragment of text.match(/[ -~]+/g) ?? ['']) {
          expect(needleTest({ fragment, ignoreCase: false, needsNonAscii })(bytes)).toBe(true);
        }
      }),
      runs * 3,
    ));
}
