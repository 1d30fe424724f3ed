// Lists a folder straight from the source, for as long as there is no snapshot. The later pages of a folder come from
// the listing that its first page made, unless the folder has changed.
import { clearTimeout, setTimeout } from 'node:timers';
import { unref } from '../async/timers.ts';
import type { TreeNode } from '../api/data.ts';
import { nameOf } from '../api/entries.ts';
import { batches, mapAhead } from '../async/map-ahead.ts';
import { Pace } from '../async/pace.ts';
import { shared, type Shared } from '../async/shared.ts';
import { joinPath } from '../paths.ts';
import { newCall } from '../source/call.ts';
import { sourceError } from '../source/errors.ts';
import { readListedLink } from '../tree/links.ts';
import { leafNode } from '../tree/nodes.ts';
import { claimsOn, withRole } from '../tree/roles.ts';
import { ENTRIES_PER_STEP, sortInSteps } from '../tree/sort.ts';
import { configurationOf, type QueryContext } from './context.ts';
import { lookInto } from './locate.ts';

export interface Folder {
  /** With every link resolved. */
  readonly realPath: string;
  readonly children: readonly TreeNode[];
}

interface Remembered {
  readonly stamp: string;
  readonly get: Shared<Folder>;
  readonly expiry: NodeJS.Timeout;
}

const LINKS_IN_FLIGHT = 16;
const MAX_REMEMBERED = 8;
/** Bounds the memory held, and the age of a page on a disk whose folders keep no times. */
const REMEMBERED_MS = 10_000;

/** By path, the oldest first. */
export type EarlyListings = Map<string, Remembered>;

export async function readFolder(context: QueryContext, path: string): Promise<Folder> {
  const {
    project: { reader },
    call,
  } = context;

  const pace = new Pace(call.signal);

  async function linkAt(at: string): Promise<TreeNode> {
    const found = await readListedLink(reader, at, call);
    return typeof found === 'string' ? leafNode(nameOf(at), at, found) : found;
  }

  async function read(folder: string): Promise<Folder> {
    const nodes: TreeNode[] = [];
    const links: string[] = [];
    for (const { name, kind } of await reader.readDirectory(folder, call)) {
      const at = joinPath(folder, name);
      if (kind === 'symlink') links.push(at);
      else nodes.push(leafNode(name, at, kind));
      if ((links.length + nodes.length) % ENTRIES_PER_STEP === 0 && pace.due) await pace.rest();
    }
    for await (const node of mapAhead(links, LINKS_IN_FLIGHT, linkAt)) nodes.push(node);
    return { realPath: folder, children: nodes };
  }

  const [{ realPath, children }, configuration] = await Promise.all([
    lookInto(context, path, read),
    configurationOf(context),
  ]).catch((error: unknown) => {
    throw sourceError(error, path);
  });
  const nodes: TreeNode[] = [];
  for (const batch of batches(children, ENTRIES_PER_STEP)) {
    const claims = await claimsOn(batch, configuration, reader, call);
    for (const node of batch) nodes.push(withRole(node, claims));
    if (pace.due) await pace.rest();
  }
  return { realPath, children: await sortInSteps(nodes, pace) };
}

/** For a caller that takes the folder page by page. A first page always reads it anew. */
export async function readFolderForPage(
  context: QueryContext,
  path: string,
  isFirst: boolean,
): Promise<Folder> {
  const { project, call } = context;
  const stamp = await lookInto(context, path, async (real) => {
    const { id, changedAt, modifiedAt } = await project.reader.stat(real, call);
    return JSON.stringify([real, id, changedAt, modifiedAt]);
  }).catch((error: unknown) => {
    throw sourceError(error, path);
  });
  const listings = project.earlyListings;
  const known = listings.get(path);
  if (!isFirst && known?.stamp === stamp) return known.get(call.signal);

  const forget = (folder: string): void => {
    clearTimeout(listings.get(folder)?.expiry);
    listings.delete(folder);
  };
  forget(path);
  const [oldest] = listings.keys();
  if (oldest !== undefined && listings.size === MAX_REMEMBERED) forget(oldest);
  const get = shared((own) => readFolder({ ...context, call: newCall(call.party, own) }, path));
  listings.set(path, { stamp, get, expiry: unref(setTimeout(forget, REMEMBERED_MS, path)) });
  return get(call.signal);
}
