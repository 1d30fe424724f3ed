import { createHash } from 'node:crypto';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import zlib from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { memorySource, tracedSource } from '../../src/index.ts';
import { expectCode, makeFolder, openSession } from '../support/project.js';
import { encode, hex, join, noise, opened, sourceWith } from '../support/documents.js';

const withoutNul = (bytes) => bytes.map((byte) => byte || 1);
const words = (length, valueAt) =>
  new Uint8Array(Uint16Array.from({ length }, (_, at) => valueAt(at)).buffer);
const prose = sourceWith('jump').repeat(2000);

test.each([
  ['a PNG', fs.readFileSync(new URL('../../examples/star-hopper/assets/hero/hero.png', import.meta.url))],
  ['the signature of a PNG alone', hex('89504e470d0a1a0a')],
  ['gzip', zlib.gzipSync(prose)],
  ['an empty WebAssembly module', hex('0061736d01000000')],
  ['one NUL', hex('00')],
  ['four counted bytes', hex('00010203')],
  ['all byte values', Uint8Array.from({ length: 256 }, (_, at) => at)],
  ['a map of small tile numbers', noise(400).map((byte) => 1 + (byte % 6))],
  ['random bytes', noise(4000)],
  ['random bytes without NUL', withoutNul(noise(4000))],
  ['random bytes without any control', noise(4000).map((byte) => byte | 0x80)],
  ['erased flash memory', Buffer.alloc(1024, 0xff)],
  ['MPEG audio, which starts like UTF-16', join(hex('fffe'), withoutNul(noise(4000)))],
  ['zeros after a UTF-16 mark', hex('feff 0000 0000')],
  ['16-bit sound', words(4000, (at) => 26_000 + Math.round(5000 * Math.sin(at / 9)))],
  ['a 16-bit ramp', words(256, (at) => 0x400 + at)],
  ['a 16-bit fill', words(256, () => 0x9000)],
  ['names that end in NUL', 'src/main.pbs\0src/hero.pbs\0'],
  ['a NUL after a long text head', join(prose, hex('00'), prose)],
  ['packed data after a long text head', join(prose, withoutNul(noise(600)))],
  ['zeros after a long UTF-16 head', join(encode(prose, 'utf-16le'), Buffer.alloc(64))],
])('refuses %s', async (_, bytes) => {
  expect(await opened(bytes, { name: 'a.txt' })).toEqual({
    status: 'unsupported',
    path: 'a.txt',
    reason: 'binary',
    message: expect.stringMatching(/^"a.txt" is a binary file, not text/),
  });
});

test('the refusal of text with a stray NUL says where it is', async () => {
  expect((await opened('ação\0\n')).message).toMatch(/: it has a NUL byte at offset 6$/);
});

test.each([
  ['nothing', ''],
  ['one letter', 'a'],
  ['colours, a bell and a progress bar', '\x1b[1m\x1b[31mE\x1b[0m\x07 10%\b\b\b20%\r'],
  ['terminal shifts', '\x0elqk\x0f\n\x0ex\x0f \x0ex\x0f\n'],
  ['page breaks', '\f\n\v\n'],
  ['fields split by controls', '8=FIX\x019=65\x0135=A\x01\n'],
  ['a DOS end mark', 'ok\r\n\x1a'],
  ['CP/M padding', `ok\r\n${'\x1a'.repeat(124)}`],
  ['words that are also signatures', 'MZ, BM, PK and %PDF-1.4 start binary files\n'],
])('opens %s, whatever the extension', async (_, text) => {
  expect(await opened(text, { name: 'a.png' })).toMatchObject({ text, encoding: 'utf-8', lossy: false });
});

test('size and checksum are those of the bytes, mark included', async () => {
  const bytes = encode(`\ufeff${prose.repeat(5)}`, 'utf-16le');
  const { size, checksum } = await opened(bytes);
  expect([size, checksum]).toEqual([bytes.length, createHash('sha256').update(bytes).digest('hex')]);
});

describe('what is not read', () => {
  const limits = { maxDocumentBytes: 4 };

  test('a file at the limit opens, and one past it is refused unread, also with an encoding', async () => {
    const reads = [];
    const log = ({ operation, path }) => operation === 'read' && reads.push(path);
    const vfs = await openSession(tracedSource(memorySource({ fits: '1234', over: '12345' }), log), {
      limits,
    });
    expect((await vfs.openDocument('fits')).status).toBe('opened');
    const refusal = { reason: 'too-large', message: expect.stringMatching(/5 bytes.*limit is 4/) };
    expect(await vfs.classify('over')).toMatchObject(refusal);
    expect(await vfs.openDocument('over', { encoding: 'utf-8' })).toMatchObject(refusal);
    expect(reads).toEqual(['fits']);
  });

  test.each([
    ['abc', { status: 'opened', document: { text: 'abc', size: 3 } }],
    ['abcde', { reason: 'too-large', message: expect.stringContaining('grew') }],
  ])('a file that said it was empty and holds %s', async (content, expected) => {
    const source = memorySource({ a: content });
    const open = async (name) => {
      const file = await source.open(name);
      return { ...file, stat: { ...file.stat, size: 0 } };
    };
    const vfs = await openSession({ ...source, open }, { limits });
    expect(await vfs.openDocument('a')).toMatchObject(expected);
  });

  test('a socket is a special file, and a folder is an error', async () => {
    const root = makeFolder({ 'src/': '' });
    const server = net.createServer();
    await new Promise((resolve) => server.listen(path.join(root, 'socket'), resolve));
    onTestFinished(() => server.close());
    const vfs = await openSession(root);
    expect(await vfs.classify('socket')).toMatchObject({ reason: 'special-file' });
    expect(await vfs.openDocument('socket', { encoding: 'utf-8' })).toMatchObject({ reason: 'special-file' });
    await expectCode(vfs.openDocument('src'), 'IS_A_DIRECTORY');
  });
});
