// Picks who decodes a file: the caller's encoding, a host's handler, or the built-in rules.
import type { Unsupported } from '../api/data.ts';
import type { DocumentHandler } from '../api/options.ts';
import { throwIfCancelled } from '../async/pace.ts';
import type { DeclarationFinder } from '../project/declarations/find.ts';
import { detectText } from '../project/plain-text.ts';
import type { Project } from '../project/project.ts';
import type { Call } from '../source/call.ts';
import type { Content } from '../source/content.ts';
import type { PlainContent } from '../source/shortcuts.ts';
import { decodeRequested, type Text } from '../text/detect.ts';
import { encodePlain } from '../text/plain.ts';
import { HEAD_BYTES, decodeWith, findHandler } from './handlers.ts';

export interface Decoding {
  readonly encoding?: string;
  readonly findDeclarations?: DeclarationFinder;
}

const bytesOf = (file: Content | PlainContent, length?: number): Buffer =>
  'bytes' in file ? file.bytes : encodePlain(file, length);

const asUtf8 = (text: string, bom: boolean): Text => ({
  text,
  encoding: 'utf-8',
  encodingSource: bom ? 'bom' : 'content',
  bom,
  lossy: false,
});

/** The text that `file` shows as the document at `path`, and the host's handler for it, if there is one. */
export async function interpret(
  project: Project,
  path: string,
  file: Content | PlainContent,
  call: Call,
  { encoding, findDeclarations }: Decoding,
): Promise<{ content: Text | Unsupported; handler?: DocumentHandler }> {
  throwIfCancelled(call.signal);
  const { handlers } = project;
  const handler = handlers.length > 0 ? findHandler(handlers, path, bytesOf(file, HEAD_BYTES)) : undefined;
  if (encoding !== undefined)
    return { handler, content: await decodeRequested(bytesOf(file), encoding, call.signal) };
  if (handler?.decode)
    return {
      handler,
      content: asUtf8(await decodeWith(project, handler, path, bytesOf(file), call), false),
    };
  if ('text' in file) return { handler, content: asUtf8(file.text, file.bom) };
  return { handler, content: await detectText(project, path, file.bytes, call, findDeclarations) };
}
