// Questions about documents that keep nothing open.
import type { Classification, DocumentInfo, OpenResult } from '../api/data.ts';
import { asVfsError } from '../api/errors.ts';
import type { Params } from '../api/methods.ts';
import { readDocument as readFromSource } from '../documents/read.ts';
import type { QueryContext } from './context.ts';

export async function readDocument(
  { project, documents, history, call }: QueryContext,
  { path, encoding }: Params<'readDocument'>,
): Promise<OpenResult> {
  const open = documents.get(path);
  if (open && (encoding ?? open.encoding) === open.encoding)
    return { status: 'opened', document: { ...open } };
  try {
    const result = await readFromSource(project, path, encoding, call);
    history.noteRead(path, result);
    return result;
  } catch (error) {
    history.noteRead(path, asVfsError(error));
    throw error;
  }
}

export async function classify(context: QueryContext, { path }: Params<'classify'>): Promise<Classification> {
  const result = await readDocument(context, { path });
  if (result.status !== 'opened') return result;
  return { status: 'supported', typeId: result.document.typeId, handlerId: result.document.handlerId };
}

export const listDocuments = ({ documents }: QueryContext): DocumentInfo[] =>
  documents.all().map(({ text, ...info }) => info);
