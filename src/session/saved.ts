// A session inside a host's persisted snapshot: enough to open it again, and never text or a tree.
import type { SavedDocument } from '../../machines/messages.ts';
import { invalidArgument, knownError, messageOf, type ErrorCode, type VfsError } from '../api/errors.ts';
import { anyText, flag, readParameter } from '../api/parameters.ts';
import { toProjectPath } from '../paths.ts';
import { checkInput, fieldsOf, listOf } from '../project/settings.ts';
import { canonicalEncoding } from '../text/encoding/names.ts';
import type { Recipe } from './origin.ts';

/** Raise it for any change that an earlier release would misread, and go on reading the earlier ones. */
const VERSION = 1;

export interface Running {
  readonly recipe: Recipe;
  readonly documents: readonly SavedDocument[];
}

export interface Ending {
  /** False while the host has not yet been told. */
  readonly isOver: boolean;
  /** Absent for a session that was closed. */
  readonly error?: VfsError;
}

/** `status` is what XState expects of every persisted snapshot. */
export type Saved = { readonly status: 'active' | 'done'; readonly version: number } & (
  | (Recipe & { readonly documents: readonly SavedDocument[] })
  | { readonly failure?: { readonly code: ErrorCode; readonly message: string; readonly path?: string } }
);

/** Through JSON, so that the result shares nothing with the session and is the same however the host stores it. */
const plain = (saved: Saved): Saved => JSON.parse(JSON.stringify(saved)) as Saved;

export function save(session: Running | Ending): Saved {
  if ('recipe' in session)
    return plain({ status: 'active', version: VERSION, ...session.recipe, documents: session.documents });
  const { isOver, error } = session;
  const failure = error && { code: error.code, message: error.message, path: error.path };
  return plain({ status: isOver ? 'done' : 'active', version: VERSION, failure });
}

const text = (name: string, value: unknown): string => readParameter('a field', name, anyText, value);

function loadDocument(value: unknown): SavedDocument {
  const { path, encoding } = fieldsOf(value, 'each document');
  return {
    path: toProjectPath(text('path', path)),
    encoding: encoding === undefined ? undefined : canonicalEncoding(text('encoding', encoding)),
  };
}

function loadRunning(fields: Record<string, unknown>): Running {
  const { frontends, limits, fallbackEncoding } = checkInput(fieldsOf(fields.options, 'options'));
  return {
    recipe: {
      root: text('root', fields.root),
      hasOwnSource: readParameter('a field', 'hasOwnSource', flag, fields.hasOwnSource),
      handlerIds: listOf(fields.handlerIds, 'handlerIds').map((id) => text('each of handlerIds', id)),
      options: { frontends, limits, fallbackEncoding },
    },
    documents: listOf(fields.documents, 'documents').map(loadDocument),
  };
}

/** Never throws: what cannot be read gives a session that fails and says why. */
export function load(saved: unknown): Running | Ending {
  try {
    const fields = fieldsOf(saved, 'it');
    if (fields.version !== VERSION) {
      const found = fields.version === undefined ? 'no version' : `version ${JSON.stringify(fields.version)}`;
      throw invalidArgument(`it has ${found}, and this release of prometeu-vfs reads version ${VERSION}`);
    }
    const isOver = fields.status === 'done';
    if (fields.failure === undefined) return isOver ? { isOver } : loadRunning(fields);
    const error = knownError({ ...fieldsOf(fields.failure, 'failure'), name: 'VfsError' });
    if (!error) throw invalidArgument('its failure has no known code');
    return { isOver, error };
  } catch (error) {
    return {
      isOver: false,
      error: invalidArgument(`The saved session cannot be restored: ${messageOf(error)}`),
    };
  }
}
