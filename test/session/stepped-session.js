// A session whose source answers only when the test lets it, with parties in this process or behind sockets.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';
import { addConsumer, memorySource, openProject } from '../../src/index.ts';
import { connectProject, serveProject } from '../../src/rpc/index.ts';
import { onAbort } from '../../src/scheduling/on-abort.ts';
import { intercept } from '../../src/source/wrappers/intercept.ts';
import { socketPath } from '../rpc/child.js';

const QUIET_TURNS = 2;

async function socketPair() {
  const path = socketPath();
  const listener = createServer().listen({ path });
  await once(listener, 'listening');
  const client = connect({ path });
  const [server] = await once(listener, 'connection');
  listener.close();
  return { server, client };
}

const isInTransit = (from, to) => !to.destroyed && from.bytesWritten > to.bytesRead;

export async function steppedSession(files, { overSocket }) {
  // Computing rests by this clock, so a busy machine would change the counts.
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  let isHeld = () => false;
  let begun = 0;
  const held = new Set();
  const untilLetGo = (operation, signal) =>
    new Promise((resolve) => {
      let stopListening;
      const waiter = { operation, letGo: () => (held.delete(waiter), stopListening?.(), resolve()) };
      held.add(waiter);
      if (signal?.aborted) waiter.letGo();
      else if (signal) stopListening = onAbort(signal, waiter.letGo);
    });
  const source = intercept(memorySource(files), async ({ operation, path, signal }, proceed) => {
    begun++;
    if (isHeld(path)) await untilLetGo(operation, signal);
    return proceed();
  });
  const owner = await openProject(source, { limits: { maxWaitMs: Infinity } });
  const pairs = [];
  function letAllGo() {
    isHeld = () => false;
    for (const { letGo } of held) letGo();
  }
  onTestFinished(async () => {
    const closed = owner.close();
    letAllGo();
    await closed;
    for (const socket of pairs.flatMap(Object.values)) socket.destroy();
  });
  await owner.getTree();

  const isBusy = () =>
    process.getActiveResourcesInfo().includes('Immediate') ||
    pairs.some(({ server, client }) => isInTransit(server, client) || isInTransit(client, server));

  return {
    /** A facade for the `'owner'`, or for a new `'consumer'`. */
    async join(party) {
      const vfs = party === 'owner' ? owner : addConsumer(owner);
      if (!overSocket) return vfs;
      const { server, client } = await socketPair();
      pairs.push({ server, client });
      void serveProject(vfs, { input: server, output: server });
      return connectProject({ input: client, output: client });
    },
    /** From now on, operations on these paths wait for `step`. */
    hold: (pattern) => void (isHeld = (path) => pattern.test(path)),
    heldCount: () => held.size,
    /** Lets one operation go: the oldest, but open files first, so that a few steps see a file to its end. */
    step() {
      const waiters = [...held];
      (waiters.find(({ operation }) => operation === 'read' || operation === 'close') ?? waiters[0]).letGo();
    },
    /** Resolves when nothing more will happen without a step. */
    async settle() {
      for (let quiet = 0; quiet < QUIET_TURNS;) {
        const before = begun;
        await nextTurn();
        quiet = begun === before && !isBusy() ? quiet + 1 : 0;
      }
    },
  };
}
