// A project's files as text, by the built-in rules alone. Handlers come in above this, in documents/.
import { isUtf8 } from 'node:buffer';
import type { Unsupported } from '../api/data.ts';
import { quote } from '../api/errors.ts';
import type { Call } from '../source/call.ts';
import { readContent, unsupported } from '../source/content.ts';
import { detect, type Text } from '../text/detect.ts';
import type { Declaration } from '../text/encoding/declared.ts';
import { ownDeclarations } from '../text/encoding/own-declarations.ts';
import { singleFileFinder, type DeclarationFinder } from './declarations/find.ts';
import type { Project } from './project.ts';

function explain(reason: 'binary' | 'unknown-encoding', bytes: Buffer): string {
  if (reason !== 'binary') return 'is in an encoding that was not recognised. Name its encoding to open it';
  // Such a file looks like text in other editors, so its owner needs to know where to look.
  const nul = isUtf8(bytes) ? bytes.indexOf(0) : -1;
  return `is a binary file, not text${nul < 0 ? '' : `: it has a NUL byte at offset ${nul}`}`;
}

export async function detectText(
  project: Project,
  path: string,
  bytes: Buffer,
  call: Call,
  findDeclarations: DeclarationFinder = singleFileFinder(project, call),
): Promise<Text | Unsupported> {
  let obstacle: string | undefined;
  async function* declarations(): AsyncGenerator<Declaration> {
    for (const encoding of ownDeclarations(path, bytes)) yield { encoding, path };
    yield* findDeclarations(path, (why) => (obstacle ??= why));
  }
  const found = await detect(
    bytes,
    { fallbackEncoding: project.fallbackEncoding, declarations },
    call.signal,
  );
  if (typeof found === 'string') {
    const doubt =
      obstacle === undefined ? '' : `. A file that may declare its encoding was passed over: ${obstacle}`;
    return unsupported(path, found, explain(found, bytes) + doubt);
  }
  if (obstacle === undefined) return found;
  return {
    ...found,
    encodingWarning: `${quote(path)} was read as ${found.encoding}, but a file that may declare its encoding was passed over: ${obstacle}`,
  };
}

/** For files that the session reads for itself, where the host's handlers and limits have no say. */
export async function readText(
  project: Project,
  path: string,
  maxBytes: number,
  call: Call,
): Promise<Text | Unsupported> {
  const file = await readContent(project.reader, path, maxBytes, call);
  return 'status' in file ? file : detectText(project, path, file.bytes, call);
}
