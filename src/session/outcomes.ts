// The machines answer each command with an `Outcome`. This turns a refusal or a failure into the caller's error.
import type { Outcome, Refused } from '../../machines/messages.ts';
import { VfsError, cancelled, pathError, quote } from '../api/errors.ts';
import type { Limits } from '../api/options.ts';
import { unsealError } from './seal.ts';

function refusalError({ refusal, own }: Refused, path: string, limits: Limits | undefined): VfsError {
  const overLimit = (name: 'maxOpenDocuments' | 'maxOpenBytes', unit: string): VfsError => {
    const limit = `${limits?.[name].toLocaleString('en') ?? 'its'} ${unit} (${name})`;
    const share = own ? `${own.toLocaleString('en')}. Close a document first` : 'none of that';
    const message = `${quote(path)} does not fit: the session holds at most ${limit}, and your own take ${share}`;
    return new VfsError('LIMIT_EXCEEDED', message, { path });
  };
  switch (refusal) {
    case 'cancelled':
      return cancelled();
    case 'closed-meanwhile':
      return new VfsError('CANCELLED', `${quote(path)} was closed while it was being read`, { path });
    case 'not-open':
      return pathError('NOT_OPEN', path);
    case 'too-many-documents':
      return overLimit('maxOpenDocuments', 'documents');
    case 'too-many-bytes':
      return overLimit('maxOpenBytes', 'bytes');
  }
}

/** `outcome`, if it is the `kind` of success that the command has. Otherwise throws the reason. */
export function expectOutcome<Kind extends Outcome['kind']>(
  kind: Kind,
  outcome: Outcome,
  path: string,
  limits: Limits | undefined,
): Extract<Outcome, { kind: Kind }> {
  if (outcome.kind === 'failed') throw unsealError(outcome.error);
  if (outcome.kind === 'refused') throw refusalError(outcome, path, limits);
  if (outcome.kind !== kind) throw new VfsError('INTERNAL', `Expected "${kind}", but got "${outcome.kind}"`);
  return outcome as Extract<Outcome, { kind: Kind }>;
}
