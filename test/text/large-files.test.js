import { test } from 'vitest';
import { decodeRequested, detect } from '../../src/text/detect.ts';
import { encode } from '../support/documents.js';
import { expectCode } from '../support/project.js';

const LINE = 'a posição do herói\n';

test.each([
  ['UTF-8', 'utf-8', (bytes, signal) => detect(bytes, {}, signal)],
  ['a guess', 'cp1252', (bytes, signal) => detect(bytes, {}, signal)],
  ['a requested encoding', 'cp850', (bytes, signal) => decodeRequested(bytes, 'cp850', signal)],
])('decoding stops on cancellation: %s', async (_, encoding, decode) => {
  const bytes = Buffer.alloc(encode(LINE, encoding).length * 200_000, encode(LINE, encoding));
  const controller = new AbortController();
  setImmediate(() => controller.abort());
  await expectCode(decode(bytes, controller.signal), 'CANCELLED');
});
