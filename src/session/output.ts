// This type has a file of its own, because importing logic.ts would bring every internal type into a user's compilation.
import type { VfsError } from '../api/errors.ts';

/** What the host's `onDone` receives. A session that cannot open ends this way too, and so never crashes its host. */
export type SessionOutput =
  { readonly status: 'closed' } | { readonly status: 'failed'; readonly error: VfsError };
