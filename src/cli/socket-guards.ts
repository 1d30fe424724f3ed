// Small sockets beside a server's own, by which servers that want one path keep out of each other's way. Node has no
// file locks, and a lock file would outlive a killed server. A socket answers exactly as long as its process lives.
import { createHash, randomBytes, randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, renameSync, rmSync } from 'node:fs';
import { connect, createServer, type Server } from 'node:net';
import nodePath from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

/** The space in `sockaddr_un`. Node 20 cuts a longer path in silence, and listens somewhere else. */
export const MAX_PATH_BYTES = process.platform === 'linux' ? 107 : 103;
const MAX_ATTEMPTS = 100;
const MAX_PAUSE_MS = 100;

export const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

/** `use` must bind or connect before it returns, as a path that is too long is reached from its own folder. */
function withAddress<Result>(path: string, use: (address: string) => Result): Result {
  if (process.platform === 'win32' || Buffer.byteLength(path) <= MAX_PATH_BYTES) return use(path);
  const before = process.cwd();
  process.chdir(nodePath.dirname(path));
  try {
    return use(nodePath.basename(path));
  } finally {
    process.chdir(before);
  }
}

export async function listenPrivately(server: Server, path: string): Promise<void> {
  // A chmod afterwards would leave a moment in which other users can connect.
  const umask = process.umask(0o177);
  try {
    withAddress(path, (address) => server.listen({ path: address }));
  } finally {
    process.umask(umask);
  }
  await once(server, 'listening');
}

export async function answers(path: string): Promise<boolean> {
  const probe = withAddress(path, (address) => connect({ path: address }));
  try {
    await once(probe, 'connect');
    return true;
  } catch (error) {
    // EAGAIN is how Linux reports a full queue of connections, and ECONNRESET comes from a server that is just closing.
    if (codeOf(error) === 'EAGAIN' || codeOf(error) === 'ECONNRESET') return true;
    if (codeOf(error) === 'ECONNREFUSED' || codeOf(error) === 'ENOENT') return false;
    throw error;
  } finally {
    probe.destroy();
  }
}

/** Of one length for any name, and the same for all spellings that a disk may take for one. */
function prefixOf(path: string): string {
  const name = nodePath.basename(path).normalize().toLowerCase();
  return `.vfs-${createHash('sha256').update(name).digest('hex').slice(0, 8)}-`;
}

/** Not `join`, which would misread a `..` that follows a link. */
const beside = (path: string, name: string): string => `${nodePath.dirname(path)}/${name}`;

const guardsOf = (path: string, kind = ''): string[] =>
  readdirSync(nodePath.dirname(path), { withFileTypes: true })
    .filter((entry) => entry.name.startsWith(prefixOf(path) + kind) && entry.isSocket())
    .map(({ name }) => beside(path, name));

/** Answers while the server of the socket with that inode lives. It has no clients that could fill its queue. */
export const witnessOf = (path: string, inode: bigint): string =>
  beside(path, `${prefixOf(path)}for-${inode}`);

async function isContested(path: string, own: string): Promise<boolean> {
  for (const claim of guardsOf(path, 'claim-')) if (claim !== own && (await answers(claim))) return true;
  return false;
}

async function removeDeadGuards(path: string): Promise<void> {
  for (const guard of guardsOf(path)) {
    try {
      if (!(await answers(guard))) rmSync(guard, { force: true });
    } catch {
      // It is another user's, and in nobody's way.
    }
  }
}

/**
 * Runs `take` while no other server does so for `path`, and returns the witness of the inode that it gives. Each server
 * puts up a claim and then looks for others, so of any two at least one sees the other and steps back.
 */
export async function takeAlone(path: string, take: () => Promise<bigint>): Promise<string> {
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const claim = beside(path, `${prefixOf(path)}claim-${randomBytes(6).toString('hex')}`);
    const guard = createServer((probe) => probe.destroy()).unref();
    await listenPrivately(guard, claim);
    // A probe has its answer even if it cannot be accepted.
    guard.on('error', () => undefined);
    let witness: string | undefined;
    try {
      if (!(await isContested(path, claim))) {
        const name = witnessOf(path, await take());
        await removeDeadGuards(path);
        renameSync(claim, name);
        return (witness = name);
      }
    } finally {
      if (witness === undefined) {
        rmSync(claim, { force: true });
        guard.close();
      }
    }
    await sleep(randomInt(MAX_PAUSE_MS));
  }
  throw new Error('another server is starting there');
}
