import type { EntryStat, TreeNode } from '../api/data.ts';
import { nameOf, parentOf } from '../api/entries.ts';
import type { Params } from '../api/methods.ts';
import { joinPath } from '../paths.ts';
import { sourceError } from '../source/errors.ts';
import { isSameEntry } from '../source/spelling.ts';
import { readLink } from '../tree/links.ts';
import { claimsOn, withRole } from '../tree/roles.ts';
import { nodeAt } from '../tree/snapshot.ts';
import { settleSpelling } from '../tree/spelling.ts';
import { configurationOf, type QueryContext } from './context.ts';
import { lookInto } from './locate.ts';

/** A link that stays inside has the size and time of its target, as the document behind it does. */
export async function stat(context: QueryContext, { path }: Params<'stat'>): Promise<EntryStat> {
  const {
    project: { reader },
    snapshot,
    call,
  } = context;
  const name = nameOf(path);

  async function describe(real: string): Promise<EntryStat> {
    const own = await reader.stat(real, call);
    let link = own.kind === 'symlink' ? await readLink(reader, real, call) : undefined;
    if (link?.status === 'inside')
      link = { ...link, target: await settleSpelling(reader, snapshot?.root, link.target, call) };
    const { size, modifiedAt } = link?.status === 'inside' ? await reader.stat(link.target, call) : own;
    const error = own.kind === 'directory' ? snapshot && nodeAt(snapshot.root, real)?.error : undefined;
    const entry: TreeNode = { name, path, kind: own.kind, ...(link && { link }), ...(error && { error }) };
    const claims = await claimsOn([entry], await configurationOf(context), reader, call);
    let realPath = link?.status === 'inside' ? link.target : real;
    if (realPath === real && real !== path)
      realPath = await settleSpelling(reader, snapshot?.root, real, call);
    // The two also differ, with no link, when a folder's letter case has changed since the scan.
    const isLinked = !(await isSameEntry(reader, path, realPath, call));
    return { ...withRole(entry, claims), size, modifiedAt, ...(isLinked && { realPath }) };
  }

  return lookInto(context, parentOf(path), (folder) => describe(joinPath(folder, name))).catch(
    (error: unknown) => {
      throw sourceError(error, path);
    },
  );
}
