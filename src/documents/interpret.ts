// Picks who decodes a file: the caller's encoding, a host's handler, or the built-in rules.
import type { Unsupported } from '../api/data.ts';
import type { DocumentHandler } from '../api/options.ts';
import { throwIfCancelled } from '../async/pace.ts';
import type { Declarer } from '../project/declarations/find.ts';
import { detectText } from '../project/plain-text.ts';
import type { Project } from '../project/project.ts';
import { decodeRequested, type Text } from '../text/detect.ts';
import { decodeWith, findHandler } from './handlers.ts';

/** The text that `bytes` show as the document at `path`, and the host's handler for it, if there is one. */
export async function interpret(
  project: Project,
  path: string,
  bytes: Buffer,
  signal: AbortSignal,
  { encoding, declarer }: { encoding?: string; declarer?: Declarer },
): Promise<{ content: Text | Unsupported; handler?: DocumentHandler }> {
  throwIfCancelled(signal);
  const handler = findHandler(project.handlers, path, bytes);
  if (encoding !== undefined) return { handler, content: await decodeRequested(bytes, encoding, signal) };
  if (!handler?.decode) return { handler, content: await detectText(project, path, bytes, signal, declarer) };
  const text = await decodeWith(project, handler, path, bytes, signal);
  return {
    handler,
    content: { text, encoding: 'utf-8', encodingSource: 'content', bom: false, lossy: false },
  };
}
