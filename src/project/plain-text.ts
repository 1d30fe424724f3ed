// A project's files as text, by the built-in rules alone. Handlers come in above this, in documents/.
import type { Unsupported } from '../api/data.ts';
import { readContent, unsupported } from '../source/content.ts';
import { detect, type Text } from '../text/detect.ts';
import type { Declaration } from '../text/encoding/declared.ts';
import { ownDeclarations } from '../text/encoding/own-declarations.ts';
import { declarerOfOne, type Declarer } from './declarations/find.ts';
import type { Project } from './project.ts';

const WHY = {
  binary: 'is a binary file, not text',
  'unknown-encoding': 'is in an encoding that was not recognised. Name its encoding to open it',
};

export async function detectText(
  project: Project,
  path: string,
  bytes: Buffer,
  signal: AbortSignal,
  declarer: Declarer = declarerOfOne(project, signal),
): Promise<Text | Unsupported> {
  async function* declarations(): AsyncGenerator<Declaration> {
    for (const encoding of ownDeclarations(path, bytes)) yield { encoding, path };
    yield* declarer(path);
  }
  const found = await detect(bytes, { fallbackEncoding: project.fallbackEncoding, declarations }, signal);
  return typeof found === 'string' ? unsupported(path, found, WHY[found]) : found;
}

/** For files that the session reads for itself, where the host's handlers and limits have no say. */
export async function readText(
  project: Project,
  path: string,
  maxBytes: number,
  signal: AbortSignal,
): Promise<Text | Unsupported> {
  const file = await readContent(project.reader, path, maxBytes, signal);
  return 'status' in file ? file : detectText(project, path, file.bytes, signal);
}
