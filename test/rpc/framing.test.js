import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameReader } from '../../src/rpc/framing.ts';
import { framed } from './raw-client.js';

const LIMIT = 40;

function read(bytes, chunkSize) {
  const seen = [];
  const reader = new FrameReader(
    {
      message: (body) => seen.push(Buffer.from(body).toString()),
      oversized: (size) => (seen.push(size), { push() {}, end() {} }),
      malformed: (problem) => seen.push({ problem }),
    },
    LIMIT,
  );
  for (let at = 0; at < bytes.length; at += chunkSize) reader.push(bytes.subarray(at, at + chunkSize));
  reader.end();
  return seen;
}

test('messages arrive whole and in order however the bytes are cut, and oversized ones are skipped', () => {
  const bodies = fc.array(
    fc.oneof(fc.string({ unit: 'grapheme' }), fc.constant('Content-Length: 1\r\n\r\n')),
  );
  fc.assert(
    fc.property(bodies, fc.integer({ min: 1, max: 90 }), (sent, chunkSize) => {
      const expected = sent.map((body) => (Buffer.byteLength(body) > LIMIT ? Buffer.byteLength(body) : body));
      expect(read(Buffer.concat(sent.map(framed)), chunkSize)).toEqual(expected);
    }),
    { seed: 1 },
  );
});

test.each([
  'content-length:2\n\n{}',
  'Content-Type: application/vscode-jsonrpc; charset=utf-8\r\nContent-Length: 2\r\n\r\n{}',
  '\r\nContent-Length: 2\r\nContent-Type: application/json\r\n\r\n{}\r\n',
  'X-Original-Content-Length: 900\r\nContent-Length: 2\r\n\r\n{}',
  'Content-Length: 2\r\nX-Original-Content-Length: 900\r\n\r\n{}',
  'Content-Length: 2\r\nX.Note: the content-length: 9\r\nContent-Length: 2\r\n\r\n{}',
])('other spellings of the header are read: %j', (text) => {
  expect(read(Buffer.from(text), 7)).toEqual(['{}']);
});

test.each([
  ['X-Original-Content-Length: 2\r\n\r\n{}', 'needs a Content-Length'],
  ['Content-Length: 2\r\nContent-Length: 30\r\n\r\n{}', 'two Content-Length headers'],
  ['Content-Length: -2\r\n\r\n{}', 'whole number'],
])('%j is refused, and the next message is read', (bad, words) => {
  const next = 'Content-Length: 2\r\nX-Original-Content-Length: 900\r\n\r\n[]';
  expect(read(Buffer.from(bad + next), 7)).toEqual([{ problem: expect.stringContaining(words) }, '[]']);
});
