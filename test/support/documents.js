// Bytes as editors save them, and one way to ask a session what it makes of them.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect } from 'vitest';
import { memorySource, openProject } from '../../src/index.ts';
import { randomSettings } from './random.js';

export const hex = (digits) => Buffer.from(digits.replaceAll(' ', ''), 'hex');
export const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
export const encode = (text, encoding) => iconv.encode(text, encoding, { addBOM: false });

export const sourceWith = (comment) =>
  `declare const LIVES: int = 3;\n\n// ${comment}\nfn jump() -> void {\n}\n`;

/** The same random-looking bytes on every run. */
export const noise = (length) => createHash('shake256', { outputLength: length }).update('noise').digest();

/** Opens `content`, checks that classify agrees, and gives the document or the refusal. */
export async function opened(content, { name = 'file', encoding, ...options } = {}) {
  const vfs = await openProject(memorySource({ [name]: content }), options);
  try {
    const classified = await vfs.classify(name);
    const result = await vfs.openDocument(name, { encoding });
    const { document } = result;
    expect(await vfs.listDocuments()).toHaveLength(document ? 1 : 0);
    if (encoding === undefined) {
      const supported = { status: 'supported', typeId: document?.typeId, handlerId: document?.handlerId };
      expect(classified).toEqual(document ? supported : result);
    }
    return document ?? result;
  } finally {
    await vfs.close();
  }
}

export const holds = (property, runs = 150) => fc.assert(property, randomSettings(runs));
