// Wraps what the machines carry but must not show. A private field is out of reach of every serialiser.
import type { Sealed } from '../../machines/messages.ts';
import type { OpenResult, Unsupported } from '../api/data.ts';
import { asVfsError, type VfsError } from '../api/errors.ts';
import type { History } from '../queries/changes/history.ts';
import type { QueriedProject, QueryContext } from '../queries/context.ts';
import type { PartyId } from '../scheduling/party.ts';
import type { Difference } from '../tree/diff.ts';
import type { Snapshot } from '../tree/snapshot.ts';
import type { Admission } from './admission.ts';
import type { Origin } from './origin.ts';

export interface OpenProject extends QueriedProject {
  readonly admission: Admission;
}

interface Contents {
  origin: Origin;
  project: OpenProject;
  snapshot: Snapshot;
  changes: Difference;
  call: {
    readonly party: PartyId;
    readonly history: History;
    readonly answer: (context: QueryContext) => unknown;
  };
  answer: unknown;
  reading: { readonly result: OpenResult; readonly changed: boolean };
  /** A handler's or a parser's message can quote the file. */
  error: unknown;
}

/** Why a call did not give what it asked for. These are fixed words, which cannot quote a file. */
function summaryOf(kind: keyof Contents, value: unknown): object | undefined {
  if (kind === 'error') return { code: asVfsError(value).code };
  const result = kind === 'reading' ? (value as Contents['reading']).result : value;
  const { status, reason } = (result ?? {}) as Partial<Unsupported>;
  return status === 'unsupported' ? { reason } : undefined;
}

class Seal<Kind extends keyof Contents> implements Sealed<Kind> {
  readonly sealed: Kind;
  readonly #value: Contents[Kind];

  constructor(kind: Kind, value: Contents[Kind]) {
    this.sealed = kind;
    this.#value = value;
    Object.assign(this, summaryOf(kind, value));
  }

  static open<Kind extends keyof Contents>(sealed: Sealed<Kind>): Contents[Kind] {
    if (!(#value in sealed)) throw new TypeError(`This ${sealed.sealed} was not sealed here`);
    return sealed.#value as Contents[Kind];
  }
}

export const seal = <Kind extends keyof Contents>(kind: Kind, value: Contents[Kind]): Sealed<Kind> =>
  new Seal(kind, value);

export const unseal = <Kind extends keyof Contents>(sealed: Sealed<Kind>): Contents[Kind] =>
  Seal.open(sealed);

/** For `catch`: rejects again, with the error sealed. */
export function throwSealed(error: unknown): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error
  throw seal('error', error);
}

/** An error that a machine reported. That of a crashed actor was never sealed. */
export const unsealError = (error: unknown): VfsError =>
  asVfsError(error instanceof Seal ? unseal(error as Sealed<'error'>) : error);
