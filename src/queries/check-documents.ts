// Compares the open documents with their files. Times are not trusted: a checkout moves them, and a fast edit may not.
import type { DocumentCheck, DocumentInfo } from '../api/data.ts';
import { hasCode } from '../api/errors.ts';
import { mapAhead } from '../async/map-ahead.ts';
import { isInterruption } from '../source/errors.ts';
import { hashFile } from './bytes.ts';
import type { QueryContext } from './context.ts';

/** Fewer than the reader allows, so that other calls can read too. */
const FILES_IN_FLIGHT = 4;

async function stateOf(
  { project, call }: QueryContext,
  { path, size, checksum }: DocumentInfo,
): Promise<DocumentCheck['state']> {
  try {
    return await project.reader.withFile(path, call, async (file) => {
      if (file.stat.kind !== 'file') return 'unreadable';
      const hasGrown = file.stat.size > size;
      return !hasGrown && (await hashFile(file, call.signal)).checksum === checksum ? 'current' : 'changed';
    });
  } catch (error) {
    if (isInterruption(error)) throw error;
    return hasCode(error, 'NOT_FOUND', 'NOT_A_DIRECTORY', 'IS_A_DIRECTORY') ? 'gone' : 'unreadable';
  }
}

export async function checkDocuments(context: QueryContext): Promise<DocumentCheck[]> {
  const checking = mapAhead(context.documents.all(), FILES_IN_FLIGHT, async (document) => ({
    path: document.path,
    state: await stateOf(context, document),
  }));
  const checks: DocumentCheck[] = [];
  for await (const check of checking) checks.push(check);
  return checks;
}
